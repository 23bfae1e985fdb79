"""Teaching features: showing a DP table, explaining its cells and marking a student's copy."""

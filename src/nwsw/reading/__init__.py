"""From bytes to clean records, matrices and sheets."""

"""The sequence file formats: how each is recognised, normalised and passed to Biopython."""

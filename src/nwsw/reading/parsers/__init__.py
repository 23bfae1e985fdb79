"""The sequence formats: how each is recognised, mended and handed to Biopython."""

"""Which pairs are aligned, in what order, and which results are kept."""

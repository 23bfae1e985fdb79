"""Dot plots: finding the exact matches of two sequences, and drawing them."""

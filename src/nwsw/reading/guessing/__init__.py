"""Heuristics for tables and for text without FASTA headers. Each has a doctest example."""

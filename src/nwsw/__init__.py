"""Exact pairwise sequence alignment."""

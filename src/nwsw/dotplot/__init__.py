"""Dot plots: the runs of matching letters, and their views."""

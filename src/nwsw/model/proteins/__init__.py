"""What the differences between two DNA sequences do to the target's proteins.

For each gene, the query's coding sequence is rebuilt from the alignment, translated, and compared
with the target's protein. `changes.py` is the entry point.
"""

"""`--format summary`: one row for each alignment, with a bar showing where it lies on the
target, and lines that say what differs.
"""

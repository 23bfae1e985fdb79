"""Frozen values: records, where aligned letters lie in them, paths, alignments and measures."""

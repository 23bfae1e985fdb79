"""Immutable data types: sequence records, coordinate maps, alignments and their statistics."""

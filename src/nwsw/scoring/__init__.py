"""Frozen values that say what an alignment is worth. Every score is in whole thousandths."""

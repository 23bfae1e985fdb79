"""Immutable scoring schemes: substitution scores, gap penalties and free ends.

Every score is an integer number of thousandths, so that sums of decimals are exact.
"""

"""Phred qualities as FASTQ writes them, and the placeholders of a program that has none."""

PHRED_OFFSET = 33  # FASTQ writes quality 0 as the character with this code.
PLACEHOLDER_QUALITIES = '!"'  # Phred 0 and 1, as FASTQ writes them


def are_placeholders(qualities: str) -> bool:
    """Return whether a read's qualities are all 0 or 1, which no base caller measures."""
    return bool(qualities) and not qualities.lstrip(PLACEHOLDER_QUALITIES)

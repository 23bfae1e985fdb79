"""Heuristics for what a column header says about its column."""

import re

from nwsw.reading.notations import DIRECTION

_MOLECULE = "peptide|protein|primer|oligo|barcode|dna|rna|cdr3|aa|nt"
_MAX_HEADER_LENGTH = 200


def is_sequence_header(header: str) -> bool:
    """Return whether a column header can only mean a column of sequences.

    >>> is_sequence_header("Sequence"), is_sequence_header("sequence type")
    (True, False)
    """
    return header.lower() in ("sequence", "sequences", "seq", "seqs")


def is_sequence_header_word(word: str) -> bool:
    """Return whether a word is a usual column header for sequences.

    A word in capitals could itself be a peptide, so it counts only if it contains SEQUENCE.

    >>> tuple(map(is_sequence_header_word, ["peptides", "PEPTIDE", "consequence"]))
    (True, False, False)
    """
    pattern = rf"(?i)(?:(?:{_MOLECULE})?(?:sequence|seq)|{_MOLECULE})s?"
    return bool(re.fullmatch(pattern, word)) and (not word.isupper() or "SEQUENCE" in word)


def may_be_sequence_header(header: str) -> bool:
    """Return whether a column header suggests sequences, though it may mean something else.

    >>> may_be_sequence_header("Oligo (5'-3')"), may_be_sequence_header("Consequence")
    (True, False)
    """
    pattern = (
        rf"(?is).*(?:(?<!con)sequence|(?<![a-z])seqs?(?![a-z])|{DIRECTION}).*"
        rf"|(?:{_MOLECULE})s?"
    )
    return len(header) <= _MAX_HEADER_LENGTH and bool(re.fullmatch(pattern, header))


def is_name_header(header: str) -> bool:
    """Return whether a column header can only mean the records' names.

    >>> is_name_header("Name"), is_name_header("Sequence Name"), is_name_header("gene name")
    (True, True, False)
    """
    return bool(re.fullmatch(r"(?i)(?:(?:sequence|seq|oligo|primer)[ _.]?)?(?:name|id)", header))


def is_storage_header(header: str) -> bool:
    """Return whether a column header is about where a sample is stored.

    >>> is_storage_header("Well Position"), is_storage_header("plate_id")
    (True, True)
    >>> is_storage_header("template")
    False
    """
    return bool(re.fullmatch(r"(?i)(?:plate|well|box|rack)(?:[ _.]?(?:position|name|id))?", header))


def may_be_name_header(header: str) -> bool:
    """Return whether a column header suggests names or identifiers.

    >>> may_be_name_header("Sequence ID"), may_be_name_header("plasmid")
    (True, False)
    """
    pattern = r"(?i).*(?:name|(?<![a-z])id)|gene|sample|label|accession|entry"
    return bool(re.fullmatch(pattern, header))


def is_text_header(header: str) -> bool:
    """Return whether a column header is for names or notes, which are never sequences.

    >>> is_text_header("Notes"), is_text_header("insert")
    (True, False)
    """
    return may_be_name_header(header) or bool(
        re.fullmatch(r"(?i)description|notes?|comments?", header)
    )


def is_position_header(header: str) -> bool:
    """Return whether a column header names a gap profile's positions.

    >>> is_position_header("cutPos"), is_position_header("purpose")
    (True, False)
    """
    return bool(re.search(r"(?i)pos(?:ition|n?s?(?![a-z]))", header))


def is_cost_header(header: str) -> bool:
    """Return whether a column header names a gap profile's gap penalties.

    >>> is_cost_header("gap_open"), is_cost_header("guide")
    (True, False)
    """
    return bool(re.search(r"(?i)cost|penalt|open", header)) and not is_position_header(header)


def is_row_number_header(header: str) -> bool:
    """Return whether a column header is one that R or pandas writes above row numbers.

    >>> is_row_number_header("Unnamed: 0"), is_row_number_header("site")
    (True, False)
    """
    return bool(re.fullmatch(r"|Unnamed: [\d.]+|\.\.\.\d+|X(?:\.\d+)?|index", header))

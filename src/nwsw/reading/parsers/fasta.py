"""The parser of FASTA, and of its variants A2M and A3M."""

from collections.abc import Iterable
from contextlib import suppress
from itertools import groupby

from nwsw.reading.biopython import seqio_module
from nwsw.reading.notations import is_oligo_notation, without_numbering, without_spaced_numbers
from nwsw.reading.parsers.format import (
    COMMENT_MARKS,
    Entry,
    InputFormat,
    MalformedRecord,
    ParseContext,
)
from nwsw.reading.parsers.identity_dots import reject_identity_dots


def _read_strict(text: str) -> list[Entry]:
    parsers, lines = seqio_module("FastaIO"), text.split("\n")
    # Reads usually have one sequence line each, for which Biopython has a faster parser.
    with suppress(ValueError):
        return list(parsers.FastaTwoLineParser(filter(None, lines)))
    return list(parsers.SimpleFastaParser(filter(None, lines)))


def _read(text: str, context: ParseContext) -> Iterable[Entry | MalformedRecord]:
    entries = _read_lenient(text, context)
    # A sequence with a dot is always parsed again by this function, not only by `_read_strict`.
    # So this is the one place to check for dots that mean "same as the first sequence".
    if not any("." in entry[1] for entry in entries):
        return entries
    first_record = _read_lenient(context.first_block.partition("\n>")[0], context)
    return list(reject_identity_dots(first_record + entries))[len(first_record) :]


def _read_lenient(text: str, context: ParseContext) -> list[Entry]:
    lines = [line.strip() for line in text.split("\n")]
    lines = [line for line in lines if line and not line.startswith(COMMENT_MARKS)]
    cleaned: list[str] = []
    for is_header, group in groupby(lines, lambda line: line.startswith(">")):
        group_lines = list(group)
        cleaned += group_lines if is_header else [_join_sequence(group_lines, context)]
    return _read_strict("\n".join(cleaned))


def _join_sequence(lines: list[str], context: ParseContext) -> str:
    """Join one record's sequence lines, without their spaces and position numbers."""
    joined = "".join(lines)
    if joined.isalpha():
        return joined
    if context.digits_are_symbols:
        return "".join(map(without_spaced_numbers, lines))
    if is_oligo_notation(joined):
        return "".join(joined.split())
    # A sequence of digits alone is kept, for the scoring scheme to accept or refuse.
    return "".join(map(without_numbering, lines)) or joined


FASTA = InputFormat("FASTA", ">", _read, r"(?m)^[^\S\n]*>", _read_strict)

"""FASTA, and its relatives A2M and A3M."""

from collections.abc import Iterable
from contextlib import suppress
from itertools import groupby

from nwsw.reading.biopython import seqio_module
from nwsw.reading.parsers.dots import refusing_dittos
from nwsw.reading.parsers.format import COMMENT_MARKS, Context, Entry, InputFormat, Malformed
from nwsw.reading.spellings import is_as_ordered, without_numbering, without_spaced_numbers


def _read_tidy(text: str) -> list[Entry]:
    parsers, lines = seqio_module("FastaIO"), text.split("\n")
    # Reads are mostly saved a line each, for which Biopython has a faster parser.
    with suppress(ValueError):
        return list(parsers.FastaTwoLineParser(filter(None, lines)))
    return list(parsers.SimpleFastaParser(filter(None, lines)))


def _read(text: str, context: Context) -> Iterable[Entry | Malformed]:
    entries = _read_untidy(text, context)
    # Letters with a dot among them never pass as tidy, so this is the only place to look.
    if not any("." in entry[1] for entry in entries):
        return entries
    first = _read_untidy(context.first_block.partition("\n>")[0], context)
    return list(refusing_dittos(first + entries))[len(first) :]


def _read_untidy(text: str, context: Context) -> list[Entry]:
    lines = [line.strip() for line in text.split("\n")]
    lines = [line for line in lines if line and not line.startswith(COMMENT_MARKS)]
    cleaned: list[str] = []
    for is_header, group in groupby(lines, lambda line: line.startswith(">")):
        run = list(group)
        cleaned += run if is_header else [_letters(run, context)]
    return _read_tidy("\n".join(cleaned))


def _letters(lines: list[str], context: Context) -> str:
    """One record's lines, without their spaces and position numbers."""
    whole = "".join(lines)
    if whole.isalpha():
        return whole
    if context.digits_are_letters:
        return "".join(map(without_spaced_numbers, lines))
    if is_as_ordered(whole):
        return "".join(whole.split())
    # Digits with no letters to number are kept, for the scoring to accept or refuse.
    return "".join(map(without_numbering, lines)) or whole


FASTA = InputFormat("FASTA", ">", _read, r"(?m)^[^\S\n]*>", _read_tidy)

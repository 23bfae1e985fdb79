"""The Python interface, on the same readers, batches and kernels as the command line."""

import os
import warnings
from collections.abc import Iterable, Iterator
from dataclasses import fields, replace
from decimal import Decimal
from typing import TYPE_CHECKING, Any, Literal, TypeAlias, TypedDict

from nwsw.alignment import Alignment
from nwsw.batch.pairing import Pairing
from nwsw.batch.pipeline import Selection, align_all
from nwsw.engine import DEFAULT_MEMORY, Engine
from nwsw.errors import OptionError
from nwsw.homework.worksheet import TABLE_LIMIT, Worksheet, check_size
from nwsw.reading.letters import Checker
from nwsw.reading.parsers.format import Entry
from nwsw.reading.sources import Given, typed_letters
from nwsw.results import each_alignment
from nwsw.scoring.numbers import parse_decimal, parse_score
from nwsw.scoring_options import NUMBER_OPTIONS, ScoringOptions, first_letters

if TYPE_CHECKING:
    from Bio.Seq import MutableSeq, Seq
    from Bio.SeqRecord import SeqRecord
    from typing_extensions import Unpack

Sequence: TypeAlias = "str | Seq | MutableSeq | SeqRecord"
Number: TypeAlias = float | Decimal | str
Mode: TypeAlias = Literal["global", "local"]


class Options(TypedDict, total=False):
    """The command line's options of the same names."""

    match: Number
    mismatch: Number
    transition: Number
    transversion: Number
    matrix: str | os.PathLike[str]
    gap: Number
    gap_open: Number
    gap_extend: Number
    gap_style: Literal["emboss", "blast"]
    preset: Literal["needle", "water", "blastn", "blastp"]
    free_ends: str
    alphabet: Literal["dna", "protein", "text"]
    strand: Literal["plus", "minus", "both"]
    max_memory: int


def align(
    query: Sequence, target: Sequence, mode: Mode = "local", **options: "Unpack[Options]"
) -> Alignment:
    """The best alignment of two sequences.

    >>> align("GAATTC", "GATTC", mode="global", match=1, mismatch=-1, gap=1).cigar
    '1=1I4='
    """
    queries, targets = Given([_entry(query, "seq1")]), Given([_entry(target, "seq2")])
    return next(_alignments(queries, targets, False, mode, Selection(), 1, options))


def align_many(
    queries: "Sequence | Iterable[Sequence]",
    targets: "Sequence | Iterable[Sequence] | None" = None,
    mode: Mode = "local",
    *,
    paired: bool = False,
    hits: int = 1,
    top: int | None = None,
    min_score: Number | None = None,
    min_identity: Number | None = None,
    threads: int | None = None,
    **options: "Unpack[Options]",
) -> Iterator[Alignment]:
    """Lazily align every query with every target, or in step if `paired`, on all cores.

    With no targets, every two queries are aligned once. Results come in the command line's order.
    """
    for name, count in ("hits", hits), ("top", top), ("threads", threads):
        if count is not None and count < 1:
            raise OptionError(f"{name} must be at least 1")
    if hits > 1 and mode != "local":
        raise OptionError("hits is for local alignment")
    if paired and targets is None:
        raise OptionError("paired needs targets")
    selection = Selection(
        "plus", hits, _limit("min_score", min_score), _limit("min_identity", min_identity), top
    )
    target = None if targets is None else _given(targets, "target")
    return _alignments(_given(queries, "query"), target, paired, mode, selection, threads, options)


def table(alignment: Alignment, *, backward: bool = False) -> dict[str, list[list[float | None]]]:
    """The table behind an alignment: `best` and, for affine gaps, `gap_in_query` and
    `gap_in_target`. Each is a list of rows, with None for minus infinity."""
    check_size(alignment.query_length, alignment.target_length, TABLE_LIMIT)
    return Worksheet(alignment, backward).as_lists()


def _alignments(
    query: Given,
    target: Given | None,
    paired: bool,
    mode: Mode,
    selection: Selection,
    threads: int | None,
    options: Options,
) -> Iterator[Alignment]:
    given: dict[str, Any] = {name: value for name, value in options.items() if value is not None}
    selection = replace(selection, strand=given.pop("strand", "plus"))
    memory = given.pop("max_memory", DEFAULT_MEMORY)
    scoring = _scoring_options(mode, given).resolve(first_letters(query, target), _warn)
    selection.check(scoring)
    chunks = Pairing(query, target, paired, Checker(scoring, _warn)).chunks()
    engine = Engine.best(scoring, threads, memory, _warn)
    return each_alignment(align_all(chunks, engine, selection, paths=True), scoring)


def _scoring_options(mode: Mode, given: dict[str, Any]) -> ScoringOptions:
    if unknown := given.keys() - {field.name for field in fields(ScoringOptions)}:
        raise TypeError(f"unknown option {min(unknown)!r}")
    for name in given.keys() & NUMBER_OPTIONS:
        try:
            given[name] = parse_score(str(given[name]))
        except ValueError as error:
            raise OptionError(f"{name}: {error}") from None
    if "matrix" in given:
        given["matrix"] = os.fspath(given["matrix"])
    return ScoringOptions(mode, **given)


def _limit(name: str, number: Number | None) -> Decimal | None:
    try:
        return None if number is None else parse_decimal(str(number))
    except ValueError as error:
        raise OptionError(f"{name}: {error}") from None


def _warn(note: str) -> None:
    warnings.warn(note, stacklevel=1)


def _is_sequence(item: object) -> bool:
    # By shape, so that plain strings never pay for importing Biopython.
    return isinstance(item, str) or hasattr(item, "reverse_complement")


def _entry(item: Any, name: str) -> Entry:
    if not _is_sequence(item) or getattr(item, "seq", "") is None:
        raise TypeError(
            f"a sequence is a str, a Seq or a SeqRecord with letters, not {type(item).__name__}"
        )
    if getattr(item, "id", None) not in (None, "", "<unknown id>"):
        name = item.id
    return name, typed_letters(str(getattr(item, "seq", item)))


def _given(items: Any, side: str) -> Given:
    items = [items] if _is_sequence(items) else items
    return Given(_entry(item, f"{side}{number}") for number, item in enumerate(items, 1))

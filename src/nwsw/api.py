"""The Python interface, on the same readers, batches and kernels as the command line."""

import os
import warnings
from collections.abc import Iterable, Iterator, Sized
from contextlib import suppress
from decimal import Decimal
from functools import lru_cache
from typing import TYPE_CHECKING, Any, Literal, TypeAlias, TypedDict

from nwsw.alignment import Alignment, Path
from nwsw.batch.options import BatchOptions
from nwsw.errors import InputError, Notify
from nwsw.reading.parsers.format import Entry
from nwsw.reading.sources import SAMPLE_LETTERS, Given, typed_letters
from nwsw.records import Record, description_in
from nwsw.results import each_alignment
from nwsw.run_setup import Setup, evidence_in
from nwsw.scoring.alphabet import Evidence, evidence_of
from nwsw.scoring_options import ScoringOptions

if TYPE_CHECKING:
    from Bio.Seq import MutableSeq, Seq
    from Bio.SeqRecord import SeqRecord
    from typing_extensions import Unpack

    from nwsw.triples.aligned import Triple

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
    gap_function: Literal["log", "square"]
    gap_profile: str | os.PathLike[str]
    preset: Literal["needle", "water", "blastn", "blastp", "edit", "lcs"]
    minimize: bool
    verbatim: bool
    recurrence: Literal["gotoh", "mxy", "durbin"]
    ties: str
    optima: Literal["trimmed", "traceback"]
    free_ends: str
    alphabet: Literal["dna", "protein", "text"]
    circular: bool
    iupac: Literal["query", "target", "both"]
    identity_of: Literal["alignment", "whole", "shorter", "query", "target"]
    strand: Literal["plus", "minus", "both"]
    max_memory: int


def align(
    query: Sequence, target: Sequence, mode: Mode | None = None, **options: "Unpack[Options]"
) -> Alignment:
    """The best alignment of two sequences. It is local by default, but global for costs and `lcs`.

    >>> align("GAATTC", "GATTC", mode="global", match=1, mismatch=-1, gap=1).cigar
    '1=1I4='
    """
    mode, verbatim = mode or _usual_mode(options), bool(options.get("verbatim"))
    entries = _entry(query, "seq1", verbatim), _entry(target, "seq2", verbatim)
    return _at_once(entries, mode, options) or next(
        _alignments(Given(entries[:1]), Given(entries[1:]), mode, options, {"threads": 1}, True)
    )


def align_many(
    queries: "Sequence | Iterable[Sequence]",
    targets: "Sequence | Iterable[Sequence] | None" = None,
    mode: Mode | None = None,
    *,
    paired: bool = False,
    hits: int = 1,
    top: int | None = None,
    min_score: Number | None = None,
    max_cost: Number | None = None,
    min_identity: Number | None = None,
    min_coverage: Number | None = None,
    max_evalue: Number | None = None,
    threads: int | None = None,
    **options: "Unpack[Options]",
) -> Iterator[Alignment]:
    """Lazily align every query with every target, or in step if `paired`, on all cores.

    With no targets, every two queries are aligned once. Results come in the command line's order.
    """
    batch = {
        "paired": paired,
        "hits": hits,
        "top": top,
        "min_score": min_score,
        "max_cost": max_cost,
        "min_identity": min_identity,
        "min_coverage": min_coverage,
        "max_evalue": max_evalue,
        "threads": threads,
    }
    mode, verbatim = mode or _usual_mode(options), bool(options.get("verbatim"))
    target = None if targets is None else _given(targets, "target", verbatim)
    counts_first = max_evalue is not None or isinstance(targets, Sized)
    return _alignments(
        _given(queries, "query", verbatim), target, mode, options, batch, counts_first
    )


def table(alignment: Alignment, *, backward: bool = False) -> dict[str, list[list[float | None]]]:
    """The table behind an alignment: `best` and, for affine gaps, `gap_in_query` and
    `gap_in_target`. With `recurrence` "mxy" or "durbin", `pair` takes the place of `best`.
    Each is a list of rows, with None for infinity."""
    from nwsw.homework.limits import table_limit
    from nwsw.homework.worksheet import Worksheet

    table_limit(alignment.scoring).check(alignment.query_length, alignment.target_length)
    return Worksheet(alignment, backward).as_lists()


def all_optimal(alignment: Alignment) -> Iterator[Alignment]:
    """Lazily, every alignment that is as good as this one, which comes first."""
    from nwsw.homework.exercise import Optima

    return Optima(alignment).each()


def count_optimal(alignment: Alignment) -> int:
    """How many alignments are as good as this one, itself included."""
    from nwsw.homework.exercise import Optima

    return Optima(alignment).count(alignment.scoring.optima)


def triple(
    first: Sequence, second: Sequence, third: Sequence, **options: "Unpack[Options]"
) -> "Triple":
    """The best global alignment of three sequences by the sum of pairs, with linear gaps.

    >>> triple("GATTC", "GAC", "ATTC", match=1, mismatch=-1, gap=2).aligned
    ('GATTC', 'GA--C', '-ATTC')
    """
    from nwsw.triples.aligned import align_three

    usable = {name for name, form in ScoringOptions.declared() if "triple" in form.commands}
    if unknown := options.keys() - usable:
        raise TypeError(f"triple has no option {min(unknown)!r}")
    verbatim = bool(options.get("verbatim"))
    sources = [
        Given([_entry(item, f"seq{number}", verbatim)])
        for number, item in enumerate((first, second, third), 1)
    ]
    return align_three(sources, ScoringOptions(**ScoringOptions.parsed(options)), _warn)


def _usual_mode(options: Options) -> Mode:
    return (
        "global" if options.get("minimize") or options.get("preset") in ("edit", "lcs") else "local"
    )


def _set_up(
    mode: Mode, options: Options, batch: dict[str, Any], evidence: Evidence, notify: Notify
) -> Setup:
    if unknown := options.keys() - Options.__annotations__.keys():
        raise TypeError(f"unknown option {min(unknown)!r}")
    keywords = {**options, **batch, "mode": mode}
    scoring_options = ScoringOptions(**ScoringOptions.parsed(keywords))
    return Setup(scoring_options, BatchOptions(**BatchOptions.parsed(keywords)), evidence, notify)


def _alignments(
    query: Given,
    target: Given | None,
    mode: Mode,
    options: Options,
    batch: dict[str, Any],
    counts_first: bool,
) -> Iterator[Alignment]:
    setup = _set_up(mode, options, batch, evidence_in(query, target), _warn)
    if counts_first and target and setup.scoring.local:
        target.allow_rereading()
        # A bad record is reported when its turn comes.
        with suppress(InputError):
            setup.count_targets(target)
    stream = setup.align(setup.pairing(query, target).chunks(), paths=True)
    return each_alignment(stream, setup.scoring)


@lru_cache(maxsize=64, typed=True)
def _kept_setup(
    mode: Mode, evidence: Evidence, kernel: str | None, /, **options: "Unpack[Options]"
) -> Setup | None:
    """A set-up for many calls, unless it has something to say or to choose at each."""
    notes: list[str] = []
    setup = _set_up(mode, options, {"threads": 1}, evidence, notes.append)
    return setup if setup.options.strand == "plus" and setup.engine and not notes else None


def _at_once(entries: tuple[Entry, Entry], mode: Mode, options: Options) -> Alignment | None:
    """The alignment of two short, clean sequences. A loop over these must not pay for a batch."""
    (query_header, query), (target_header, target) = entries
    if not (query.isascii() and target.isascii()):
        return None
    if options.get("gap_profile") or (
        "matrix" in options and os.path.exists(options["matrix"] or "")
    ):
        return None  # A file may change.
    both = query + target
    if not options.get("verbatim"):
        if both.islower():
            query, target, both = query.upper(), target.upper(), both.upper()
        if not (both.isalpha() and both.isupper()):
            return None
    if not (query and target and len(both) <= SAMPLE_LETTERS):
        return None
    kernel = os.environ.get("NWSW_KERNEL")
    try:
        keywords: Any = options
        setup = _kept_setup(mode, evidence_of([query, target]), kernel, **keywords)
    except TypeError:  # an option that cannot be a key; the batch's way says what is wrong
        return None
    found = setup and setup.checker.are_usual(both) and setup.engine.align_small(query, target)
    if not (setup and found):
        return None
    records = _record(query_header, query), _record(target_header, target)
    return Alignment(*records, setup.scoring, found[0], Path._make(found[1]))


def _record(header: str, letters: str) -> Record:
    if header.isalnum():
        return Record(header, letters)
    return Record(header.split(None, 1)[0], letters, description=description_in(header))


def _warn(note: str) -> None:
    warnings.warn(note, stacklevel=1)


def _is_sequence(item: object) -> bool:
    # By shape, so that plain strings never pay for importing Biopython.
    return isinstance(item, str) or hasattr(item, "reverse_complement")


def _entry(item: Any, name: str, verbatim: bool) -> Entry:
    if isinstance(item, str):
        return name, item if verbatim else typed_letters(item)
    if not _is_sequence(item) or getattr(item, "seq", "") is None:
        raise TypeError(
            f"a sequence is a str, a Seq or a SeqRecord with letters, not {type(item).__name__}"
        )
    if (getattr(item, "id", None) or "").strip() not in ("", "<unknown id>"):
        name = item.id.split()[0]
    # Biopython's FASTA parser puts the whole header in the description.
    words = (getattr(item, "description", None) or "").split(None, 1)
    description = " ".join(words[1:] if words[:1] == [name] else words)
    header = name if description in ("", "<unknown description>") else f"{name} {description}"
    return header, _entry(str(getattr(item, "seq", item)), name, verbatim)[1]


def _given(items: Any, side: str, verbatim: bool) -> Given:
    items = [items] if _is_sequence(items) else items
    return Given(_entry(item, f"{side}{number}", verbatim) for number, item in enumerate(items, 1))

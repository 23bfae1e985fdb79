"""The Python interface, on the same readers, batches and kernels as the command line."""

import os
import warnings
from collections.abc import Iterable, Iterator, Sized
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal
from functools import lru_cache
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, TypeAlias, TypedDict

from nwsw.engine import Engine
from nwsw.errors import FURTHER_HIT, InputError, OptionError
from nwsw.model.aligned_pair import AlignedPair
from nwsw.model.alignment import Alignment
from nwsw.model.genes import Annotation
from nwsw.model.prepared import PreparedSequence
from nwsw.model.records import Record, description_in
from nwsw.model.results import Results
from nwsw.model.rules import Rules
from nwsw.options.conflicts import check_conflicts
from nwsw.options.values import DECLARED, Options
from nwsw.reading.parsers.annotated import annotated, annotation_of
from nwsw.reading.parsers.format import Entry
from nwsw.reading.sources import SAMPLE_LETTERS, InMemorySource, clean_typed_sequence
from nwsw.reading.validation import RecordValidator
from nwsw.run.cautions import (
    UNKNOWN_RUN,
    UNRELATED,
    holds_unknown_run,
    joins_unrelated_dna,
    looks_unrelated,
)
from nwsw.run.pipeline import align_all
from nwsw.run.placing import Transforms
from nwsw.run.plan import OutputRequirements, Plan, make_plan
from nwsw.run.resolve_rules import resolve_rules
from nwsw.scoring.alphabet import AlphabetEvidence, evidence_of

if TYPE_CHECKING:
    from Bio.Seq import MutableSeq, Seq
    from Bio.SeqRecord import SeqRecord
    from typing_extensions import Unpack

    from nwsw.triples.aligned import Triple

Sequence: TypeAlias = "str | Seq | MutableSeq | SeqRecord"
Number: TypeAlias = float | Decimal | str
Mode: TypeAlias = Literal["global", "local"]


class Keywords(TypedDict, total=False):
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
    rotate: bool
    missing: bool
    iupac: Literal["query", "target", "both"]
    identity_of: Literal["alignment", "whole", "shorter", "query", "target"]
    strand: Literal["plus", "minus", "both"]
    trim: Number
    translate: Literal["query", "target", "both"]
    genetic_code: int
    max_memory: int


def align(
    query: Sequence, target: Sequence, mode: Mode | None = None, **options: "Unpack[Keywords]"
) -> Alignment:
    """The best alignment of two sequences. It is local by default, but global for costs,
    `lcs` and `rotate`.

    >>> align("GAATTC", "GATTC", mode="global", match=1, mismatch=-1, gap=1).cigar
    '1=1I4='
    """
    mode = mode or _usual_mode(options)
    entries = _entry(query, "seq1", options), _entry(target, "seq2", options)
    if found := _at_once(entries, mode, options):
        return found
    return next(
        _alignments(
            [InMemorySource(entries[:1]), InMemorySource(entries[1:])],
            _options(mode, options, threads=1),
            True,
        )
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
    **options: "Unpack[Keywords]",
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
    mode = mode or _usual_mode(options)
    sources = [_given(queries, "query", options)]
    if targets is not None:
        sources.append(_given(targets, "target", options))
    counts_first = targets is not None and (max_evalue is not None or isinstance(targets, Sized))
    return _alignments(sources, _options(mode, options, **batch), counts_first)


def table(alignment: Alignment, *, backward: bool = False) -> dict[str, list[list[float | None]]]:
    """The table behind an alignment: `best` and, for affine gaps, `gap_in_query` and
    `gap_in_target`. With `recurrence` "mxy" or "durbin", `pair` takes the place of `best`.
    Each is a list of rows, with None for infinity."""
    from nwsw.homework.limits import table_limit
    from nwsw.homework.worksheet import Worksheet

    found = _best(alignment)
    table_limit(found.scoring).check(found.query.size, found.target.size)
    return Worksheet(found, backward).as_lists()


def all_optimal(alignment: Alignment) -> Iterator[Alignment]:
    """Lazily, every alignment that is as good as this one, which comes first."""
    from nwsw.homework.exercise import Optima

    return (replace(alignment, _traced=found) for found in Optima(_best(alignment)).each())


def count_optimal(alignment: Alignment) -> int:
    """How many alignments are as good as this one, itself included."""
    from nwsw.homework.exercise import Optima

    return Optima(_best(alignment)).count(alignment._traced.rules.traceback.optima)


def triple(
    first: Sequence, second: Sequence, third: Sequence, **options: "Unpack[Keywords]"
) -> "Triple":
    """The best global alignment of three sequences by the sum of pairs, with linear gaps.

    >>> triple("GATTC", "GAC", "ATTC", match=1, mismatch=-1, gap=2).aligned
    ('GATTC', 'GA--C', '-ATTC')
    """
    from nwsw.triples.aligned import align_three

    usable = {name for name in Keywords.__annotations__ if DECLARED[name].form_for("triple")}
    if unknown := options.keys() - usable:
        raise TypeError(f"triple has no option {min(unknown)!r}")
    sources = [
        InMemorySource([_entry(item, f"seq{number}", options)])
        for number, item in enumerate((first, second, third), 1)
    ]
    return align_three(sources, Options.from_python(options, "triple"), _warn)


def _best(alignment: Alignment) -> AlignedPair:
    if alignment._is_further_hit:
        raise OptionError(FURTHER_HIT)
    return alignment._traced


def _usual_mode(options: Keywords) -> Mode:
    return (
        "global"
        if options.get("minimize")
        or options.get("rotate")
        or options.get("preset") in ("edit", "lcs")
        else "local"
    )


def _options(mode: Mode, keywords: Keywords, **batch: object) -> Options:
    if unknown := keywords.keys() - Keywords.__annotations__.keys():
        raise TypeError(f"unknown option {min(unknown)!r}")
    options = Options.from_python({**keywords, **batch, "mode": mode})
    check_conflicts(options, _warn)
    return options


def _alignments(
    sources: list[InMemorySource], options: Options, counts_first: bool
) -> Iterator[Alignment]:
    needs = OutputRequirements(evalues=counts_first and options.mode == "local", genes=True)
    plan = make_plan(options, sources, needs, _warn)
    if needs.evalues:
        with suppress(InputError):  # A bad record is reported when its turn comes.
            plan.count_targets()
    results = align_all(plan.chunks(), plan)
    return (one for chunk in results for one in _each_alignment(chunk, plan))


def _each_alignment(results: Results, plan: Plan) -> Iterator[Alignment]:
    pairs, seen = results.pairs, set()
    records = zip(
        pairs.query_number, pairs.targets.record_indices_of(pairs.target_index), strict=True
    )
    for pair, found in zip(records, results.alignments(plan.rules), strict=True):
        yield Alignment(found, plan.database_length, pair in seen)
        seen.add(pair)


class _Ready(NamedTuple):
    rules: Rules
    validator: RecordValidator
    engine: Engine
    joins_unrelated_dna: bool


@lru_cache(maxsize=64, typed=True)
def _ready_for_many_calls(
    mode: Mode, evidence: AlphabetEvidence, kernel: str | None, /, **keywords: "Unpack[Keywords]"
) -> _Ready | None:
    """Unless there is something to say or to derive at each."""
    notes: list[str] = []
    options = _options(mode, keywords)
    rules = resolve_rules(options, evidence, notes.append)
    if notes or any(Transforms.of(options)):
        return None
    engine = Engine.best(rules, 1, options.max_memory)
    return _Ready(
        rules, RecordValidator(rules.scoring, _warn), engine, joins_unrelated_dna(rules.scoring)
    )


def _at_once(entries: tuple[Entry, Entry], mode: Mode, options: Keywords) -> Alignment | None:
    """The alignment of two short, clean sequences. A loop over these must not pay for a batch."""
    if options.get("trim") is not None:
        return None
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
        ready = _ready_for_many_calls(mode, evidence_of([query, target]), kernel, **keywords)
    except TypeError:  # an option that cannot be a key; the batch's way says what is wrong
        return None
    found = ready and ready.validator.is_clean(both) and ready.engine.align_small(query, target)
    if not (ready and found):
        return None
    if found[1].gaps >= UNKNOWN_RUN and holds_unknown_run(both, ready.rules.scoring.alphabet):
        return None  # The batch's way looks into that.
    if ready.joins_unrelated_dna and looks_unrelated(found[1]):
        _warn(UNRELATED)
    annotation = annotation_of(entries[1], len(target), _warn)
    sides = _as_read(query_header, query), _as_read(target_header, target, annotation)
    return Alignment(AlignedPair(*sides, ready.rules, *found), len(target))


def _as_read(header: str, letters: str, annotation: Annotation | None = None) -> PreparedSequence:
    if header.isalnum():
        return PreparedSequence(Record(header, letters, "", "", annotation), letters)
    name = header.split(None, 1)[0]
    return PreparedSequence(Record(name, letters, "", description_in(header), annotation), letters)


def _warn(note: str) -> None:
    warnings.warn(note, stacklevel=1)


def _is_sequence(item: object) -> bool:
    # By shape, so that plain strings never pay for importing Biopython.
    return isinstance(item, str) or hasattr(item, "reverse_complement")


def _entry(item: Any, name: str, options: Keywords) -> Entry:
    if isinstance(item, str):
        if item.isalpha() or options.get("verbatim"):
            return name, item
        is_text = options.get("alphabet") == "text" or options.get("preset") in ("edit", "lcs")
        return name, clean_typed_sequence(item, is_text, _warn)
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
    letters = _entry(str(getattr(item, "seq", item)), name, options)[1]
    scores = getattr(item, "letter_annotations", {}).get("phred_quality", ())
    entry: Entry = header, letters
    if options.get("trim") is not None and len(scores) == len(letters):
        entry = (*entry, "".join(chr(33 + min(max(round(score), 0), 93)) for score in scores))
    features = getattr(item, "features", None)
    return annotated(entry, tuple(features)) if features else entry


def _given(items: Any, side: str, options: Keywords) -> InMemorySource:
    items = [items] if _is_sequence(items) else items
    return InMemorySource(
        _entry(item, f"{side}{number}", options) for number, item in enumerate(items, 1)
    )

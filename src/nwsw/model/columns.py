"""The output columns: the name, the meaning and the computation of each."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Generic, TypeVar

from nwsw.errors import OptionError
from nwsw.model.aligned_pair import AlignedPair
from nwsw.model.differences import difference_labels
from nwsw.model.measures import bit_score, distance, rounded_percent
from nwsw.scoring.matrix import GAP
from nwsw.scoring.numbers import as_number

Value = TypeVar("Value")


class Column(Generic[Value]):
    """An output column, which is also a read-only attribute of the public `Alignment`.

    `needs_path` is False for a column that can be computed without a traceback.
    """

    def __init__(
        self, compute: Callable[[AlignedPair], Value], doc: str, needs_path: bool = True
    ) -> None:
        self.compute = compute
        self.needs_path = needs_path
        self.__doc__ = doc

    def __get__(self, alignment: "Columns | None", owner: object = None) -> Value:
        if alignment is None:
            return self  # type: ignore[return-value]
        try:
            return self.compute(alignment._traced)
        except OptionError as error:
            alignment._reword(error)
            raise

    def __set__(self, alignment: "Columns", value: Value) -> None:
        # Without this method, help() would list the column among the methods.
        raise AttributeError("an Alignment is read-only")


def _protein_changes(pair: AlignedPair) -> str:
    from nwsw.model.proteins.changes import protein_changes

    return ",".join(change.text for change in protein_changes(pair)) or "."


class Columns(ABC):
    """The output columns as attributes, which the public `Alignment` inherits."""

    _traced: AlignedPair

    @abstractmethod
    def _reword(self, error: OptionError) -> None:
        """Adapt the message of a column's error, which names command-line flags, to its reader."""

    query = Column(lambda pair: pair.query.name, "The name of the query.", needs_path=False)
    target = Column(lambda pair: pair.target.name, "The name of the target.", needs_path=False)
    score = Column(
        lambda pair: as_number(pair.scoring.sign * pair.scaled_score),
        "The exact alignment score, or the cost if costs are minimized.",
        needs_path=False,
    )
    strand = Column(
        lambda pair: pair.strand,
        "'-' if one sequence was reverse-complemented, otherwise '+'.",
        needs_path=False,
    )
    query_start = Column(
        lambda pair: pair.query_span[0], "The first aligned position of the query (1-based)."
    )
    query_end = Column(
        lambda pair: pair.query_span[1],
        "The last aligned position of the query (1-based, inclusive).",
    )
    query_length = Column(
        lambda pair: len(pair.query.record.sequence),
        "The length of the whole query record.",
        needs_path=False,
    )
    target_start = Column(
        lambda pair: pair.target_span[0], "The first aligned position of the target (1-based)."
    )
    target_end = Column(
        lambda pair: pair.target_span[1],
        "The last aligned position of the target (1-based, inclusive).",
    )
    target_length = Column(
        lambda pair: len(pair.target.record.sequence),
        "The length of the whole target record.",
        needs_path=False,
    )
    length = Column(
        lambda pair: pair.path.length, "The number of alignment columns, gaps included."
    )
    identities = Column(
        lambda pair: pair.path.identities, "The number of columns whose two residues are identical."
    )
    similarities = Column(
        lambda pair: pair.path.similarities,
        "The identities, plus the other residue pairs that score above zero.",
    )
    gaps = Column(lambda pair: pair.path.gaps, "The number of columns that hold a gap.")
    identity = Column(
        lambda pair: rounded_percent(pair.path.identities, pair.identity_denominator()),
        "Percent identity: identities over length, unless identity_of sets another denominator.",
    )
    cigar = Column(
        lambda pair: pair.path.cigar,
        "The CIGAR string: = match, X mismatch, I insertion in the query, D deletion from it,\n"
        "and M missing data.",
    )
    query_aligned = Column(
        lambda pair: pair.path.query_row(pair.query.sequence, GAP),
        "The aligned part of the query, with '-' for gaps.",
    )
    target_aligned = Column(
        lambda pair: pair.path.target_row(pair.target.sequence, GAP),
        "The aligned part of the target, with '-' for gaps.",
    )
    mismatches = Column(
        lambda pair: pair.path.mismatches, "The number of columns whose two residues differ."
    )
    gap_opens = Column(
        lambda pair: pair.path.cigar.count("I") + pair.path.cigar.count("D"),
        "The number of indels, each counted once whatever its length.",
    )
    query_coverage = Column(
        lambda pair: rounded_percent(pair.covered[0], pair.query.size),
        "The percentage of the query that lies inside the alignment.",
    )
    target_coverage = Column(
        lambda pair: rounded_percent(pair.covered[1], pair.target.size),
        "The percentage of the target that lies inside the alignment.",
    )
    query_description = Column(
        lambda pair: pair.query.record.description,
        "The query's header line after its name.",
        needs_path=False,
    )
    target_description = Column(
        lambda pair: pair.target.record.description,
        "The target's header line after its name.",
        needs_path=False,
    )
    missing = Column(
        lambda pair: pair.path.missing, "The number of columns that are treated as missing data."
    )
    differences = Column(
        lambda pair: ",".join(difference_labels(pair)) or ".",
        "The query's differences from the target, such as 'A23G,45del', or '.' for none.",
    )
    protein_changes = Column(
        _protein_changes,
        "The changes to the target's proteins, separated by commas, or '.' for none.",
    )
    query_frame = Column(
        lambda pair: pair.query.frame,
        "The query's reading frame, 1 to 3 or -1 to -3, or 0 if it was not translated.",
        needs_path=False,
    )
    target_frame = Column(
        lambda pair: pair.target.frame,
        "The target's reading frame, 1 to 3 or -1 to -3, or 0 if it was not translated.",
        needs_path=False,
    )
    bits = Column(
        lambda pair: round(bit_score(pair.scoring, pair.scaled_score), 2),
        "The bit score, to two decimals.",
        needs_path=False,
    )
    query_file = Column(
        lambda pair: pair.query.record.file,
        "The path of the query's file: '-' for standard input, and empty if there is no file.",
        needs_path=False,
    )
    target_file = Column(
        lambda pair: pair.target.record.file,
        "The path of the target's file: '-' for standard input, and empty if there is no file.",
        needs_path=False,
    )
    distance = Column(
        lambda pair: distance(pair.path.identities, pair.identity_denominator()),
        "1 minus the identity as a fraction, to six decimals.",
    )


# In output order. An E-value depends on the whole search, so it is not a `Column`.
COLUMN_DEFINITIONS = {
    name: column for name, column in vars(Columns).items() if isinstance(column, Column)
}
COLUMNS = (*COLUMN_DEFINITIONS, "evalue")
TSV_COLUMNS = COLUMNS[: COLUMNS.index("cigar") + 1]  # the default columns of TSV and CSV
TRACEBACK_COLUMNS = frozenset(
    name for name, column in COLUMN_DEFINITIONS.items() if column.needs_path
)

"""The result of aligning two sequences."""

import re
from dataclasses import dataclass, replace
from itertools import groupby
from typing import TYPE_CHECKING, NamedTuple

from nwsw.differences import listed
from nwsw.errors import OptionError
from nwsw.layout import plain_text
from nwsw.records import Record
from nwsw.scoring.alphabet import reverse_complement
from nwsw.scoring.matrix import GAP, NO_LETTER
from nwsw.scoring.numbers import as_number
from nwsw.scoring.scheme import Scoring

if TYPE_CHECKING:
    import Bio.Align

_RUN = re.compile(r"(\d+)([=XID])")


class Path(NamedTuple):
    """A way through the table. Its spans are slices of the letters as they were aligned."""

    query_from: int
    query_to: int
    target_from: int
    target_to: int
    length: int
    identities: int
    similarities: int
    gaps: int
    cigar: str

    def runs(self) -> list[tuple[int, str]]:
        return [(int(count), operation) for count, operation in _RUN.findall(self.cigar)]


PathFields = tuple[int, int, int, int, int, int, int, int, str]
"""A `Path` as a plain tuple, which is much cheaper to make by the million."""


def _positions(start: int, stop: int, length: int, strand: str) -> tuple[int, int]:
    """A slice as 1-based, inclusive positions on the forward strand; zeros if it is empty."""
    if start == stop:
        return 0, 0
    return (start + 1, stop) if strand == "+" else (length - stop + 1, length - start)


def percent(part: int, whole: int) -> float:
    return 100 * part / whole if whole else 0.0


def _rounded_percent(part: int, whole: int) -> float:
    """To two decimals, with halves rounded up."""
    return (20_000 * part + whole) // (2 * whole or 1) / 100


def identity_base(of: str, path: PathFields, query_length: int, target_length: int) -> int:
    """What the identities are divided by."""
    query_from, query_to, target_from, target_to, length = path[:5]
    if of == "whole":
        left_out = max(target_length - (target_to - target_from), 0)
        return length + query_length - (query_to - query_from) + left_out
    shorter = min(query_length, target_length)
    return {"shorter": shorter, "query": query_length, "target": target_length}.get(of, length)


def bits_of(scoring: Scoring, thousandths: int) -> float:
    from nwsw.scoring.statistics import statistics_of

    return statistics_of(scoring).bits(thousandths)


def evalue_of(scoring: Scoring, thousandths: int, query_length: int, target_length: int) -> float:
    bits, search = bits_of(scoring, thousandths), scoring.search
    letters = target_length if search.one_target else search.letters
    if letters is None:
        raise OptionError("E-values wait for the last target; to have them now, give a list")
    return float(query_length * letters * search.strands * 2**-bits)


@dataclass(frozen=True, repr=False)
class Alignment:
    """An alignment and its score. The properties are named after the TSV and JSON columns."""

    query_record: Record
    target_record: Record
    scoring: Scoring
    thousandths: int
    path: Path

    @property
    def query(self) -> str:
        return self.query_record.name

    @property
    def target(self) -> str:
        return self.target_record.name

    @property
    def score(self) -> float:
        return as_number(self.scoring.sign * self.thousandths)

    @property
    def strand(self) -> str:
        return self.query_record.strand

    @property
    def query_start(self) -> int:
        return _positions(*self.path[:2], self.query_length, self.strand)[0]

    @property
    def query_end(self) -> int:
        return _positions(*self.path[:2], self.query_length, self.strand)[1]

    @property
    def query_length(self) -> int:
        return len(self.query_record.letters)

    @property
    def target_start(self) -> int:
        return _positions(*self.path[2:4], self.target_length, "+")[0]

    @property
    def target_end(self) -> int:
        return _positions(*self.path[2:4], self.target_length, "+")[1] - (
            self.target_length if self.crosses_origin else 0
        )

    @property
    def target_length(self) -> int:
        return len(self.target_record.letters)

    @property
    def length(self) -> int:
        return self.path.length

    @property
    def identities(self) -> int:
        return self.path.identities

    @property
    def similarities(self) -> int:
        return self.path.similarities

    @property
    def gaps(self) -> int:
        return self.path.gaps

    @property
    def identity(self) -> float:
        """In percent."""
        return _rounded_percent(self.identities, self.identity_base(self.scoring.identity_of))

    def identity_base(self, of: str) -> int:
        return identity_base(of, self.path, self.query_length, self.target_length)

    @property
    def crosses_origin(self) -> bool:
        """Then the path's positions in the target count on past its end."""
        return self.path.target_to > self.target_length

    @property
    def differences(self) -> str:
        return ",".join(listed(self)) or "."

    @property
    def bits(self) -> float:
        """To two decimals."""
        return round(bits_of(self.scoring, self.thousandths), 2)

    @property
    def evalue(self) -> float:
        """To three digits."""
        evalue = evalue_of(self.scoring, self.thousandths, self.query_length, self.target_length)
        return float(f"{evalue:.3g}")

    @property
    def mismatches(self) -> int:
        return self.length - self.identities - self.gaps

    @property
    def gap_opens(self) -> int:
        return self.cigar.count("I") + self.cigar.count("D")

    @property
    def query_coverage(self) -> float:
        """The percentage of the query's letters that lie inside the alignment."""
        return _rounded_percent(self.path.query_to - self.path.query_from, self.query_length)

    @property
    def target_coverage(self) -> float:
        inside = min(self.path.target_to - self.path.target_from, self.target_length)
        return _rounded_percent(inside, self.target_length)

    @property
    def query_description(self) -> str:
        return self.query_record.description

    @property
    def target_description(self) -> str:
        return self.target_record.description

    @property
    def cigar(self) -> str:
        return self.path.cigar

    @property
    def query_aligned(self) -> str:
        return _row(self.query_record.letters, *self.path[:2], self.cigar, "D", GAP)

    @property
    def target_aligned(self) -> str:
        return _row(self._target_letters, *self.path[2:4], self.cigar, "I", GAP)

    def rows(self) -> tuple[str, str]:
        """With `NO_LETTER` for each gap, since under --verbatim a dash may be a letter."""
        return (
            _row(self.query_record.letters, *self.path[:2], self.cigar, "D", NO_LETTER),
            _row(self._target_letters, *self.path[2:4], self.cigar, "I", NO_LETTER),
        )

    @property
    def _target_letters(self) -> str:
        return self.target_record.letters * (2 if self.crosses_origin else 1)

    def to_biopython(self) -> "Bio.Align.Alignment":
        """The same alignment in Biopython's terms, where the target is the first row."""
        import numpy
        from Bio.Align import Alignment as BioAlignment
        from Bio.Seq import Seq
        from Bio.SeqRecord import SeqRecord

        i, j = self.path.query_from, self.path.target_from
        corners = [(j, i)]
        for step, runs in groupby(self.path.runs(), lambda run: "M" if run[1] in "=X" else run[1]):
            count = sum(count for count, _ in runs)
            i += 0 if step == "D" else count
            j += 0 if step == "I" else count
            corners.append((j, i))
        query = self.query_record.letters
        if self.strand == "-":
            query = reverse_complement(query)
            corners = [(j, len(query) - i) for j, i in corners]
        records = [
            SeqRecord(Seq(self._target_letters), id=self.target, description=""),
            SeqRecord(Seq(query), id=self.query, description=""),
        ]
        alignment = BioAlignment(records, numpy.array(corners).transpose())
        alignment.score = self.score  # type: ignore[attr-defined]
        return alignment

    def with_overhangs(self) -> "Alignment":
        """The alignment with its free overhangs written out as gaps, as needle shows them."""
        if self.scoring.local:
            return self
        path = self.path
        # Across the origin, the circle is opened where the alignment begins.
        first = path.target_from if self.crosses_origin else 0
        last = max(first + self.target_length, path.target_to)
        before = [(path.query_from, "I"), (path.target_from - first, "D")]
        after = [
            (self.query_length - path.query_to, "I"),
            (last - path.target_to, "D"),
        ]
        added = sum(count for count, _ in before + after)
        runs = before + path.runs() + after
        whole = Path(
            *(0, self.query_length, first, last),
            length=path.length + added,
            identities=path.identities,
            similarities=path.similarities,
            gaps=path.gaps + added,
            cigar="".join(f"{count}{operation}" for count, operation in runs if count) or "*",
        )
        return replace(self, path=whole)

    def __repr__(self) -> str:
        return (
            f"<Alignment of {self.query!r} {self.query_start}-{self.query_end} with "
            f"{self.target!r} {self.target_start}-{self.target_end}, "
            f"{self.scoring.measure} {self.scoring.shown(self.thousandths)}>"
        )

    def __str__(self) -> str:
        return plain_text(self)


def _row(letters: str, start: int, stop: int, cigar: str, gap: str, mark: str) -> str:
    pieces = []
    for count, operation in _RUN.findall(cigar, 0, cigar.rfind(gap) + 1):
        if operation == gap:
            pieces.append(mark * int(count))
        else:
            pieces.append(letters[start : start + int(count)])
            start += int(count)
    return "".join(pieces) + letters[start:stop]

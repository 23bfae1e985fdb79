"""The checks on screens and searches: repeated names, partial hits and nearest neighbours.

A block is a group of records that were read together, and a chunk is a group of sequence pairs
that are aligned as one job.
"""

from abc import ABC, abstractmethod
from itertools import islice, pairwise

from nwsw.model.prepared import Pairs
from nwsw.model.records import NO_FILE, Records
from nwsw.model.results import Results
from nwsw.options.output import COLUMN_FORMATS
from nwsw.reading.sources import Source
from nwsw.run.plan import Plan
from nwsw.run.warnings.checks import Check, Finding
from nwsw.run.warnings.sampling import spread_order

# Programs number their records from the start of each file, so repeated names show up early.
_NAMES_SAMPLED = 1000  # of each file
_MAX_NAMES_KEPT = 200_000
_CELLS_SAMPLED = 256  # of each chunk
MIN_CELL_COVERAGE = 50  # percent of the shorter sequence


def _percent_rounded_down(part: int, whole: int) -> str:
    """Round down, so that a coverage below a limit is never shown as reaching the limit."""
    return f"{1000 * part // whole / 10:g}%"


class _NamesRepeat(Check, ABC):
    """Records of different files have the same name."""

    side: str  # "query" or "target"

    def __init__(self, plan: Plan) -> None:
        super().__init__(plan)
        self._last_block: Records | None = None
        self._path_by_name: dict[str, str] = {}
        self._sampled_by_path: dict[str, int] = {}

    @abstractmethod
    def input_and_block(self, pairs: Pairs) -> tuple[Source | None, Records]:
        """Return this side's input, and its records in the chunk."""

    def in_pairs(self, pairs: Pairs) -> Finding:
        source, block = self.input_and_block(pairs)
        if source is None or len(source.paths) < 2 or block is self._last_block:
            return False
        self._last_block = block
        for (start, file), (stop, _) in pairwise([*block.file_runs, (len(block), NO_FILE)]):
            sampled = self._sampled_by_path.get(file.path, 0)
            names = block.names[start : min(stop, start + _NAMES_SAMPLED - sampled)]
            self._sampled_by_path[file.path] = sampled + len(names)
            for name in filter(str.strip, names):  # A skipped record may leave a blank name.
                first_path = self._path_by_name.get(name, file.path)
                if first_path != file.path:
                    return {"name": name, "files": f"{first_path} and {file.path}", **self._fix()}
                if len(self._path_by_name) < _MAX_NAMES_KEPT:
                    self._path_by_name[name] = file.path
        return False

    def _fix(self) -> dict[str, str]:
        sides = [self.side] if self.plan.pairing.target else ["query", "target"]
        columns = ",".join(f"{side}_file" for side in sides)
        options = self.plan.options
        if options.format == "matrix" or options.format not in COLUMN_FORMATS:
            return {"advice": f"use --format tsv --columns query,target,{columns},score"}
        if options.columns:
            return {"advice": f"add {columns} to --columns"}
        return {"advice": f"use --columns query,target,{columns},score"}


class QueryNamesRepeat(_NamesRepeat):
    side = "query"

    def input_and_block(self, pairs: Pairs) -> tuple[Source | None, Records]:
        # A single input is left to the check on targets, so that it gets one note and not two.
        pairing = self.plan.pairing
        return pairing.query if pairing.target else None, pairs.queries.records


class TargetNamesRepeat(_NamesRepeat):
    side = "target"

    def input_and_block(self, pairs: Pairs) -> tuple[Source | None, Records]:
        return self.plan.pairing.target or self.plan.pairing.query, pairs.targets.records


class CoversOnlyTheTarget(Check):
    """An alignment passes --min-coverage only because the target is shorter than the query."""

    def in_results(self, results: Results) -> Finding:
        min_percent, pairs = self.plan.options.min_coverage, results.pairs
        # With a single input, it is only their order that makes one record of a pair the query.
        if min_percent is None or self.plan.pairing.target is None:
            return False
        numerator, denominator = min_percent.as_integer_ratio()
        bounds = pairs.queries.bounds
        for row, (path, index) in enumerate(zip(results.paths, pairs.query_index, strict=True)):
            span, length = path.query_to - path.query_from, bounds[index + 1] - bounds[index]
            if 100 * span * denominator < numerator * length:
                query, target = pairs[row]
                if path.length and target.size < query.size:
                    coverage = _percent_rounded_down(span, query.size)
                    return {"query": query.name, "target": target.name, "coverage": coverage}
        return False


class CellIsFromShortHit(Check):
    """A cell of a matrix comes from a local alignment that covers little of either sequence."""

    def in_results(self, results: Results) -> Finding:
        pairs = results.pairs
        for row in islice(spread_order(len(results.paths)), _CELLS_SAMPLED):
            path = results.paths[row]
            sides = (
                (path.query_to - path.query_from, pairs.queries.size(pairs.query_index[row])),
                (path.target_to - path.target_from, pairs.targets.size(pairs.target_index[row])),
            )
            if path.length and all(100 * span < MIN_CELL_COVERAGE * size for span, size in sides):
                query, target = pairs[row]
                coverage = _percent_rounded_down(*min(sides, key=lambda side: side[1]))
                return {"query": query.name, "target": target.name, "coverage": coverage}
        return False


class OnlyLaterRecordsCompete(Check):
    """There is a single input, so each record is aligned only with the records after it."""

    def in_pairs(self, pairs: Pairs) -> Finding:
        return self.plan.pairing.target is None and not self.plan.pairing.both_orders


class QueriesAreTheTargets(Check):
    """Two or more queries are also the targets of the same rank, as if one file is given twice."""

    _has_looked = False

    def in_pairs(self, pairs: Pairs) -> Finding:
        if self._has_looked or not pairs or self.plan.pairing.target is None:
            return False
        self._has_looked = True
        queries, targets = pairs.queries.records, pairs.targets.records
        # The block of targets holds them all, but the block of queries may be a later one.
        (first_record,) = pairs.queries.record_indices_of(pairs.query_index[:1])
        start = pairs.query_number[0] - first_record
        stop = start + len(queries)
        return (
            stop >= 2
            and list(queries.names) == list(targets.names[start:stop])
            and targets.joined.startswith(queries.joined, targets.bounds[start])
        )

"""A TSV table of one number per sequence pair, with a line per query and a column per target.

A cell is empty if its pair has no result. In a template, `<name>` stands for the field of that
name in `columns.py`.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from nwsw.errors import OptionError
from nwsw.formats.columns import FIELDS, columns_of
from nwsw.formats.writer import OutputFormat, Writer
from nwsw.model.prepared import Pairs
from nwsw.model.records import Records
from nwsw.model.results import Results
from nwsw.run.pipeline import Progress, align_all
from nwsw.run.plan import OutputRequirements, Plan
from nwsw.run.symmetry import is_symmetric
from nwsw.run.triangle import one_sided_filters, results_in_both_orders, triangle_pairs

# Mirroring an alignment leaves these columns as they are, so their text serves for both cells.
_TWO_SIDED_COLUMNS = (
    "score", "bits", "length", "identities", "similarities", "mismatches", "missing", "gaps",
    "gap_opens",
)  # fmt: skip


class MatrixRow(NamedTuple):
    name: str
    label: str  # the name to show to people
    cells: bytes  # each with a tab before it

    def line(self) -> bytes:
        return self.name.encode(errors="backslashreplace") + self.cells + b"\n"


class _Cells:
    """The cells of a row so far, as text. They are added from left to right."""

    def __init__(self) -> None:
        self.text = bytearray()
        self._count = 0

    def skip_to(self, column: int) -> None:
        self.text += b"\t" * (column - self._count)
        self._count = column

    def add(self, column: int, value: bytes) -> None:
        self.text += b"\t" * (column + 1 - self._count) + value
        self._count = column + 1

    def add_all(self, columns: Sequence[int], values: Sequence[bytes]) -> None:
        if columns[-1] - columns[0] + 1 == len(columns):
            self.add(columns[0], b"\t".join(values))
            self._count = columns[-1] + 1
        else:
            for column, value in zip(columns, values, strict=True):
                self.add(column, value)


class _Table:
    """Puts results in their cells, and holds each row only until it is complete."""

    def __init__(self, plan: Plan) -> None:
        self.width = sum(map(len, plan.targets()))
        self._writer = Writer([f"<{columns_of(plan.options)[0]}>\n"], plan)
        self._names_and_labels: dict[int, tuple[str, str]] = {}  # by row number
        self._cells: defaultdict[int, _Cells] = defaultdict(_Cells)
        self._first_columns: dict[int, int] = {}  # by the id of a block of targets
        self._last_targets: Records | None = None
        self._targets_seen = 0

    def add_rows(self, queries: Records, index_by_row: Iterable[tuple[int, int]]) -> None:
        for row, index in index_by_row:
            self._names_and_labels[row] = queries.names[index], queries.label(index)

    def add_columns(self, targets: Records) -> None:
        if targets is not self._last_targets:
            self._first_columns[id(targets)] = self._targets_seen
            self._targets_seen += len(targets)
            self._last_targets = targets

    def watch(self, pairs: Pairs) -> Pairs:
        """Add the rows and columns of a chunk, before any filter can drop its pairs."""
        indices = pairs.queries.record_indices_of(pairs.query_index)
        index_by_row = dict(zip(pairs.query_number, indices, strict=True))
        self.add_rows(pairs.queries.records, index_by_row.items())
        self.add_columns(pairs.targets.records)
        return pairs

    def place(self, results: Results, in_mirrored_cells_too: bool = False) -> None:
        pairs = results.pairs
        values = b"".join(self._writer.write(results)).split()
        columns = pairs.targets.record_indices_of(pairs.target_index)
        if first_column := self._first_columns[id(pairs.targets.records)]:
            columns = [first_column + column for column in columns]
        stop = 0
        for row, run in groupby(pairs.query_number):
            start, stop = stop, stop + len(list(run))
            if row in self._names_and_labels:
                self._cells[row].add_all(columns[start:stop], values[start:stop])
            if in_mirrored_cells_too:
                for column, value in zip(columns[start:stop], values[start:stop], strict=True):
                    if column != row and column in self._names_and_labels:
                        self._cells[column].add(row, value)

    def pop_rows(self, before: int | None = None) -> Iterator[MatrixRow]:
        """Remove and yield the rows before the given one; by default, all of them."""
        for row in list(self._names_and_labels):
            if before is not None and row >= before:
                break
            cells = self._cells.pop(row, None) or _Cells()
            cells.skip_to(self.width)
            yield MatrixRow(*self._names_and_labels.pop(row), bytes(cells.text))


def matrix_rows(plan: Plan, progress: Progress) -> Iterator[MatrixRow]:
    """Align the run's pairs, and yield each row of the matrix once it is complete."""
    table = _Table(plan)
    if is_symmetric(plan):
        yield from _symmetric_rows(table, plan, progress)
    else:
        yield from _rows_in_order(table, align_all(map(table.watch, plan.chunks()), plan, progress))


def _rows_in_order(table: _Table, stream: Iterable[Results]) -> Iterator[MatrixRow]:
    for results in stream:
        if results.scores:
            table.place(results)
            yield from table.pop_rows(before=results.pairs.query_number[-1])
    yield from table.pop_rows()


def _symmetric_rows(table: _Table, plan: Plan, progress: Progress) -> Iterator[MatrixRow]:
    """Align each pair in one order only, and fill both of its cells from that alignment."""
    first_chunk = next(plan.pairing.chunks(), None)
    if first_chunk is None:  # There are more shards than rows.
        return
    records, count = first_chunk.queries.records, table.width
    cells = plan.pairing.pair_range or range(count * count)
    rows = range(cells.start // count, cells.stop // count)
    table.add_rows(records, zip(rows, rows, strict=True))
    table.add_columns(records)

    triangle = triangle_pairs(records, rows)
    copies_text = _has_equal_mirrored_cells(plan)
    for results in align_all(
        plan.chunks(triangle.chunks(range(triangle.size))),
        plan,
        lambda done, _: progress(done, triangle.size),
        None if copies_text else results_in_both_orders,
    ):
        if not results.scores:
            continue
        table.place(results, in_mirrored_cells_too=copies_text)
        pairs = results.pairs
        row = pairs.query_number[-1]
        (column,) = pairs.targets.record_indices_of(pairs.target_index[-1:])
        if row <= column:  # Only the upper triangle's results come in the order of the rows.
            yield from table.pop_rows(before=row)
    yield from table.pop_rows()


def _has_equal_mirrored_cells(plan: Plan) -> bool:
    name = columns_of(plan.options)[0]
    if one_sided_filters(plan.options):
        return False
    if name in ("identity", "distance"):
        return plan.rules.reporting.identity_of not in ("query", "target")
    return name in _TWO_SIDED_COLUMNS


def _header(plan: Plan) -> list[str]:
    name, *others = columns_of(plan.options)
    if others or FIELDS[name].kind != "number":
        raise OptionError("--format matrix takes one column that is a number, such as score")
    return [
        "query",
        *("".join(f"\t{name}" for name in block.names) for block in plan.targets()),
        "\n",
    ]


def rows_of_results(stream: Iterable[Results], plan: Plan) -> Iterator[MatrixRow]:
    """Return the rows for unfiltered results that are computed already, as for --table-out."""
    table = _Table(plan)
    watched = (results._replace(pairs=table.watch(results.pairs)) for results in stream)
    return _rows_in_order(table, watched)


MATRIX = OutputFormat(
    lambda stream, plan: map(MatrixRow.line, rows_of_results(stream, plan)),
    _header,
    # The header needs the targets' names in advance, and --shard must not split a query's line.
    # With one input, the square table has both A against B and B against A.
    requirements=OutputRequirements(targets_first=True, whole_queries=True, both_orders=True),
)

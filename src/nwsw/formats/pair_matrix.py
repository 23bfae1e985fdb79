"""One number for each pair, as TSV: the queries run down, and the targets across."""

from collections.abc import Iterable, Iterator

from nwsw.errors import OptionError
from nwsw.formats.columns import FIELDS, columns_of
from nwsw.formats.writer import OutputFormat, Writer
from nwsw.model.results import Results
from nwsw.run.plan import OutputRequirements, Plan

_STARTS_LINE, _ENDS_LINE = 1, 2  # their sum is the index of a cell's template


def _header(plan: Plan) -> list[str]:
    name, *others = columns_of(plan.options)
    if others or FIELDS[name].kind != "number":
        raise OptionError("--format matrix takes one column that is a number, such as score")
    return [
        "query",
        *("".join(f"\t{name}" for name in block.names) for block in plan.targets()),
        "\n",
    ]


def _rows(stream: Iterable[Results], plan: Plan) -> Iterator[bytes]:
    cell = f"\t<{columns_of(plan.options)[0]}>"
    writer = Writer([cell, f"<query>{cell}", f"{cell}\n", f"<query>{cell}\n"], plan)
    target_count, cells_written = sum(map(len, plan.targets())), 0
    for results in stream:
        choices = [0] * len(results.scores)
        for column, flag in (0, _STARTS_LINE), (target_count - 1, _ENDS_LINE):
            for index in range((column - cells_written) % target_count, len(choices), target_count):
                choices[index] += flag
        cells_written += len(choices)
        yield from writer.write(results, choices)


MATRIX = OutputFormat(
    _rows,
    _header,
    requirements=OutputRequirements(targets_first=True, whole_queries=True, both_orders=True),
)

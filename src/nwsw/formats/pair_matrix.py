"""One number for each pair, as TSV: the queries run down, and the targets across."""

from collections.abc import Iterable, Iterator

from nwsw.errors import OptionError
from nwsw.formats.columns import FIELDS, columns_of
from nwsw.formats.format import OutputFormat
from nwsw.formats.writer import Writer
from nwsw.model.results import Results
from nwsw.run.plan import OutputRequirements, Plan

_BEGINS, _ENDS = 1, 2  # added up, a place among the templates


def _head(plan: Plan) -> list[str]:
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
    width, written = sum(map(len, plan.targets())), 0
    for results in stream:
        choices = [0] * len(results.scores)
        for place, part in (0, _BEGINS), (width - 1, _ENDS):
            for row in range((place - written) % width, len(choices), width):
                choices[row] += part
        written += len(choices)
        yield from writer.write(results, choices)


MATRIX = OutputFormat(
    _rows,
    _head,
    requirements=OutputRequirements(targets_first=True, whole_queries=True, both_orders=True),
)

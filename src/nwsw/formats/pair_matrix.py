"""A TSV table of one number per sequence pair, with a line per query and a column per target.

In a template, `<name>` stands for the field of that name in `columns.py`.
"""

from collections.abc import Iterable, Iterator

from nwsw.errors import OptionError
from nwsw.formats.columns import FIELDS, columns_of
from nwsw.formats.writer import OutputFormat, Writer
from nwsw.model.results import Results
from nwsw.run.plan import OutputRequirements, Plan

# A cell's template index is 0, plus 1 if the cell starts a line, plus 2 if it ends one.
_STARTS_LINE, _ENDS_LINE = 1, 2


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
        template_indices = [0] * len(results.scores)
        for column, flag in (0, _STARTS_LINE), (target_count - 1, _ENDS_LINE):
            for index in range(
                (column - cells_written) % target_count, len(template_indices), target_count
            ):
                template_indices[index] += flag
        cells_written += len(template_indices)
        yield from writer.write(results, template_indices)


MATRIX = OutputFormat(
    _rows,
    _header,
    # The header needs the targets' names in advance, and --shard must not split a query's line.
    # With one input, the square table needs both A against B and B against A.
    requirements=OutputRequirements(targets_first=True, whole_queries=True, both_orders=True),
)

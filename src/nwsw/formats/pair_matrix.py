"""One number for each pair, as TSV: the queries run down, and the targets across."""

from collections.abc import Iterable, Iterator

from nwsw.errors import OptionError
from nwsw.formats.columns import COLUMNS
from nwsw.formats.format import Format, Writing
from nwsw.formats.writer import Writer
from nwsw.results import Results

_BEGINS, _ENDS = 1, 2  # added up, a place among the templates


def _head(writing: Writing) -> list[str]:
    name, *others = writing.columns
    if others or COLUMNS[name].kind != "number":
        raise OptionError("--format matrix takes one column that is a number, such as score")
    return [
        "query",
        *("".join(f"\t{name}" for name in block.names) for block in writing.targets()),
        "\n",
    ]


def _rows(stream: Iterable[Results], writing: Writing) -> Iterator[bytes]:
    cell = f"\t<{writing.columns[0]}>"
    writer = Writer([cell, f"<query>{cell}", f"{cell}\n", f"<query>{cell}\n"], writing.engine)
    width, written = sum(map(len, writing.targets())), 0
    for results in stream:
        choices = [0] * len(results.scores)
        for place, part in (0, _BEGINS), (width - 1, _ENDS):
            for row in range((place - written) % width, len(choices), width):
                choices[row] += part
        written += len(choices)
        yield from writer.write(results, choices)


MATRIX = Format(
    _rows,
    _head,
    columns=("identity",),
    reads_targets_first=True,
    compares_rows=True,
    is_square=True,
)

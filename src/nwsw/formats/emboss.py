"""EMBOSS's `srspair`, as needle and water write it. Its wrapped blocks fit no template."""

import re
from collections.abc import Iterable, Iterator

from nwsw.errors import Notify
from nwsw.formats.writer import OutputFormat
from nwsw.model.aligned_pair import AlignedPair
from nwsw.model.layout import AlignmentBlock, BlockLine, blocks_of
from nwsw.model.measures import percent
from nwsw.model.results import Results, iter_alignments
from nwsw.run.plan import Plan
from nwsw.scoring.numbers import format_score

_BLOCK_WIDTH = 50
_MARGIN = 20
_RULE = "#" * 40 + "\n"

# The header has no date and no command line: the same input gives the same bytes.
_HEADER = f"{_RULE}# Program: nwsw\n# Align_format: srspair\n# Report_file: stdout\n{_RULE}\n"
_FOOTER = f"#{'-' * 39}\n" * 2


def _report(alignment: AlignedPair, notify: Notify) -> str:
    extended = alignment.with_overhangs()
    query, target = (
        _safe_name(name, notify) for name in (extended.query.name, extended.target.name)
    )
    blocks = list(blocks_of(extended, _block_starts(extended)))
    length, gaps = extended.path.length, extended.path.gaps
    if not blocks:
        notify(
            "the emboss format has no empty alignment, so one is written as a column of two gaps"
        )
        blocks = [AlignmentBlock(BlockLine(0, "-", 0), " ", BlockLine(0, "-", 0))]
        length = gaps = 1

    def count_line(label: str, count: int, total: int = length - extended.path.missing) -> str:
        return f"{label:<11} {count:>5}/{total} ({percent(count, total):4.1f}%)"

    penalties = extended.scoring.gaps
    matrix = " ".join(extended.scoring.substitution.name.split())
    if not penalties:
        matrix += ", with its own gap scores"
    elif penalties.function or penalties.profile:
        matrix += (
            f", with gaps of {penalties.formula()}"
            if penalties.function
            else ", with a gap profile"
        )
    header_lines = ["", "Aligned_sequences: 2", f"1: {query}", f"2: {target}", f"Matrix: {matrix}"]
    if penalties:
        header_lines.append(f"Gap_penalty: {_decimal(penalties.open)}")
        header_lines.append(f"Extend_penalty: {_decimal(penalties.extend)}")
    header_lines += [
        "",
        f"Length: {length}",
        count_line("Identity:", extended.path.identities),
        count_line("Similarity:", extended.path.similarities),
        count_line("Gaps:", gaps, length),
        f"Score: {_decimal(extended.scoring.sign * extended.scaled_score)}",
        "",
        "",
    ]
    rule = "#" + "=" * 39
    lines = [rule, *(f"# {line}".rstrip() for line in header_lines), rule, ""]
    for query_line, marks, target_line in blocks:
        lines += [
            _row(query, query_line),
            " " * (_MARGIN + 1) + marks,
            _row(target, target_line),
            "",
        ]
    return "\n".join(lines) + "\n\n"


def _safe_name(name: str, notify: Notify) -> str:
    if ":" in name:
        notify("the emboss format cannot hold a colon in a name, so ':' is written as '_'")
    return name.replace(":", "_")


def _decimal(scaled_score: int) -> str:
    text = format_score(scaled_score)
    return text if "." in text else f"{text}.0"


def _row(name: str, line: BlockLine) -> str:
    """Return one row of a block, with the name truncated to fit the fixed margin."""
    first = f"{line.first:>6}"
    name_width = _MARGIN - 1 - len(first)
    return f"{name[:name_width]:<{name_width}} {first} {line.text} {line.last:>6}"


def _block_starts(alignment: AlignedPair) -> list[int]:
    """Return the first column of each block.

    Parsers infer the strand from a row's first two residues, so these must share a block.
    """
    # Each match runs from the start of a row to its second residue.
    row_starts = (re.match(r"(-*[^-])-*[^-]", row) for row in alignment.rows())
    unbroken = [range(row_start.end(1), row_start.end()) for row_start in row_starts if row_start]
    return [
        start
        for start in range(0, alignment.path.length, _BLOCK_WIDTH)
        if not any(start in span for span in unbroken)
    ]


def _reports(stream: Iterable[Results], plan: Plan) -> Iterator[str]:
    return (_report(alignment, plan.notify) for alignment in iter_alignments(stream, plan.rules))


EMBOSS = OutputFormat(_reports, lambda plan: [_HEADER], _FOOTER)

"""EMBOSS's `srspair`, as needle and water write it. Its wrapped blocks fit no template."""

import re
from collections.abc import Iterable, Iterator

from nwsw.errors import Notify
from nwsw.formats.format import OutputFormat
from nwsw.model.aligned_pair import AlignedPair
from nwsw.model.layout import AlignmentBlock, BlockLine, blocks_of
from nwsw.model.measures import percent
from nwsw.model.results import Results, iter_alignments
from nwsw.run.plan import Plan
from nwsw.scoring.numbers import format_score

_BLOCK = 50
_MARGIN = 20
_RULE = "#" * 40 + "\n"

# It has no date and no command line: the same input gives the same bytes.
_HEADER = f"{_RULE}# Program: nwsw\n# Align_format: srspair\n# Report_file: stdout\n{_RULE}\n"
_FOOTER = f"#{'-' * 39}\n" * 2


def _report(found: AlignedPair, notify: Notify) -> str:
    whole = found.with_overhangs()
    query, target = (_name(name, notify) for name in (whole.query.name, whole.target.name))
    blocks, length, gaps = (
        list(blocks_of(whole, _block_starts(whole))),
        whole.path.length,
        whole.path.gaps,
    )
    if not blocks:
        notify(
            "the emboss format has no empty alignment, so one is written as a column of two gaps"
        )
        blocks, length, gaps = (
            [AlignmentBlock(BlockLine(0, "-", 0), " ", BlockLine(0, "-", 0))],
            1,
            1,
        )

    def share(label: str, count: int, of: int = length - whole.path.missing) -> str:
        return f"{label:<11} {count:>5}/{of} ({percent(count, of):4.1f}%)"

    costs = whole.scoring.gaps
    matrix = " ".join(whole.scoring.substitution.name.split())
    if not costs:
        matrix += ", with its own gap scores"
    elif costs.function or costs.profile:
        matrix += f", with gaps of {costs.formula()}" if costs.function else ", with a gap profile"
    facts = [
        *("", "Aligned_sequences: 2", f"1: {query}", f"2: {target}"),
        f"Matrix: {matrix}",
        *(
            [f"Gap_penalty: {_decimal(costs.open)}", f"Extend_penalty: {_decimal(costs.extend)}"]
            if costs
            else []
        ),
        *("", f"Length: {length}"),
        *(
            share("Identity:", whole.path.identities),
            share("Similarity:", whole.path.similarities),
            share("Gaps:", gaps, length),
        ),
        *(f"Score: {_decimal(whole.scoring.sign * whole.scaled_score)}", "", ""),
    ]
    rule = "#" + "=" * 39
    lines = [rule, *(f"# {fact}".rstrip() for fact in facts), rule, ""]
    for top, marks, bottom in blocks:
        lines += [_row(query, top), " " * (_MARGIN + 1) + marks, _row(target, bottom), ""]
    return "\n".join(lines) + "\n\n"


def _name(name: str, notify: Notify) -> str:
    if ":" in name:
        notify("the emboss format cannot hold a colon in a name, so ':' is written as '_'")
    return name.replace(":", "_")


def _decimal(thousandths: int) -> str:
    text = format_score(thousandths)
    return text if "." in text else f"{text}.0"


def _row(name: str, line: BlockLine) -> str:
    """The margin has a fixed width. The whole name stands in the heading above."""
    first = f"{line.first:>6}"
    room = _MARGIN - 1 - len(first)
    return f"{name[:room]:<{room}} {first} {line.text} {line.last:>6}"


def _block_starts(found: AlignedPair) -> list[int]:
    """Readers tell the strand from a row's first two positions, so no cut may part them."""
    openings = (re.match(r"(-*[^-])-*[^-]", row) for row in found.rows())
    unbroken = [range(opening.end(1), opening.end()) for opening in openings if opening]
    return [
        start
        for start in range(0, found.path.length, _BLOCK)
        if not any(start in span for span in unbroken)
    ]


def _reports(stream: Iterable[Results], plan: Plan) -> Iterator[str]:
    return (_report(found, plan.notify) for found in iter_alignments(stream, plan.rules))


EMBOSS = OutputFormat(_reports, lambda plan: [_HEADER], _FOOTER)

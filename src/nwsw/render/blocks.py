"""An alignment's rows and match line, in numbered and coloured blocks that fit the terminal."""

from collections.abc import Iterator, Sequence
from functools import cache

from nwsw.engine.layout import BlockCutter
from nwsw.model.aligned_pair import AlignedPair
from nwsw.model.layout import (
    DIFFERENT,
    GAPPED,
    IDENTICAL,
    MISSING,
    SIMILAR,
    MarkStyles,
    position_digits,
)
from nwsw.model.path import Path
from nwsw.render.margins import Margins, padded_names
from nwsw.render.terminal import Terminal, paragraph
from nwsw.scoring.scheme import Scoring

_USUAL_ROLES = {
    IDENTICAL: "identical",
    SIMILAR: "similar",
    DIFFERENT: "different",
    GAPPED: "gap",
    MISSING: "quiet",
}
# The style (a key of `terminal.STYLES`) for each symbol of the match line, by `has_high_identity`.
# At high identity the differences are what matters, so they are coloured instead of the matches.
ROLES = {
    False: _USUAL_ROLES,
    True: _USUAL_ROLES | {IDENTICAL: "different", SIMILAR: "changed", DIFFERENT: "changed"},
}
_FALLBACK_NAMES = ("query", "target")
BLOCKS_PER_TEXT = 256  # A long alignment comes in several texts, to bound their size.


def has_high_identity(path: Path) -> bool:
    """Return whether at least 90% of the columns that are not missing data are identical."""
    columns = path.length - path.missing
    return columns > 0 and 10 * path.identities >= 9 * columns


def _mark_styles(roles: dict[str, str], terminal: Terminal) -> MarkStyles:
    return {mark: terminal.codes(role) for mark, role in roles.items() if terminal.color}


class BlockView:
    """Lays out the rows of any number of alignments that have one scoring."""

    def __init__(
        self,
        scoring: Scoring,
        terminal: Terminal,
        only_differences: bool = False,
        blocks_per_text: int = BLOCKS_PER_TEXT,
    ) -> None:
        self._terminal, self._only_differences = terminal, only_differences
        self._blocks_per_text = blocks_per_text
        self._cutters = {
            is_high: BlockCutter(scoring, _mark_styles(roles, terminal))
            for is_high, roles in ROLES.items()
        }
        self._layout = cache(self._make_layout)
        better = "costs less than" if scoring.minimize else "scores above"
        self._if_empty = paragraph(terminal.wrap(f"The alignment is empty: nothing {better} 0."))

    def texts(self, alignment: AlignedPair, names: Sequence[str] = ()) -> Iterator[str]:
        """Yield the blocks, each followed by a blank line. `names` replace the records' own."""
        path = alignment.path
        if not path.length:
            yield self._if_empty
            return
        names = names or (alignment.query.record.label, alignment.target.record.label)
        (query_name, target_name), width = padded_names(names, _FALLBACK_NAMES, self._terminal)
        margins, template = self._layout(width, position_digits(alignment))
        starts = range(0, path.length, margins.columns_per_line(path.length))
        blocks = self._cutters[has_high_identity(path)].cut(alignment, starts)
        if self._only_differences:
            blocks = [block for block in blocks if block[3].strip(IDENTICAL + MISSING)]
        indent = margins.indent
        for start in range(0, len(blocks), self._blocks_per_text):
            yield "".join([
                template % (
                    query_name, query_first, query, query_last,
                    (indent + marks).rstrip(),
                    target_name, target_first, target, target_last,
                )
                for query_first, query, query_last, marks, target_first, target, target_last
                in blocks[start : start + self._blocks_per_text]
            ])  # fmt: skip

    def _make_layout(self, name_width: int, digits: int) -> tuple[Margins, str]:
        """Return the margins, and the template of a whole block."""
        margins = Margins(name_width, digits, self._terminal)
        return margins, f"{margins.row_template}\n%s\n{margins.row_template}\n\n"

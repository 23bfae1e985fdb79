"""The `pretty` format: an alignment's statistics, then its rows in wrapped, coloured blocks."""

from collections.abc import Callable, Iterable, Iterator
from functools import cached_property, partial

from nwsw.model.aligned_pair import AlignedPair
from nwsw.model.results import NO_TARGET
from nwsw.model.rules import Rules
from nwsw.render.blocks import BLOCKS_PER_TEXT, BlockView
from nwsw.render.heading import Heading, labelled_lines
from nwsw.render.terminal import Terminal, as_text, paragraph


class PrettyView:
    """Lays out any number of alignments that have the same rules."""

    def __init__(
        self,
        rules: Rules,
        terminal: Terminal,
        only_differences: bool = False,
        blocks_per_text: int = BLOCKS_PER_TEXT,
    ) -> None:
        self._terminal, self._only_differences = terminal, only_differences
        self._heading = Heading(rules, terminal)
        self._blocks = BlockView(rules.scoring, terminal, only_differences, blocks_per_text)

    @cached_property
    def _finding_lines(self) -> Callable[[AlignedPair], list[str]]:
        from nwsw.render.finding_lines import finding_lines  # Most runs need not load it.

        return partial(
            finding_lines, terminal=self._terminal, with_differences=self._only_differences
        )

    def texts(self, alignments: Iterable[AlignedPair]) -> Iterator[str]:
        """Yield each alignment's heading, and then its blocks."""
        for alignment in alignments:
            query, target = alignment.query, alignment.target
            if target is NO_TARGET:
                unmatched = f"{query.record.label}  has no alignment that passes the filters"
                yield paragraph(labelled_lines("Query", unmatched, self._terminal))
                continue
            heading = self._heading.text(alignment)
            # Elsewhere, as in a search for a gene, a partial hit is usual and the coverage says
            # enough.
            should_align_whole = query.record.quality or target.coordinates.circle_length
            if should_align_whole or self._only_differences:
                heading += as_text(self._finding_lines(alignment))
            yield heading + "\n"
            yield from self._blocks.texts(alignment)

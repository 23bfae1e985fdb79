"""EMBOSS's `srspair`, as needle and water write it. Its wrapped blocks fit no template."""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import groupby

from nwsw.engine.layout import BlockCutter
from nwsw.errors import Notify
from nwsw.formats.pieces import in_large_pieces
from nwsw.formats.writer import OutputFormat
from nwsw.model.aligned_pair import AlignedPair
from nwsw.model.layout import Block
from nwsw.model.measures import percent
from nwsw.model.results import Results
from nwsw.run.plan import Plan
from nwsw.scoring.matrix import GAP
from nwsw.scoring.numbers import format_score
from nwsw.scoring.scheme import Scoring

_BLOCK_WIDTH = 50
_MARGIN = 20
_DIGITS = 6  # the least width of a position
_MAX_CACHED = 4096  # texts of each kind
_RULE = "#" * 40 + "\n"
_REPORT_RULE = "#" + "=" * 39 + "\n"
_EMPTY_NOTE = "the emboss format has no empty alignment, so one is written as a column of two gaps"
_TWO_PAIRS_FIRST = re.compile(r"(\d\d+|[2-9]|1[=XM]\d+)[=XM]")  # a CIGAR string's beginning
_TWO_GAPS: Block = (0, GAP, 0, " ", 0, GAP, 0)

# The header has no date and no command line: the same input gives the same bytes.
_HEADER = f"{_RULE}# Program: nwsw\n# Align_format: srspair\n# Report_file: stdout\n{_RULE}\n"
_FOOTER = f"#{'-' * 39}\n" * 2


class _Reporter:
    """Writes the reports of any number of alignments that have one scoring."""

    def __init__(self, scoring: Scoring, notify: Notify) -> None:
        self._sign, self._notify = scoring.sign, notify
        self._scoring_lines = _scoring_lines(scoring)
        self._may_have_dashes = scoring.can_score(GAP)  # as letters, which look like gaps
        self._cutter = BlockCutter(scoring)

    def report(self, alignment: AlignedPair) -> str:
        extended = alignment.with_overhangs()
        query, target = self._safe(extended.query.name), self._safe(extended.target.name)
        path = extended.path
        if path.length:
            blocks, length, gaps = (
                self._blocks_text(extended, query, target),
                path.length,
                path.gaps,
            )
        else:
            self._notify(_EMPTY_NOTE)
            blocks, length, gaps = _block_template(query, target) % _TWO_GAPS, 1, 1
        return (
            f"{_REPORT_RULE}#\n# Aligned_sequences: 2\n"
            f"{f'# 1: {query}'.rstrip()}\n{f'# 2: {target}'.rstrip()}\n"
            f"{self._scoring_lines}#\n# Length: {length}\n"
            f"# Identity:   {_fraction(path.identities, length - path.missing)}\n"
            f"# Similarity: {_fraction(path.similarities, length - path.missing)}\n"
            f"# Gaps:       {_fraction(gaps, length)}\n"
            f"# Score: {_decimal(self._sign * extended.scaled_score)}\n"
            f"#\n#\n{_REPORT_RULE}\n{blocks}\n"
        )

    def _safe(self, name: str) -> str:
        if ":" not in name:
            return name
        self._notify("the emboss format cannot hold a colon in a name, so ':' is written as '_'")
        return name.replace(":", "_")

    def _blocks_text(self, alignment: AlignedPair, query_name: str, target_name: str) -> str:
        starts, query, target = self._block_starts(alignment), alignment.query, alignment.target
        if max(len(query.record.sequence), len(target.record.sequence)) < 10**_DIGITS:
            return self._cutter.fill(alignment, starts, _block_template(query_name, target_name))
        blocks = self._cutter.cut(alignment, starts)
        return "".join(
            "".join(map(_block_template(query_name, target_name, *digits).__mod__, group))
            for digits, group in groupby(blocks, _digits_of_first_positions)
        )

    def _block_starts(self, alignment: AlignedPair) -> Sequence[int]:
        """Return the first column of each block.

        Parsers infer the strand from a row's first two residues, so these must share a block.
        """
        path = alignment.path
        starts = range(0, path.length, _BLOCK_WIDTH)
        if _TWO_PAIRS_FIRST.match(path.cigar) and not self._may_have_dashes:
            return starts
        ((_, query_row, _, _, _, target_row, _),) = self._cutter.cut(alignment, [0])
        # Each match runs from the start of a row to its second residue.
        heads = (re.match(r"(-*[^-])-*[^-]", row) for row in (query_row, target_row))
        unbroken = [range(head.end(1), head.end()) for head in heads if head]
        broken = {start for span in unbroken for start in starts if start in span}
        return [start for start in starts if start not in broken]


def _scoring_lines(scoring: Scoring) -> str:
    penalties, matrix = scoring.gaps, " ".join(scoring.substitution.name.split())
    if not penalties:
        return f"# Matrix: {matrix}, with its own gap scores\n"
    if penalties.function:
        matrix += f", with gaps of {penalties.formula()}"
    elif penalties.profile:
        matrix += ", with a gap profile"
    return (
        f"{f'# Matrix: {matrix}'.rstrip()}\n"
        f"# Gap_penalty: {_decimal(penalties.open)}\n"
        f"# Extend_penalty: {_decimal(penalties.extend)}\n"
    )


@lru_cache(_MAX_CACHED)
def _fraction(count: int, total: int) -> str:
    return f"{count:>5}/{total} ({percent(count, total):4.1f}%)"


@lru_cache(_MAX_CACHED)
def _decimal(scaled_score: int) -> str:
    text = format_score(scaled_score)
    return text if "." in text else f"{text}.0"


def _digits_of_first_positions(block: Block) -> tuple[int, int]:
    query_first, _, _, _, target_first, _, _ = block
    return max(len(str(query_first)), _DIGITS), max(len(str(target_first)), _DIGITS)


def _block_template(
    query: str, target: str, query_digits: int = _DIGITS, target_digits: int = _DIGITS
) -> str:
    """Return the template for a `Block` whose first positions take so many digits.

    The margin is fixed, so a longer position leaves less of it for the name.
    """
    query_row, target_row = _row_template(query, query_digits), _row_template(target, target_digits)
    return f"{query_row}\n{' ' * _MARGIN} %s\n{target_row}\n\n"


@lru_cache(_MAX_CACHED)
def _row_template(name: str, digits: int) -> str:
    width = _MARGIN - 1 - digits
    return f"{name[:width].ljust(width).replace('%', '%%')} %{_DIGITS}d %s %{_DIGITS}d"


def _reports(stream: Iterable[Results], plan: Plan) -> Iterator[str]:
    reporter = _Reporter(plan.rules.scoring, plan.notify)
    for results in stream:
        yield from in_large_pieces(map(reporter.report, results.alignments(plan.rules)))


EMBOSS = OutputFormat(_reports, lambda plan: [_HEADER], _FOOTER)

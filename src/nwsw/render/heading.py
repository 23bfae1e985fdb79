"""The labelled lines above an alignment: its positions, mode, scoring, score and counts."""

from functools import lru_cache
from itertools import chain, repeat

from nwsw.errors import with_noun
from nwsw.model.aligned_pair import AlignedPair
from nwsw.model.coordinates import CoordinateMap
from nwsw.model.layout import GAPPED, IDENTICAL, MISSING, SIMILAR
from nwsw.model.measures import covered, identity_denominator, percent
from nwsw.model.prepared import PreparedSequence
from nwsw.model.rules import Rules
from nwsw.render.blocks import ROLES, has_high_identity
from nwsw.render.terminal import Terminal, as_text
from nwsw.scoring.matrix import GAP, NO_LETTER
from nwsw.scoring.scheme import Scoring

_IDENTITY_DENOMINATOR_LABELS = {
    "whole": "with the letters left out",
    "shorter": "of the shorter",
    "query": "of the query",
    "target": "of the target",
}
_LABEL_WIDTH = 12
_WIDEST_LEGEND = len("  | and :")
_MAX_CACHED = 4096  # texts of each kind


def labelled_lines(label: str, text: str, terminal: Terminal) -> list[str]:
    """Return the wrapped lines of one labelled entry, such as "Mode        global"."""
    return terminal.wrap(text, label.ljust(_LABEL_WIDTH))


def scoring_lines(scoring: Scoring, terminal: Terminal) -> list[str]:
    """Describe the scoring scheme on one line if it fits, or else one line for each clause."""
    lines = labelled_lines("Scoring", str(scoring), terminal)
    if len(lines) == 1:
        return lines
    return [
        line
        for k, clause in enumerate(scoring.clauses())
        for line in labelled_lines("" if k else "Scoring", clause, terminal)
    ]


def entry_lines(label: str, texts: list[str], terminal: Terminal) -> list[str]:
    """Return the lines of a labelled entry in which each text begins a line."""
    return [
        line
        for shown_label, text in zip(chain([label], repeat("")), texts, strict=False)
        for line in labelled_lines(shown_label, text, terminal)
    ]


def _span_text(span: tuple[int, int]) -> str:
    return "{}-{}".format(*span) if span[0] else "none"


def describe_sequence(prepared: PreparedSequence) -> str:
    """Return a sequence's name and length, with the selected region if there is one."""
    length, coordinates = len(prepared.record.sequence), prepared.coordinates
    is_region = coordinates.is_region(prepared.size, length)
    part = f"{_span_text(coordinates.span(0, prepared.size))} of " if is_region else ""
    return f"{prepared.record.label}  {part}{with_noun(length, 'letter')}"


@lru_cache(_MAX_CACHED)
def _location_text(
    coordinates: CoordinateMap, size: int, record_length: int, start: int, stop: int
) -> str:
    """Say where a slice of a prepared sequence, which has `size` letters, lies in its record."""
    span, region = coordinates.span(start, stop), coordinates.span(0, size)
    text = f"{_span_text(span)} of {record_length}"
    if region != span and coordinates.is_region(size, record_length):
        text += f", within {_span_text(region)}"
    text += coordinates.strand_label(record_length)
    return f"{text}, across the origin" if coordinates.crosses_origin(start, stop) else text


class Heading:
    """Writes the headings of any number of alignments that have the same rules.

    Most lines recur in a batch, so each is cached by the numbers that it shows.
    """

    def __init__(self, rules: Rules, terminal: Terminal) -> None:
        self._scoring, self._reporting, self._terminal = rules.scoring, rules.reporting, terminal
        mode = f"{rules.scoring.mode} ({rules.scoring.algorithm})"
        self._mode_and_scoring = as_text(
            labelled_lines("Mode", mode, terminal) + scoring_lines(rules.scoring, terminal)
        )
        # The denominator of each line of percent identity, as --identity-of names it.
        self._bases = [rules.reporting.identity_of]
        if any(rules.scoring.free_ends) and "whole" not in self._bases:
            self._bases.append("whole")
        self._score = lru_cache(_MAX_CACHED)(self._score_text)
        self._identity = lru_cache(_MAX_CACHED)(self._identity_text)
        self._count = lru_cache(_MAX_CACHED)(self._count_text)
        self._coverage = lru_cache(_MAX_CACHED)(self._coverage_text)
        self._legends = {is_high: _legends(roles, terminal) for is_high, roles in ROLES.items()}

    def text(self, alignment: AlignedPair) -> str:
        """Return the lines, each with its line break."""
        query, target, _, score, path, _ = alignment
        query_from, query_to, target_from, target_to, length, identities, *_ = path
        legends, sizes = self._legends[has_high_identity(path)], (query.size, target.size)
        text = (
            f"{self._location('Query', query, query_from, query_to)}"
            f"{self._location('Target', target, target_from, target_to)}"
            f"{self._mode_and_scoring}{self._score(score)}"
        )
        for basis in self._bases:
            total = identity_denominator(basis, path, *sizes)
            text += self._identity(basis, identities, total, length, legends[IDENTICAL])
        total = length - path.missing
        text += self._count("Similarity", path.similarities, total, length, legends[SIMILAR])
        text += self._count("Gaps", path.gaps, length, length, legends[GAPPED])
        if self._scoring.missing:
            text += self._count("Missing", path.missing, length, length, legends[MISSING])
        if (spanned := covered(path, sizes[1])) != sizes:
            text += self._coverage(spanned, sizes)
        if self._reporting.string_preset:
            text += as_text(_string_preset_lines(alignment, self._terminal))
        return text

    def _location(self, label: str, prepared: PreparedSequence, start: int, stop: int) -> str:
        record = prepared.record
        where = _location_text(
            prepared.coordinates, prepared.size, len(record.sequence), start, stop
        )
        # No line has trailing spaces to strip, unless a name is wrapped.
        lines = labelled_lines(label, f"{record.label}  {where}", self._terminal)
        return f"{lines[0]}\n" if len(lines) == 1 else as_text(lines)

    def _score_text(self, scaled_score: int) -> str:
        score = self._terminal.paint(self._scoring.format_score(scaled_score), "strong")
        return f"{self._scoring.measure.title():<{_LABEL_WIDTH}}{score}\n"

    def _identity_text(
        self, basis: str, identities: int, total: int, length: int, legend: str
    ) -> str:
        if basis != self._reporting.identity_of:
            label, remark = "", "as needle counts"
        elif basis in _IDENTITY_DENOMINATOR_LABELS:
            label, remark = "Identity", _IDENTITY_DENOMINATOR_LABELS[basis]
        else:
            return self._count_text("Identity", identities, total, length, legend)
        line = _count_line(label, identities, total, length)
        return as_text(self._terminal.wrap(remark, f"{line}  ", _LABEL_WIDTH))

    def _count_text(self, label: str, count: int, total: int, length: int, legend: str) -> str:
        line = _count_line(label, count, total, length)
        has_room = len(line) + _WIDEST_LEGEND <= self._terminal.width
        return f"{line}  {legend}\n" if has_room else f"{line}\n"

    def _coverage_text(self, spanned: tuple[int, int], sizes: tuple[int, int]) -> str:
        """Report an incomplete coverage, highlighted if under 50% on both sequences."""
        query, target = map(_percent_text, spanned, sizes)
        text = f"{query} of the query, {target} of the target"
        lines = labelled_lines("Coverage", text, self._terminal)
        if max(map(percent, spanned, sizes)) < 50:
            lines = [self._terminal.paint(line, "warning") for line in lines]
        return as_text(lines)


def _legends(roles: dict[str, str], terminal: Terminal) -> dict[str, str]:
    """Return what shows each symbol of the match line, as it is put beside its count."""
    legends = {mark: terminal.paint(mark, role) for mark, role in roles.items()}
    return legends | {
        SIMILAR: f"{legends[IDENTICAL]} and {legends[SIMILAR]}",
        GAPPED: terminal.paint(GAP, roles[GAPPED]),
    }


def _count_line(label: str, count: int, total: int, alignment_length: int) -> str:
    fraction = f"{count}/{total}".rjust(2 * len(str(alignment_length)) + 1)
    percentage = f"({_percent_text(count, total)})"
    return f"{label.ljust(_LABEL_WIDTH)}{fraction} {percentage:>8}"


def _percent_text(part: int, total: int) -> str:
    """Return a percentage that shows 100.0% only for all, and 0.0% only for none."""
    share = percent(part, total)
    return f"{min(max(share, 0.1), 99.9) if 0 < part < total else share:.1f}%"


def _string_preset_lines(alignment: AlignedPair, terminal: Terminal) -> list[str]:
    """Return the edit transcript, or the common subsequence and supersequence."""
    operations = "".join(run.kind * run.size for run in alignment.path.runs())
    if alignment.rules.reporting.string_preset == "edit":
        # From CIGAR to Gusfield's edit transcript: Match, Replace, Delete from the query, Insert
        # into the query. "?" is missing data.
        texts = {"Transcript": operations.translate(str.maketrans("=XMID", "MR?DI"))}
    else:
        columns = list(zip(operations, *alignment.rows(NO_LETTER), strict=True))
        merged = (a if kind == "=" else a + b for kind, a, b in columns)
        texts = {
            "Subsequence": "".join(a for kind, a, _ in columns if kind == "="),
            "Supersequence": "".join(merged).replace(NO_LETTER, ""),
        }
    lines = []
    for label, text in texts.items():
        indent = max(_LABEL_WIDTH, len(label) + 1)
        line_width = max(terminal.width - indent, 1)
        for start in range(0, len(text) or 1, line_width):
            lines.append(f"{'' if start else label:<{indent}}{text[start : start + line_width]}")
    return lines

"""FASTQ. A quality line may begin with @ or +, so a record is known only by its whole shape.

Biopython reads on through a damaged record into the next. Here the whole records are found first,
and whatever lies between them is reported.
"""

import io
import re
from collections.abc import Iterator
from itertools import takewhile
from operator import eq

from nwsw.reading.biopython import seqio_module
from nwsw.reading.parsers.format import Context, Entry, InputFormat, Malformed, not_valid


def _parse(text: str) -> list[Entry]:
    entries = list(seqio_module("QualityIO").FastqGeneralIterator(io.StringIO(text)))
    if not re.fullmatch("[!-~]*", "".join([entry[2] for entry in entries])):
        raise ValueError("its quality holds a character outside ! to ~")
    return entries


def _read_tidy(text: str) -> list[Entry]:
    entries = _parse(text)
    if text.count("\n") + (not text.endswith("\n")) != 4 * len(entries):
        raise ValueError("a record may have run on into the next")
    return entries


def _shared_start(one: str, other: str) -> int:
    return len(list(takewhile(bool, map(eq, one, other))))


class _Lines:
    """The lines that hold anything, and the shapes that they make."""

    def __init__(self, text: str) -> None:
        self.lines: list[str] = []
        self._before_blank: set[int] = set()
        self._is_wrapped = bool(re.search(r"(?m)^@.*\n(?:[A-Za-z]+\n){2,}\+", text))
        for line in map(str.strip, text.removesuffix("\n").split("\n")):
            if line:
                self.lines.append(line if "@" in line or line[0] == "+" else "".join(line.split()))
            else:
                self._before_blank.add(len(self.lines) - 1)

    def _get(self, at: int) -> str:
        return self.lines[at] if at < len(self.lines) else ""

    def _plus_line(self, at: int) -> int | None:
        """Where the sequence lines that begin here end in a + line."""
        while (line := self._get(at)) and line[0] != "+":
            if "@" in line:
                return None
            at += 1
        return at if line else None

    def _body_end(self, at: int) -> int | None:
        """Where a sequence that begins here, its + line and a quality as long as it end."""
        plus = self._plus_line(at)
        if plus is None or not self.lines[at - 1].endswith(self.lines[plus][1:]):
            return None
        missing, end = sum(map(len, self.lines[at:plus])), plus + 1
        while missing > 0 and end < len(self.lines):
            missing, end = missing - len(self.lines[end]), end + 1
        return None if missing else end

    def _heads_a_body(self, at: int) -> bool:
        return "@" in self._get(at) and self._body_end(at + 1) is not None

    def _may_follow(self, at: int, header: str) -> bool:
        """Whether the file ends here, or a record begins, with its header or without."""
        if at == len(self.lines) or self.lines[at].startswith(header[:2]):
            return True
        return self._heads_a_body(at) or (self.lines[at].isalpha() and bool(self._body_end(at)))

    def record_end(self, at: int) -> int | None:
        """Where the record that begins here ends, if it is whole."""
        if self.lines[at][0] != "@":
            return None
        plus, end = self._plus_line(at + 1), self._body_end(at + 1)
        if end is None or plus is None:
            return None
        if plus == at + 1:  # an empty read, unless its sequence line was lost
            is_empty = at in self._before_blank or end == len(self.lines) or self._heads_a_body(end)
            return end if is_empty else None
        if self._is_wrapped and not self._may_follow(end, self.lines[at]):
            return None  # A sequence line is lost, and its quality is left over.
        # What passed for a quality may be the next record's header, or hold it.
        if end - plus > 2:
            return None if any(map(self._heads_a_body, range(plus + 1, end))) else end
        resembles_header = self.lines[at][:2] in self.lines[end - 1]
        return None if resembles_header and self._heads_a_body(end - 1) else end

    def free_header(self, at: int, model: str) -> bool:
        """Gives a line of its own to a header that a cut has left in the middle of this one."""
        line = self.lines[at]
        if not self._heads_a_body(at) or (line[0] == "@" and self.lines[at - 1][0] != "+"):
            return False
        places = (found.start() for found in re.finditer("@", line))
        cut = max(places, key=lambda k: (_shared_start(line[k:], model), k))
        if cut:
            self.lines[at] = line[cut:]
        return bool(cut)


def _read(text: str, context: Context) -> Iterator[Entry | Malformed]:
    shapes = _Lines(text)
    lines = shapes.lines
    damaged: list[str] = []
    header = ""
    at = 0
    while at < len(lines):
        line = lines[at]
        if damaged and shapes.free_header(at, damaged[0] if damaged[0][0] == "@" else header):
            damaged.append(line.removesuffix(lines[at]))
        if (end := shapes.record_end(at)) is None:
            damaged.append(lines[at])
            at += 1
            continue
        yield from _reports(damaged, header)
        damaged, header = [], lines[at]
        yield _entry(lines[at:end], context)
        at = end
    yield from _reports(damaged, header)


def _entry(lines: list[str], context: Context) -> Entry | Malformed:
    try:
        # The last blank line stands in for the quality of an empty read.
        ((header, letters, quality),) = _parse("\n".join([*lines, "", ""]))
    except ValueError as error:
        return not_valid("FASTQ", lines[0][1:], error)
    if "." in letters:
        context.notify("a '.' in a read is a base that was not called, and is read as N")
    return header, letters.replace(".", "N"), quality


def _reports(damaged: list[str], previous_header: str) -> Iterator[Malformed]:
    """One for each header among lines that make no whole record."""
    start = 0
    for at in range(1, len(damaged) + 1):
        following = "".join(damaged[at + 1 : at + 2])
        if at == len(damaged) or (damaged[at][0] == "@" and following.isalpha()):
            yield _report(damaged[start:at], previous_header)
            start = at


def _report(lines: list[str], previous_header: str) -> Malformed:
    if lines[0][0] != "@":
        after = f"after {previous_header[1:]}" if previous_header else lines[0]
        return not_valid("FASTQ", after, "its @ header is missing", is_one_record=False)
    plus = next((at for at, line in enumerate(lines) if line[0] == "+"), len(lines))
    letters, quality = "".join(lines[1:plus]), "".join(lines[plus + 1 :])
    if plus == len(lines):
        cause = "it is cut short, or its + line is missing"
    elif lines[plus] not in ("+", f"+{lines[0][1:]}"):
        cause = "its + line is missing, or names another read"
    elif "@" in letters:
        cause = "its sequence holds an @"
    else:
        cause = f"its letters and qualities number {len(letters)} and {len(quality)}"
    return not_valid("FASTQ", lines[0][1:], cause, is_one_record=len(lines) <= 4)


FASTQ = InputFormat(
    "FASTQ",
    # The second form is a file whose first header is lost.
    r"@|\A(?:.+\n){0,2}\+\n.+\n@",
    _read,
    r"(?m)^(?<!\n\+\n)@(.*)\n(?:(?![@+]).*\n)+\+\1?[^\S\n]*\n(?!@.*\n[A-Za-z]+\n)",
    _read_tidy,
)

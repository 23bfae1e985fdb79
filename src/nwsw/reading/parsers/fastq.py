"""The parser of FASTQ, which recovers from damaged records.

A quality line may begin with @ or +, so a record can be recognised only by its whole structure: a
header, and a body of sequence lines, a + line and quality lines. Biopython would read through a
damaged record into the next, so the intact records are located first, and the lines between them
are reported.
"""

import io
import re
from collections.abc import Iterator
from itertools import takewhile
from operator import eq

from nwsw.reading.biopython import seqio_module
from nwsw.reading.parsers.format import (
    Entry,
    InputFormat,
    MalformedRecord,
    ParseContext,
    invalid_record,
)


def _parse(text: str) -> list[Entry]:
    entries = list(seqio_module("QualityIO").FastqGeneralIterator(io.StringIO(text)))
    if not re.fullmatch("[!-~]*", "".join([entry[2] for entry in entries])):
        raise ValueError("its quality holds a character outside ! to ~")
    return entries


def _read_strict(text: str) -> list[Entry]:
    entries = _parse(text)
    if text.count("\n") + (not text.endswith("\n")) != 4 * len(entries):
        raise ValueError("a record may have run on into the next")
    return entries


def _common_prefix_length(first: str, second: str) -> int:
    return len(list(takewhile(bool, map(eq, first, second))))


class _RecordScanner:
    """The non-blank lines of FASTQ text, with methods that locate records among them."""

    def __init__(self, text: str) -> None:
        self.lines: list[str] = []
        self._before_blank: set[int] = set()
        self._is_wrapped = bool(re.search(r"(?m)^@.*\n(?:[A-Za-z]+\n){2,}\+", text))
        for line in map(str.strip, text.removesuffix("\n").split("\n")):
            if line:
                self.lines.append(line if "@" in line or line[0] == "+" else "".join(line.split()))
            else:
                self._before_blank.add(len(self.lines) - 1)

    def _get(self, index: int) -> str:
        return self.lines[index] if index < len(self.lines) else ""

    def _plus_line(self, index: int) -> int | None:
        """Return the index of the + line after the sequence lines at `index`, or None."""
        while (line := self._get(index)) and line[0] != "+":
            if "@" in line:
                return None
            index += 1
        return index if line else None

    def _body_end(self, index: int) -> int | None:
        """Return the index just past the body that begins at `index`, or None if it is invalid."""
        plus_index = self._plus_line(index)
        if plus_index is None or not self.lines[index - 1].endswith(self.lines[plus_index][1:]):
            return None
        missing_qualities, end = sum(map(len, self.lines[index:plus_index])), plus_index + 1
        while missing_qualities > 0 and end < len(self.lines):
            missing_qualities, end = missing_qualities - len(self.lines[end]), end + 1
        return None if missing_qualities else end

    def _is_header(self, index: int) -> bool:
        """Return whether this line contains an @ and is followed by a valid body."""
        return "@" in self._get(index) and self._body_end(index + 1) is not None

    def _is_record_boundary(self, index: int, header: str) -> bool:
        """Return whether the file ends here or a record begins, with or without its header."""
        if index == len(self.lines) or self.lines[index].startswith(header[:2]):
            return True
        return self._is_header(index) or (
            self.lines[index].isalpha() and bool(self._body_end(index))
        )

    def record_end(self, index: int) -> int | None:
        """Return the index just past the record at `index`, or None if it is not intact."""
        if self.lines[index][0] != "@":
            return None
        plus_index, end = self._plus_line(index + 1), self._body_end(index + 1)
        if end is None or plus_index is None:
            return None
        if plus_index == index + 1:  # an empty read, unless its sequence line was lost
            is_empty = index in self._before_blank or end == len(self.lines) or self._is_header(end)
            return end if is_empty else None
        if self._is_wrapped and not self._is_record_boundary(end, self.lines[index]):
            return None  # A sequence line is missing, so quality lines are left over.
        # The supposed quality lines may be, or contain, the next record's header.
        if end - plus_index > 2:
            return None if any(map(self._is_header, range(plus_index + 1, end))) else end
        resembles_header = self.lines[index][:2] in self.lines[end - 1]
        return None if resembles_header and self._is_header(end - 1) else end

    def recover_header(self, index: int, example_header: str) -> bool:
        """If a truncated line runs into the next header, keep only the header and return True.

        Of several @ signs, the one whose text best resembles `example_header` is chosen.
        """
        line = self.lines[index]
        if not self._is_header(index) or (line[0] == "@" and self.lines[index - 1][0] != "+"):
            return False
        at_signs = (match.start() for match in re.finditer("@", line))
        header_start = max(
            at_signs,
            key=lambda offset: (_common_prefix_length(line[offset:], example_header), offset),
        )
        if header_start:
            self.lines[index] = line[header_start:]
        return bool(header_start)


def _read(text: str, context: ParseContext) -> Iterator[Entry | MalformedRecord]:
    scanner = _RecordScanner(text)
    lines = scanner.lines
    damaged: list[str] = []
    header = ""
    index = 0
    while index < len(lines):
        line = lines[index]
        if damaged and scanner.recover_header(
            index, damaged[0] if damaged[0][0] == "@" else header
        ):
            damaged.append(line.removesuffix(lines[index]))
        if (end := scanner.record_end(index)) is None:
            damaged.append(lines[index])
            index += 1
            continue
        yield from _report_damaged(damaged, header)
        damaged, header = [], lines[index]
        yield _parse_record(lines[index:end], context)
        index = end
    yield from _report_damaged(damaged, header)


def _parse_record(lines: list[str], context: ParseContext) -> Entry | MalformedRecord:
    try:
        # The last blank line stands in for the quality of an empty read.
        ((header, sequence, quality),) = _parse("\n".join([*lines, "", ""]))
    except ValueError as error:
        return invalid_record("FASTQ", lines[0][1:], error)
    if "." in sequence:
        context.notify("a '.' in a read is a base that was not called, and is read as N")
    return header, sequence.replace(".", "N"), quality


def _report_damaged(damaged: list[str], previous_header: str) -> Iterator[MalformedRecord]:
    """Yield a report for each header among lines that form no intact record."""
    start = 0
    for index in range(1, len(damaged) + 1):
        following = "".join(damaged[index + 1 : index + 2])
        if index == len(damaged) or (damaged[index][0] == "@" and following.isalpha()):
            yield _diagnose(damaged[start:index], previous_header)
            start = index


def _diagnose(lines: list[str], previous_header: str) -> MalformedRecord:
    if lines[0][0] != "@":
        after = f"after {previous_header[1:]}" if previous_header else lines[0]
        return invalid_record("FASTQ", after, "its @ header is missing", is_one_record=False)
    plus_index = next((index for index, line in enumerate(lines) if line[0] == "+"), len(lines))
    sequence, quality = "".join(lines[1:plus_index]), "".join(lines[plus_index + 1 :])
    if plus_index == len(lines):
        cause = "it is cut short, or its + line is missing"
    elif lines[plus_index] not in ("+", f"+{lines[0][1:]}"):
        cause = "its + line is missing, or names another read"
    elif "@" in sequence:
        cause = "its sequence holds an @"
    else:
        cause = f"its bases and qualities number {len(sequence)} and {len(quality)}"
    return invalid_record("FASTQ", lines[0][1:], cause, is_one_record=len(lines) <= 4)


FASTQ = InputFormat(
    "FASTQ",
    # The second alternative matches a file whose first header is missing.
    r"@|\A(?:.+\n){0,2}\+\n.+\n@",
    _read,
    # A header that is followed by sequence lines and a + line, and is not itself a quality line.
    r"(?m)^(?<!\n\+\n)@(.*)\n(?:(?![@+]).*\n)+\+\1?[^\S\n]*\n(?!@.*\n[A-Za-z]+\n)",
    _read_strict,
)

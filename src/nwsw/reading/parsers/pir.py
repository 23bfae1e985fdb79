"""The parsers of PIR (NBRF) and IntelliGenetics, formats that mark the end of each sequence."""

import io
import re
from collections.abc import Iterator
from functools import partial
from typing import Any

from nwsw.reading.biopython import seqio_module
from nwsw.reading.parsers.format import (
    Entry,
    InputFormat,
    MalformedRecord,
    ParseContext,
    invalid_record,
    non_blank_lines,
    run_biopython_parser,
    spaces_to_underscores,
    split_before,
)
from nwsw.reading.parsers.identity_dots import reject_identity_dots

_MIN_SEQUENCE_LINE = 20  # A shorter line of letters may be a title or a name.
_PIR_HEADER = r">(?:P1|F1|D1|DL|DC|RL|RC|N1|N3|XX);"
# An R; line names a paper's authors, and the line after it the journal.
_PIR_REMARK = r"(?m)^R;.*\n(?![A-Z];).*|^[A-Z];.*"


def _read_pir(text: str, context: ParseContext) -> Iterator[Entry | MalformedRecord]:
    for record in split_before(r"(?m)^>", text):
        header, _, rest = record.partition("\n")
        try:
            yield _pir_entry(header.strip(), rest)
        except ValueError as error:
            yield invalid_record("PIR", header.partition(";")[2] or header, error)
        if re.search(r"\*[^\S\n]*\n[^*]+\*", re.sub(_PIR_REMARK, "", rest.partition("\n")[2])):
            yield invalid_record("PIR", "", "the record's header is missing")


def _pir_entry(header: str, rest: str) -> Entry:
    title, _, rest = rest.partition("\n")
    body, remark_count = re.subn(_PIR_REMARK, "", rest)
    lines = ["".join(line.split()) for line in non_blank_lines(body)]
    if not title.strip() and lines and not _looks_like_sequence(non_blank_lines(body)[0]):
        title, lines = non_blank_lines(body)[0], lines[1:]
    if _looks_like_sequence(title) and len("".join(title.split())) >= max(
        len("".join(lines[:1])), _MIN_SEQUENCE_LINE
    ):
        raise ValueError("the title line after its header is missing")
    end_lines = [index for index, line in enumerate(lines) if line.endswith("*")]
    if not end_lines and not remark_count:  # Annotated files from the PIR database have no *.
        raise ValueError("it does not end with *, so it may be truncated")
    if not lines:
        raise ValueError("it holds no sequence")
    sequence = "".join(lines[: end_lines[0] + 1] if end_lines else [*lines, "*"])
    normalized = f"{header}\n{title.strip()}\n{sequence}\n"
    (record,) = run_biopython_parser(
        lambda: seqio_module("PirIO").PirIterator(io.StringIO(normalized))
    )
    fasta_header = f"{spaces_to_underscores(record.id)} {record.description}" if record.id else ""
    return fasta_header, str(record.seq)


def _looks_like_sequence(line: str) -> bool:
    """Return whether a line looks like sequence: one case, in groups of equal length."""
    groups = line.split()
    has_equal_groups = len({len(group) for group in groups[:-1]}) <= 1
    return has_equal_groups and bool(re.fullmatch(r"[A-Z*.-]+|[a-z*.-]+", "".join(groups)))


def _read_intelligenetics(text: str, context: ParseContext) -> Iterator[Entry | MalformedRecord]:
    stripped = "".join(
        f"{line.strip()}\n" for line in non_blank_lines(text) if not line.startswith(";;")
    )
    records = re.findall(r"(?:;.*\n)*(?:[^;].*\n)+|(?:;.*\n)+", stripped)
    # A sequence ends in 1 if linear and 2 if circular, except in the MASE variant.
    has_end_marks = any(record.endswith(("1\n", "2\n")) for record in records)
    for record in records:
        comments, name, sequence = _split_record(record)
        try:
            if not name or (has_end_marks and not sequence.endswith(("1", "2"))):
                raise ValueError("it does not end with 1 or 2, so it may be truncated")
            if len(name) >= _MIN_SEQUENCE_LINE and _looks_like_sequence(name):
                raise ValueError("the line with its name is missing")
            # Biopython knows the end mark of a linear sequence, but not that of a circular one.
            normalized = f";\n{spaces_to_underscores(name)}\n{re.sub('2$', '1', sequence)}\n"
            (seq_record,) = run_biopython_parser(partial(_parse_intelligenetics, normalized))
            yield f"{seq_record.id} {comments}", str(seq_record.seq)
        except ValueError as error:
            yield invalid_record("IntelliGenetics", name or comments, error, is_one_record=False)


def _parse_intelligenetics(text: str) -> Any:
    return seqio_module("IgIO").IgIterator(io.StringIO(text))


def _split_record(record: str) -> tuple[str, str, str]:
    """Return the comments, name and sequence of an IntelliGenetics record."""
    lines = record.splitlines()
    comments = " ".join(line[1:].strip() for line in lines if line.startswith(";"))
    name, *sequence = [line for line in lines if not line.startswith(";")] or [""]
    return comments, name, "".join(sequence)


PIR = InputFormat(
    "PIR",
    # A FASTA header may also begin like >P1; so PIR needs a title line too, or a final *.
    rf"{_PIR_HEADER}(?!\w+=).*\n(?:.*[^A-Za-z*.\s-]|.*[a-z] +[A-Za-z]|.*\n[^>]*\*\s*(?:>|.;|\Z))",
    lambda text, context: reject_identity_dots(_read_pir(text, context)),
    r"(?m)^>",
)
INTELLIGENETICS = InputFormat(
    "IntelliGenetics",
    # A comment, a name, and a sequence up to an end mark or to another comment and name.
    r"(?:;.*\n\s*)+[^;>@\s].*\n\s*[A-Za-z?.*~\s-]*[A-Za-z.*~-]"
    r"(?:[12]\s*(?:;|\Z)|\s*\n(?:;.*\n\s*)+(?![A-Z]{20}|[a-z]{20}|[ACGT]+\n)\w.{0,29}\n\s*[A-Za-z-])",
    lambda text, context: reject_identity_dots(_read_intelligenetics(text, context)),
)

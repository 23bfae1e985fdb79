"""The parsers for --verbatim, which keep every character of FASTA or headerless lines."""

from nwsw.reading.parsers.fasta import FASTA
from nwsw.reading.parsers.format import Entry, InputFormat, ParseContext


def _read_fasta(text: str) -> list[Entry]:
    assert FASTA.read_strict
    # Biopython drops spaces. NUL never occurs in text input, so it stands in for them.
    entries = FASTA.read_strict(text.replace(" ", "\0"))
    return [
        (header.replace("\0", " "), sequence.replace("\0", " ")) for header, sequence in entries
    ]


VERBATIM_FASTA = InputFormat(
    "FASTA", ">", lambda text, _: _read_fasta(text), r"(?m)^>", _read_fasta
)


def verbatim_lines(name: str, by_line: bool) -> InputFormat:
    """Return the format of headerless text: one sequence, or one for each line."""

    def read(text: str, context: ParseContext) -> list[Entry]:
        lines = [(f"line{number}", line) for number, line in enumerate(text.split("\n"), 1) if line]
        if by_line:
            return list(lines)
        if len(lines) > 1:
            context.notify("joined its lines into one sequence; if each is a sequence, add --lines")
        return [(name, "".join(line for _, line in lines))]

    return InputFormat("text", "", read)

"""Under --verbatim, FASTA and text without headers keep every character of their lines."""

from nwsw.reading.parsers.fasta import FASTA
from nwsw.reading.parsers.format import Context, Entry, InputFormat


def _read_tidy(text: str) -> list[Entry]:
    assert FASTA.read_tidy
    # Biopython drops spaces. No text holds a NUL, so that can stand for them meanwhile.
    entries = FASTA.read_tidy(text.replace(" ", "\0"))
    return [(header.replace("\0", " "), letters.replace("\0", " ")) for header, letters in entries]


VERBATIM_FASTA = InputFormat("FASTA", ">", lambda text, _: _read_tidy(text), r"(?m)^>", _read_tidy)


def verbatim_lines(name: str, by_line: bool) -> InputFormat:
    def read(text: str, context: Context) -> list[Entry]:
        lines = [(f"line{k}", line) for k, line in enumerate(text.split("\n"), 1) if line]
        if by_line:
            return list(lines)
        if len(lines) > 1:
            context.notify("joined its lines into one sequence; if each is a sequence, add --lines")
        return [(name, "".join(line for _, line in lines))]

    return InputFormat("text", "", read)

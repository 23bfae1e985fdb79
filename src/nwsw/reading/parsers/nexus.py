"""The parser of NEXUS alignments.

Biopython fails on many blocks and commands, so it is given only the commands that define the
character matrix.
"""

import io
import re
from functools import partial

from nwsw.errors import Notify
from nwsw.reading.parsers.format import (
    Entry,
    run_biopython_parser,
    spaces_to_underscores,
    split_before,
)
from nwsw.scoring.alphabet import BASES_OF, NUCLEOTIDES

_BLOCK = r"(?is)begin\s+(?:taxa|data|characters)\s*;.*?\bend(?:block)?\s*;"
_BEGIN_OR_END = r"(?is)\Abegin.*?;|(?<=[;\]])\s*end(?:block)?\s*;\Z"
_MATRIX_COMMAND = r"(?is)(dimensions|format|matrix)\b(.*)"
# A quoted name, to leave unchanged, or a set of residues in one column: {AG}, (AG), {A G} or (A,G).
_NAME_OR_SET = r"""'[^'\n]*'|"[^"\n]*"|[{(]([A-Za-z, \t]+)[})]"""
_BASE_CODES = {frozenset(BASES_OF[code]): code for code in NUCLEOTIDES.replace("U", "")}
_AMINO_ACID_CODES = {frozenset("DN"): "B", frozenset("EQ"): "Z"}


def nexus_rows(text: str, notify: Notify) -> list[Entry]:
    from Bio import AlignIO

    commands = _commands(text)
    matrix_count = [name for name, _ in commands].count("matrix")
    if not matrix_count:
        raise ValueError("it has no whole DATA or CHARACTERS block")
    if matrix_count > 1:
        raise ValueError(f"it holds {matrix_count} matrices; save each in a file of its own")
    lines = ["#NEXUS", "begin data;"]
    format_text = " ".join(arguments for name, arguments in commands if name == "format").lower()
    settings = dict(re.findall(r"(\w+)\s*=\s*(\S+)", format_text))
    datatype = settings.get("datatype", "dna")
    for name, arguments in commands:
        if name == "matrix" and datatype != "standard":
            arguments = re.sub(_NAME_OR_SET, partial(_ambiguity_code, datatype, notify), arguments)
        lines.append(f"{name}\n{arguments};")
    normalized = io.StringIO("\n".join([*lines, "end;"]))
    records = run_biopython_parser(lambda: AlignIO.read(normalized, "nexus"))
    dot_is_missing_data = settings.get("missing") == "." and settings.get("gap") != "."
    dot = "?" if dot_is_missing_data else "."
    return [
        (spaces_to_underscores(row.name.strip("'")), str(row.seq).replace(".", dot))
        for row in records
    ]


def _commands(text: str) -> list[tuple[str, str]]:
    """Return the name and arguments of each command that defines the matrix, without comments."""
    from Bio.Nexus import Nexus

    parts = split_before(r"(?i)\bbegin\s+\w+\s*;", text)
    blocks = [match[0] for part in parts if (match := re.match(_BLOCK, part))]
    # Biopython splits a block that it does not know into commands, and leaves them unparsed.
    inside = "\n".join(re.sub(_BEGIN_OR_END, "", block) for block in blocks)
    unknown = io.StringIO(f"begin unknown;\n{inside}\n;end;")
    parsed_blocks = run_biopython_parser(
        lambda: [block.commandlines for block in Nexus.Nexus(unknown).unknown_blocks]
    )
    if not parsed_blocks:
        raise ValueError("a quote or a comment is not closed")
    commands = parsed_blocks[0]
    # Biopython nests the commands in a second list, but does not document that.
    lines = commands[0] if commands and isinstance(commands[0], list) else commands
    return [
        (match[1].lower(), match[2]) for line in lines if (match := re.match(_MATRIX_COMMAND, line))
    ]


def _ambiguity_code(datatype: str, notify: Notify, match: re.Match[str]) -> str:
    """Return the ambiguity code for a set of residues such as {AG}, or a quoted name as it is."""
    members = frozenset(filter(str.isalpha, (match[1] or "").upper()))
    if len(members) < 2:
        return "".join(members) or match[0]
    if datatype == "protein":
        if members not in _AMINO_ACID_CODES:
            notify("a set of amino acids that has no code of its own is read as X")
        return _AMINO_ACID_CODES.get(members, "X")
    if not members <= set(NUCLEOTIDES):
        raise ValueError(f"{match[0]} is not a set of bases")
    return _BASE_CODES[frozenset("".join(BASES_OF[member] for member in members))]

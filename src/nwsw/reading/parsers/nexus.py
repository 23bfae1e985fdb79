"""NEXUS. Biopython fails on many blocks and commands, so it is given only those of the matrix."""

import io
import re
from functools import partial

from nwsw.errors import Notify
from nwsw.reading.parsers.format import Entry, as_name, parsed, split_before
from nwsw.scoring.alphabet import BASES_OF, NUCLEOTIDES

_BLOCK = r"(?is)begin\s+(?:taxa|data|characters)\s*;.*?\bend(?:block)?\s*;"
_BEGIN_OR_END = r"(?is)\Abegin.*?;|(?<=[;\]])\s*end(?:block)?\s*;\Z"
_NEEDED = r"(?is)(dimensions|format|matrix)\b(.*)"
# A quoted name, to pass over, or a set of letters in one column: {AG}, (AG), {A G} or (A,G).
_NAME_OR_SET = r"""'[^'\n]*'|"[^"\n]*"|[{(]([A-Za-z, \t]+)[})]"""
_BASE_CODES = {frozenset(BASES_OF[code]): code for code in NUCLEOTIDES.replace("U", "")}
_AMINO_ACID_CODES = {frozenset("DN"): "B", frozenset("EQ"): "Z"}


def nexus_rows(text: str, notify: Notify) -> list[Entry]:
    from Bio import AlignIO

    commands = _commands(text)
    matrices = [name for name, _ in commands].count("matrix")
    if not matrices:
        raise ValueError("it has no whole DATA or CHARACTERS block")
    if matrices > 1:
        raise ValueError(f"it holds {matrices} matrices; save each in a file of its own")
    lines = ["#NEXUS", "begin data;"]
    declared = " ".join(rest for name, rest in commands if name == "format").lower()
    settings = dict(re.findall(r"(\w+)\s*=\s*(\S+)", declared))
    datatype = settings.get("datatype", "dna")
    for name, rest in commands:
        if name == "matrix" and datatype != "standard":
            rest = re.sub(_NAME_OR_SET, partial(_one_letter, datatype, notify), rest)
        lines.append(f"{name}\n{rest};")
    mended = io.StringIO("\n".join([*lines, "end;"]))
    records = parsed(lambda: AlignIO.read(mended, "nexus"))
    dot = "?" if settings.get("missing") == "." != settings.get("gap") else "."
    return [(as_name(row.name.strip("'")), str(row.seq).replace(".", dot)) for row in records]


def _commands(text: str) -> list[tuple[str, str]]:
    """The name and the rest of each command that the rows depend on, without comments."""
    from Bio.Nexus import Nexus

    parts = split_before(r"(?i)\bbegin\s+\w+\s*;", text)
    blocks = [found[0] for part in parts if (found := re.match(_BLOCK, part))]
    # Biopython splits a block that it does not know into commands, and leaves them unparsed.
    inside = "\n".join(re.sub(_BEGIN_OR_END, "", block) for block in blocks)
    unknown = io.StringIO(f"begin unknown;\n{inside}\n;end;")
    closed = parsed(lambda: [block.commandlines for block in Nexus.Nexus(unknown).unknown_blocks])
    if not closed:
        raise ValueError("a quote or a comment is not closed")
    kept = closed[0]
    # It keeps them as a list within a list, which it does not promise to.
    lines = kept[0] if kept and isinstance(kept[0], list) else kept
    return [(found[1].lower(), found[2]) for line in lines if (found := re.match(_NEEDED, line))]


def _one_letter(datatype: str, notify: Notify, found: re.Match[str]) -> str:
    members = frozenset(filter(str.isalpha, (found[1] or "").upper()))
    if len(members) < 2:
        return "".join(members) or found[0]
    if datatype == "protein":
        if members not in _AMINO_ACID_CODES:
            notify("a set of amino acids that has no code of its own is read as X")
        return _AMINO_ACID_CODES.get(members, "X")
    if not members <= set(NUCLEOTIDES):
        raise ValueError(f"{found[0]} is not a set of bases")
    return _BASE_CODES[frozenset("".join(BASES_OF[member] for member in members))]

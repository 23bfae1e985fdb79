"""The way to the compiled writer."""

from collections.abc import Iterator, Mapping, Sequence

from nwsw.engine.kernels import COMPILED, REFERENCE
from nwsw.model.results import Results
from nwsw.model.rules import Rules

if COMPILED:
    from nwsw._kernel import native

Texts = tuple[str, list[str]]
"""A field that Python made: whether it goes by "query", "target" or "row", and its texts."""


def compiled_fields(kernel: str, results: Results) -> list[str]:
    """The fields that `write_rows` can make itself: none, if it cannot write these results."""
    blocks = results.pairs.queries, results.pairs.targets
    is_ascii = all(block.records.letters.isascii() for block in blocks)
    return native.fields() if kernel != REFERENCE and is_ascii else []


def write_rows(
    templates: list[list[str]],
    choices: Sequence[int],
    given: Mapping[str, Texts],
    results: Results,
    rules: Rules,
    in_parts: bool,
) -> Iterator[bytes]:
    writer = native.RowWriter(
        templates,
        choices=choices,
        given=given,
        results=results,
        local=rules.scoring.local,
        dna=rules.scoring.alphabet == "dna",
        sign=rules.scoring.sign,
        identity_of=rules.measuring.identity_of,
        in_parts=in_parts,
    )
    return iter(writer.next, b"")

"""Passes alignment results to the compiled row writer, which formats tabular output."""

from collections.abc import Iterator, Mapping, Sequence

from nwsw.engine.kernels import COMPILED, REFERENCE
from nwsw.model.results import Results
from nwsw.model.rules import Rules

if COMPILED:
    from nwsw._kernel import native

PythonField = tuple[str, list[str]]
"""A field computed in Python: what indexes it ("query", "target" or "row"), and its values."""


def compiled_fields(kernel: str, results: Results) -> list[str]:
    """Return the fields that the compiled writer computes; none if it cannot be used."""
    blocks = results.pairs.queries, results.pairs.targets
    is_ascii = all(block.records.joined.isascii() for block in blocks)
    return native.fields() if kernel != REFERENCE and is_ascii else []


def write_rows(
    templates: list[list[str]],
    template_indices: Sequence[int],
    python_fields: Mapping[str, PythonField],
    results: Results,
    rules: Rules,
    split_at_origin: bool,
) -> Iterator[bytes]:
    """Yield the formatted rows in blocks. Each row uses the template at its index."""
    writer = native.RowWriter(
        templates,
        choices=template_indices,
        given=python_fields,
        results=results,
        local=rules.scoring.local,
        dna=rules.scoring.alphabet == "dna",
        sign=rules.scoring.sign,
        identity_of=rules.reporting.identity_of,
        split_at_origin=split_at_origin,
    )
    return iter(writer.next, b"")

"""Passes alignment results to the compiled row writer, which formats tabular output."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial

from nwsw.engine.kernels import COMPILED, REFERENCE
from nwsw.model.genes import genes_or_whole
from nwsw.model.records import Records
from nwsw.model.results import Results
from nwsw.model.rules import Rules
from nwsw.scoring.genetic_codes import genetic_code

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
        genes=partial(_genes, results.pairs.targets.records, rules.reporting.genetic_code),
    )
    return iter(writer.next, b"")


def _genes(targets: Records, default_code: int, index: int) -> "Iterator[native._Gene]":
    """Yield the genes of one target, as the tuples that the compiled writer reads."""
    from nwsw.model.proteins.changes import prefix_of

    for gene in genes_or_whole(targets.annotation(index), targets.length(index)):
        code, codon_offset = genetic_code(gene.transl_table or default_code), gene.codon_start - 1
        yield (
            prefix_of(gene),
            [(part.start, part.stop) for part in gene.parts],
            [(site.start, site.stop) for site in gene.splice_sites()],
            gene.strand == "-",
            codon_offset,
            code.residues,
            " ".join(code.starts) if gene.has_start and not codon_offset else "",
        )

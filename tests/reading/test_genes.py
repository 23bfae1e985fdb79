"""The genes of annotated targets."""

import struct
from contextlib import ExitStack
from pathlib import Path

import pytest

from nwsw.cli.inputs import open_inputs
from nwsw.model.genes import Gene
from nwsw.options.values import Options
from nwsw.run.plan import OutputRequirements, make_plan

LETTERS = "ACGCCGGCAC" * 6  # with no start or stop codon in any frame


def table(features, margin):
    return "".join(
        f"{margin}   {'' if number else key:<16}{line}\n"
        for key, *lines in features
        for number, line in enumerate(lines)
    )


def genbank(*features, name="p", shape="circular", letters=LETTERS):
    return (
        f"LOCUS       {name} 60 bp DNA {shape}\nFEATURES             Location/Qualifiers\n"
        f"{table(features, '  ')}ORIGIN\n        1 {letters}\n//\n"
    )


def embl(*features):
    return (
        f"ID   p; SV 1; circular; DNA; STD; UNC; 60 BP.\nFH   Key\n{table(features, 'FT')}XX\n"
        f"SQ   Sequence 60 BP;\n     {LETTERS} 60\n//\n"
    )


def snapgene(xml):
    packets = [(9, b"SnapGene\0\1\0\1\0\1"), (0, b"\1" + LETTERS.encode()), (10, xml.encode())]
    return b"".join(struct.pack(">BI", kind, len(data)) + data for kind, data in packets)


def read(content, argument="target", asked=True):
    """Each target's genes, and the notes."""
    if content:
        Path("target").write_bytes(content if isinstance(content, bytes) else content.encode())
    notes, options = [], Options("local")
    with ExitStack() as resources:
        sources = open_inputs(["ACGT", argument], options, notes.append, resources)
        plan = make_plan(options, sources, OutputRequirements(genes=asked), notes.append)
        genes = [pairs[k][1].record.genes for pairs in plan.chunks() for k in range(len(pairs))]
    return genes, notes


@pytest.mark.parametrize("layout", [genbank, embl])
@pytest.mark.parametrize(
    ("location", "strand", "parts"),
    [
        ("4..>12", "+", [(3, 12)]),
        ("complement(join(4..9,20..25))", "-", [(19, 25), (3, 9)]),
        ("join(complement(20..25),complement(4..9))", "-", [(19, 25), (3, 9)]),
        ("join(55..60,1..6)", "+", [(54, 60), (0, 6)]),
        ("55..6", "+", [(54, 60), (0, 6)]),
        ("complement(55..6)", "-", [(0, 6), (54, 60)]),
        ("complement(join(55..60,1..6))", "-", [(0, 6), (54, 60)]),
        ("complement(join(40..45,55..6))", "-", [(0, 6), (54, 60), (39, 45)]),
        ("join(complement(55..6),complement(40..45))", "-", [(0, 6), (54, 60), (39, 45)]),
    ],
)
def test_parts_are_in_reading_order(layout, location, strand, parts):
    gene = Gene("", tuple(range(*part) for part in parts), strand, has_start=False)
    assert read(layout(("CDS", location))) == ([(gene,)], [])


@pytest.mark.parametrize(
    ("location", "has_start"),
    [
        ("4..12", True),
        ("<4..12", False),
        ("complement(20..25)", True),
        ("complement(20..>25)", False),
    ],
)
def test_a_gene_may_have_begun_earlier(location, has_start):
    letters = "CCCATG" + "C" * 16 + "CAT" + "C" * 35
    ((gene,),), _ = read(genbank(("CDS", location), letters=letters))
    assert gene.has_start == has_start


def test_qualifiers():
    text = genbank(
        ("gene", "1..9", '/gene="no"'),
        ("CDS", "1..9", "/label=b", '/gene="a"', "/codon_start=2", "/transl_table=11"),
        ("CDS", "join(1..3,", "7..9)", '/locus_tag="c"', "/label=b"),
        ("CDS", "1..9", '/product="d"', '/locus_tag="c"'),
        ("CDS", "1..9", '/product="a long', 'name"'),
    )
    (genes,), _ = read(text)
    assert [gene.name for gene in genes] == ["a", "b", "c", "a long name"]
    assert [gene[3:5] for gene in genes[:2]] == [(2, 11), (1, None)]
    assert genes[1].parts == (range(3), range(6, 9))


@pytest.mark.parametrize(
    "broken",
    [
        ["1..61"],
        ["55..6"],
        ["here"],
        ["join(1..3"],
        ["order(1..3,7..9)"],
        ["join(1..3,X1.1:7..9)"],
        ["join(1..3,complement(7..9))"],
        ["1..9", "/codon_start=4"],
        ["1..9", "/transl_table=99"],
        ["1..9", '/gene="open'],
    ],
)
def test_only_a_broken_gene_is_dropped_and_only_when_genes_are_read(broken):
    text = genbank(("CDS", *broken), ("CDS", "1..>6", "/gene=ok"), shape="linear")
    genes, (note,) = read(text)
    assert genes == [(Gene("ok", (range(6),), has_start=False),)]
    assert note.startswith(f"p: skipped the CDS at {broken[0]}: ")
    assert read(text, asked=False) == ([None], [])


def test_genes_are_dropped_if_removing_gaps_moved_the_letters():
    genes, notes = read(genbank(("CDS", "4..9"), letters="-" + LETTERS[1:]))
    assert genes == [()]
    assert "skipped its genes" in notes[-1]


def test_genes_stay_with_their_record():
    Path("folder").mkdir()
    Path("folder/a.fa").write_text(">p\nACGT\n")
    Path("folder/b.gb").write_text(
        genbank(("promoter", "1..60")) + genbank(("CDS", "1..6"), name="q") + genbank(name="r")
    )
    genes = (Gene("", (range(6),), has_start=False),)
    assert read(None, "folder") == ([None, (), genes, None], [])
    assert read(None, "folder/b.gb:q:3-20") == ([genes], [])


def test_snapgene():
    genes, notes = read(
        snapgene(
            '<Features><Feature type="CDS" name="bla" directionality="2"><Segment range="40-45"/>'
            '<Segment range="46-54" type="gap"/><Segment range="55-6"/>'
            '<Q name="codon_start"><V int="3"/></Q></Feature>'
            '<Feature type="CDS"><Segment range="x"/></Feature>'
            '<Feature type="CDS" name="no"><Segment range="55-6"/><Q name="gene"><V text="rop"/>'
            '</Q></Feature><Feature type="promoter"><Segment range="1-9"/></Feature></Features>'
        )
    )
    bla = Gene("bla", (range(6), range(54, 60), range(39, 45)), "-", 3, has_start=False)
    assert genes == [(bla, Gene("rop", (range(54, 60), range(6)), has_start=False))]
    assert notes == ["target: skipped the CDS at x: its location cannot be read"]

    genes, (note,) = read(snapgene("<Features><broken"))
    assert genes == [()]
    assert "skipped its features" in note

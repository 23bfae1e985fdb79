"""Which genes a target has, once its annotation is checked against its own translation."""

import random
import struct
import warnings
from pathlib import Path

import pytest
from Bio import SeqIO
from Bio.Seq import Seq, reverse_complement
from Bio.SeqFeature import Location, SeqFeature
from Bio.SeqRecord import SeqRecord

import nwsw
from nwsw.reading.parsers.coding_features import AnnotatedSequence, read_genes
from nwsw.scoring.genetic_codes import genetic_code
from nwsw.scoring.open_frames import longest_open_frame

GENE = "ATGGCTAAAGAATGGCTGCGTGATTTCCACTAA"  # MAKEWLRDFH*
FLANK = "GGTACCGAGCTC"
PLAIN = FLANK + GENE + FLANK  # The gene is 13..45.
# A start codon, a tag at 16..33, a linker, a domain at 46..75 and a stop codon.
FUSION = (
    FLANK + "ATG" + "CAT" * 6 + "GGATCCGGTTCA" + "GTGAGCAAGGGCGAGGAGCTGTTCACCGGG" + "TAA" + FLANK
)
CHANGES = "--format tsv --columns protein_changes"


def feature(location, kind="CDS", **qualifiers):
    qualifiers = {key: [value] for key, value in qualifiers.items()}
    return SeqFeature(Location.fromstring(location), kind, qualifiers=qualifiers)


TAG = feature("16..33", label="6xHis", translation="HHHHHH")
DOMAIN = feature("46..75", label="EGFP", translation="VSKGEELFTG")


def genes_and_notes(sequence, *features, is_circle=False, code=1):
    notes = []
    return read_genes(features, AnnotatedSequence(sequence, is_circle, code), notes.append), notes


def mutated(sequence, position, bases):
    return sequence[: position - 1] + bases + sequence[position - 1 + len(bases) :]


def changes(quick, query, sequence, *features, options=""):
    record = SeqRecord(Seq(sequence), "p", features=[*features])
    record.annotations["molecule_type"] = "DNA"
    SeqIO.write(record, "p.gb", "genbank")
    outcome = quick(f"global {query} p.gb {CHANGES} {options}")
    return outcome[1].splitlines()[-1], outcome[2]


@pytest.mark.parametrize(
    ("position", "bases", "expected"),
    [
        (44, "A", "6xHis+EGFP:S11*"),
        (15, "A", "6xHis+EGFP:M1I"),
        (76, "C", "6xHis+EGFP:*22Q"),
        (46, "A", "EGFP:V1M"),
        (18, "A", "6xHis:H1Q"),
    ],
)
def test_a_fusion_is_one_open_reading_frame(quick, position, bases, expected):
    query = mutated(FUSION, position, bases)
    assert changes(quick, query, FUSION, TAG, DOMAIN) == (expected, "")


@pytest.mark.parametrize("strand", "+-")
def test_the_frame_is_found_wherever_the_origin_is(strand):
    length = len(FUSION)

    def location(start, stop, origin):
        if strand == "-":
            start, stop = length - stop, length - start
        first, last = (start - origin) % length + 1, (stop - 1 - origin) % length + 1
        text = f"{first}..{last}" if first <= last else f"join({first}..{length},1..{last})"
        return f"complement({text})" if strand == "-" else text

    sequence = reverse_complement(FUSION) if strand == "-" else FUSION
    for origin in range(length):
        turned = sequence[origin:] + sequence[:origin]
        cds = (
            feature(location(45, 75, origin), label="b"),
            feature(location(15, 33, origin), label="a"),
        )
        (frame, domain, tag), _ = genes_and_notes(turned, *cds, is_circle=True)
        assert (frame.name, frame.members, frame.bases(turned)) == (
            "a+b",
            (tag, domain),
            FUSION[12:78],
        )
        assert (frame.codons_before(tag), frame.codons_before(domain)) == (1, 11)


@pytest.mark.parametrize(
    ("features", "frames"),
    [
        ([DOMAIN], [("ORF(EGFP)", range(12, 78))]),
        ([feature("13..75", gene="g")], [("g", range(12, 78))]),
        ([feature("15..33", gene="g", codon_start="2")], [("ORF(g)", range(12, 78))]),
        ([feature("<46..75", gene="g")], [("g", range(45, 78))]),
        ([feature("46..>75", gene="g")], [("ORF(g)", range(12, 75))]),
        ([feature("<46..>75", gene="g")], []),
        ([TAG, feature("13..78", gene="whole")], []),
    ],
)
def test_only_an_end_that_is_missing_is_extended(features, frames):
    genes, notes = genes_and_notes(FUSION, *features)
    assert ([(gene.name, *gene.parts) for gene in genes if gene.members], notes) == (frames, [])


def test_no_frame_is_made_up_if_a_stop_codon_comes_before_any_start():
    genes, _ = genes_and_notes(mutated(FUSION, 34, "TGA"), DOMAIN)
    assert [gene.name for gene in genes] == ["EGFP"]


@pytest.mark.parametrize(
    ("sequence", "cds", "note"),
    [
        (mutated(PLAIN, 25, "TGA"), feature("13..45"), "has a stop at codon 5"),
        (PLAIN, feature("13..45", translation="MSIQHFRVAL"), "do not encode its /translation"),
        (PLAIN, feature("16..45", translation="MAKEWLRDFH"), "do not encode its /translation"),
        (PLAIN, feature("13..45", pseudo=""), "marks as /pseudo"),
        (PLAIN, feature("13..45", pseudogene="unitary"), "marks as /pseudo"),
    ],
)
def test_a_cds_that_fails_its_check_is_skipped_with_a_note(quick, sequence, cds, note):
    listed, notes = changes(quick, mutated(sequence, 19, "G"), sequence, cds)
    assert listed == "."
    assert note in notes


def test_a_translation_that_is_slightly_outdated_only_gets_a_note():
    (gene,), (note,) = genes_and_notes(PLAIN, feature("13..45", translation="MAKEWLRDFY"))
    assert gene.parts == (range(12, 45),)
    assert "differs in places" in note


@pytest.mark.parametrize(
    ("sequence", "cds", "exceptions"),
    [
        (
            mutated(PLAIN, 25, "TGA"),
            feature("13..45", transl_except="(pos:25..27,aa:Sec)"),
            {4: "U"},
        ),
        (
            reverse_complement(mutated(PLAIN, 25, "TAG")),
            feature("complement(13..45)", transl_except="(pos:complement(31..33),\naa:Pyl)"),
            {4: "O"},
        ),
        (mutated(PLAIN, 25, "TGA"), feature("13..45", translation="MAKEULRDFH"), {4: "U"}),
        (mutated(PLAIN, 25, "TGA"), feature("13..45", transl_table="4"), {}),
        (mutated(PLAIN, 44, "CC"), feature("13..43", transl_except="(pos:43,aa:TERM)"), {}),
        (mutated(PLAIN, 13, "G"), feature("13..45", translation="MAKEWLRDFH"), {0: "M"}),
        (mutated(PLAIN, 13, "G"), feature("13..45", transl_table="11"), {}),
        (PLAIN[:20] + PLAIN[21:], feature("join(13..20,20..44)", translation="MAKEWLRDFH"), {}),
        (PLAIN, feature("13..>29", translation="MAKEWL"), {}),
        (mutated(PLAIN, 19, "N"), feature("13..45", translation="MAKE,WLRDFH*"), {}),
    ],
)
def test_unusual_genes_pass(sequence, cds, exceptions):
    (gene,), notes = genes_and_notes(sequence, cds)
    assert (gene.has_start, dict(gene.exceptions), notes) == (True, exceptions, [])


def test_a_long_cds_that_runs_just_past_its_stop_ends_there():
    sequence = "ATG" + "GCT" * 59 + "TAA" + "GCTGCT"
    (gene,), _ = genes_and_notes(sequence, feature("1..189"))
    assert gene.parts == (range(183),)
    (gene,), _ = genes_and_notes(reverse_complement(sequence), feature("complement(1..189)"))
    assert gene.parts == (range(6, 189),)


def test_selenocysteine_is_a_residue(quick):
    sequence = mutated(PLAIN, 25, "TGA")
    cds = feature("13..45", gene="sel", transl_except="(pos:25..27,aa:Sec)")
    assert changes(quick, mutated(sequence, 26, "A"), sequence, cds) == ("sel:U5*", "")


def test_a_gene_that_is_right_in_the_standard_code_passes_in_any():
    sequence = mutated(PLAIN, 31, "AGG")  # arginine, but a stop in vertebrate mitochondria
    genes, notes = genes_and_notes(sequence, feature("13..45", translation="MAKEWLRDFH"), code=2)
    assert (len(genes), notes) == (1, [])


def test_the_check_uses_the_chosen_genetic_code(quick):
    sequence, cds = mutated(PLAIN, 25, "TGA"), feature("13..45", gene="g")
    query = mutated(sequence, 25, "C")
    assert changes(quick, query, sequence, cds, options="--genetic-code 4") == ("g:W5R", "")


@pytest.mark.parametrize(
    ("features", "expected"),
    [
        ([feature("13..45", "misc_feature", label="g")], "g:W5*"),
        ([feature("13..45", "gene", gene="g")], "g:W5*"),
        ([feature("13..45", "gene", gene="g"), feature("13..45", gene="cds")], "cds:W5*"),
        ([feature("13..45", "gene", gene="g", pseudo="")], "."),
        ([feature("10..45", "misc_feature", label="g")], "."),
        ([feature("13..45", "promoter", label="g")], "."),
    ],
)
def test_a_whole_open_reading_frame_need_not_be_marked_as_a_cds(quick, features, expected):
    assert changes(quick, mutated(PLAIN, 27, "A"), PLAIN, *features)[0] == expected


def test_a_misc_feature_may_lie_on_the_other_strand():
    (gene,), _ = genes_and_notes(reverse_complement(PLAIN), feature("13..45", "misc_feature"))
    assert gene.strand == "-"


@pytest.mark.parametrize(
    ("second_gene", "qualifiers", "expected"),
    [
        (GENE, [{"note": "GFP"}, {"note": "AmpR; a marker"}], "GFP:W5*,AmpR:W5*"),
        (GENE, [{"gene": "g"}] * 2, "g:W5*"),
        (mutated(GENE, 4, "A"), [{"gene": "g"}] * 2, "g(13-45):W5*,g(58-90):W5*"),
        (mutated(GENE, 4, "A"), [{}, {}], "CDS(13-45):W5*,CDS(58-90):W5*"),
    ],
)
def test_genes_that_differ_are_told_apart(quick, second_gene, qualifiers, expected):
    sequence = PLAIN + second_gene + FLANK
    features = feature("13..45", **qualifiers[0]), feature("58..90", **qualifiers[1])
    query = mutated(mutated(sequence, 27, "A"), 72, "A")
    assert changes(quick, query, sequence, *features) == (expected, "")


def test_one_gene_that_is_read_to_two_ends_keeps_its_name():
    features = feature("13..45", gene="g"), feature("join(13..39,39..>53)", gene="g")
    assert [gene.name for gene in genes_and_notes(PLAIN, *features)[0]] == ["g", "g"]


@pytest.mark.parametrize("is_minus", [False, True])
def test_snapgene_gives_the_reading_frame_in_an_attribute(quick, is_minus):
    sequence = FLANK + "CC" + GENE[3:] + FLANK
    query = mutated(sequence, 18, "T")
    if is_minus:
        sequence, query = reverse_complement(sequence), reverse_complement(query)
    direction, frame = (2, -3) if is_minus else (1, 3)
    xml = (
        f'<Features><Feature name="g" directionality="{direction}" type="CDS" '
        f'readingFrame="{frame}"><Segment range="13-44"/><Q name="codon_start"><V int="1"/></Q>'
        '<Q name="translation"><V text="AKEWLRDFH*"/></Q></Feature></Features>'
    )
    packets = [(9, b"SnapGene\0\1\0\1\0\1"), (0, b"\0" + sequence.encode()), (10, xml.encode())]
    Path("p.dna").write_bytes(b"".join(struct.pack(">BI", k, len(v)) + v for k, v in packets))
    assert quick(f"global {query} p.dna {CHANGES}")[1].split()[-1] == "g:K2*"


def test_a_seqrecord_is_checked_too_but_only_when_asked():
    record = SeqRecord(Seq(FUSION), "p", features=[TAG, DOMAIN, feature("1..9", pseudo="")])
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        alignment = nwsw.align(mutated(FUSION, 44, "A"), record)
    with pytest.warns(UserWarning, match="/pseudo"):
        assert "6xHis+EGFP:S11*" in alignment.protein_changes


@pytest.mark.parametrize("is_minus", [False, True])
def test_the_note_gives_a_region_that_is_then_the_gene(quick, is_minus):
    sequence = "CCCTAAGC" + GENE + "GCTTAGGG"
    query = mutated(sequence, 23, "A")
    if is_minus:
        sequence, query = reverse_complement(sequence), reverse_complement(query)
    Path("t.fa").write_text(f">t\n{sequence}\n")
    for output in (CHANGES, "--differences"):
        assert "give the target as t.fa:9-41" in quick(f"local {query} t.fa {output}")[2]
    assert "reading frame" not in quick(f"local {query} t.fa")[2]
    _, output, notes = quick(f"local {query} t.fa:9-41 {CHANGES}")
    assert (output.split()[-1], notes) == ("W5*", "")


def test_a_piece_of_a_coding_sequence_keeps_the_numbers_of_the_whole(quick):
    Path("t.fa").write_text(f">t\n{GENE}\n")
    output = quick(f"local {mutated(GENE, 15, 'A')} t.fa:5-30 {CHANGES}")[1]
    assert output.split()[-1] == "W5*"


def test_the_longest_open_frame_is_that_of_a_plain_search():
    generator, code = random.Random(1), genetic_code(1)
    for _ in range(30):
        bases = "".join(generator.choices("ACGT", k=120))
        lengths = [
            len(protein[: protein.find("*") + 1] or protein) * 3
            for strand in (bases, reverse_complement(bases))
            for start in range(len(bases))
            if (protein := code.translate(strand[start:])).startswith("M")
        ]
        frame = longest_open_frame(bases, code)
        assert (len(frame.region) if frame else 0) == max(lengths, default=0)
        if frame:
            found = bases[frame.region.start : frame.region.stop]
            assert (reverse_complement(found) if frame.strand == "-" else found)[:3] == "ATG"

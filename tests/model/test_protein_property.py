"""The listed protein changes, applied to the target's protein, give the query's protein.

Real genes are edited at random, and Biopython translates each edited gene from its start to the
first stop codon. The expected protein is thus found without looking at any alignment.
"""

import random
import re
from contextlib import suppress
from functools import cache
from itertools import cycle, product
from pathlib import Path
from typing import NamedTuple

import pytest
from Bio import SeqIO
from Bio.Data.CodonTable import TranslationError, unambiguous_dna_by_id
from Bio.Seq import Seq, reverse_complement, translate
from Bio.SeqFeature import SeqFeature, SimpleLocation
from Bio.SeqRecord import SeqRecord
from command import ROOT, write_fasta

FLANK = 60  # bases kept on each side of a gene
MARGIN = 8  # codons at each end of a gene that only the edits of its start and stop may touch
LAYOUTS = ("linear", "circular", "linear fusion", "circular fusion")
EMBOSS = Path("/usr/share/EMBOSS/test/embl")
# The human mitochondrial genes that have a whole stop codon, at their 1-based positions.
MITOCHONDRIAL = {
    "COX1": (5904, 7445, 1),
    "COX2": (7586, 8269, 1),
    "ATP8": (8366, 8572, 1),
    "ATP6": (8527, 9207, 1),
    "ND4L": (10470, 10766, 1),
    "ND5": (12337, 14148, 1),
    "ND6": (14149, 14673, -1),
}


class Gene(NamedTuple):
    """A coding sequence from start codon to stop codon, with the DNA on either side."""

    name: str
    upstream: str
    coding: str
    downstream: str
    table: int
    # In a fusion, the codons of each annotated CDS. The whole is then not annotated.
    members: tuple[tuple[str, range], ...] = ()

    @property
    def protein(self):
        return translate(self.coding, self.table, cds=True) + "*"

    def with_flanks(self, coding):
        return self.upstream + coding + self.downstream


# Real genes


def cut_out(name, record, location, table):
    """Return the gene with its exons joined, and with the record's own bases around it."""
    before = str(record.seq[max(0, location.start - FLANK) : location.start]).upper()
    after = str(record.seq[location.end : location.end + FLANK]).upper()
    if location.strand == -1:
        before, after = reverse_complement(after), reverse_complement(before)
    return Gene(name, before, str(location.extract(record.seq)).upper(), after, table)


@cache
def example_genes():
    plasmid = SeqIO.read(ROOT / "data/hbb_plasmid.gb", "genbank")
    genome = SeqIO.read(ROOT / "data/mt_human.fa", "fasta")
    genes = {"HBB": cut_out("HBB", plasmid, plasmid.features[0].location, table=1)}
    for name, (first, last, strand) in MITOCHONDRIAL.items():
        genes[name] = cut_out(name, genome, SimpleLocation(first - 1, last, strand), table=2)
    return genes


def emboss_genes(file_name):
    """Return the whole genes of 150 to 1,500 bases in one of EMBOSS's test files."""
    genes = {}
    for record in SeqIO.parse(EMBOSS / file_name, "embl"):
        for feature in record.features:
            if feature.type != "CDS" or any(part.ref for part in feature.location.parts):
                continue
            table = int(feature.qualifiers.get("transl_table", [1])[0])
            gene = cut_out(f"cds{len(genes)}", record, feature.location, table)
            if 150 <= len(gene.coding) <= 1500 and is_whole(gene):
                genes.setdefault(gene.coding, gene)
    return list(genes.values())


def is_whole(gene):
    try:
        translate(gene.coding, gene.table, cds=True)
    except TranslationError:
        return False
    has_flanks = len(gene.upstream) == len(gene.downstream) == FLANK
    return has_flanks and set(gene.with_flanks(gene.coding)) <= set("ACGT")


# Targets


def fused(rng, gene):
    """Return the gene behind a His tag and a linker, marked up as plasmid editors do it."""
    tag = "CATCACCATCACCATCAC"
    lead = "ATG" + rng.choice(["", "GGCAGCAGC"])
    linker = "".join(rng.choices(["GGA", "GGT", "GGC", "TCC", "TCA", "AGC"], k=rng.randint(1, 12)))
    # The second CDS may keep its own start codon, its own stop codon, both or neither.
    domain = gene.coding[rng.choice([0, 3]) : rng.choice([-3, None])]
    tail = "" if gene.coding.endswith(domain) else rng.choice(["TAA", "CTCGAGTAA"])
    tag_start, domain_start = len(lead) // 3, len(lead + tag + linker) // 3
    members = (
        ("6xHis", range(tag_start, tag_start + len(tag) // 3)),
        (gene.name, range(domain_start, domain_start + len(domain) // 3)),
    )
    return gene._replace(
        name=f"6xHis+{gene.name}",
        upstream=gene.upstream[:-3] + "TAA",  # so that no earlier start codon is in the frame
        coding=lead + tag + linker + domain + tail,
        members=members,
    )


def write_target(gene, strand, origin):
    """Write the gene's map. It is linear if `origin` is None, and else a circle opened there."""
    bases = gene.with_flanks(gene.coding)
    length, shift = len(bases), origin or 0
    bases = rotated(bases if strand == 1 else reverse_complement(bases), shift)
    topology = "linear" if origin is None else "circular"
    record = SeqRecord(
        Seq(bases), "map", annotations={"molecule_type": "DNA", "topology": topology}
    )
    for name, codons in gene.members or [(gene.name, range(len(gene.protein)))]:
        start, size = len(gene.upstream) + 3 * codons.start, 3 * len(codons)
        start = ((start if strand == 1 else length - start - size) - shift) % length
        location = SimpleLocation(start, min(start + size, length), strand)
        if start + size > length:
            wrapped = SimpleLocation(0, start + size - length, strand)
            location = location + wrapped if strand == 1 else wrapped + location
        qualifiers = {
            "label": [name],
            "transl_table": [gene.table],
            "translation": [gene.protein[codons.start : codons.stop].rstrip("*")],
        }
        record.features.append(SeqFeature(location, type="CDS", qualifiers=qualifiers))
    SeqIO.write(record, "target.gb", "genbank")


def rotated(bases, origin):
    return bases[origin:] + bases[:origin]


# Edits. Each function returns the gene's coding sequence after one random edit of its kind.


def spliced(bases, position, removed, inserted=""):
    return bases[:position] + inserted + bases[position + removed :]


def random_bases(rng, count):
    return "".join(rng.choices("ACGT", k=count))


def sense_codons(rng, gene, count):
    return "".join(rng.choices(sorted(unambiguous_dna_by_id[gene.table].forward_table), k=count))


def stop_codon(rng, gene):
    return rng.choice(unambiguous_dna_by_id[gene.table].stop_codons)


def inner_codon(rng, gene, room=0):
    """Return the position of a codon that is far from both ends, with `room` codons after it."""
    return 3 * rng.randint(MARGIN, len(gene.coding) // 3 - MARGIN - room)


def substituted(rng, bases, position):
    return spliced(bases, position, 1, rng.choice("ACGT".replace(bases[position], "")))


def with_indel(rng, bases, position, size):
    """A negative size is a deletion."""
    return spliced(bases, position, max(0, -size), random_bases(rng, max(0, size)))


def substitutions(rng, gene):
    coding = gene.coding
    for _ in range(rng.randint(1, 6)):
        coding = substituted(rng, coding, rng.randrange(3, len(coding) - 3))
    return coding


def replaced_codons(rng, gene):
    removed = rng.randint(1, min(40, len(gene.coding) // 3 - 2 * MARGIN))
    inserted = sense_codons(rng, gene, rng.choice([removed, rng.randint(1, 40)]))
    return spliced(gene.coding, inner_codon(rng, gene, removed), 3 * removed, inserted)


def in_frame_indel(rng, gene):
    position = inner_codon(rng, gene, room=11) + rng.randrange(3)
    return with_indel(rng, gene.coding, position, rng.choice([-3, 3]) * rng.randint(1, 10))


def frameshift(rng, gene):
    position = inner_codon(rng, gene, room=4) + rng.randrange(3)
    return with_indel(rng, gene.coding, position, rng.choice([-7, -4, -2, -1, 1, 2, 4, 5]))


def compensating_indels(rng, gene):
    first = inner_codon(rng, gene, room=30) + rng.randrange(3)
    size = rng.choice([-4, -2, -1, 1, 2, 4])
    second = first + rng.randint(5, 75)
    coding = with_indel(rng, gene.coding, second, rng.choice([-3, 0, 0, 3]) - size)
    return with_indel(rng, coding, first, size)


def several_edits(rng, gene):
    coding = rng.choice([replaced_codons, in_frame_indel, frameshift])(rng, gene)
    for _ in range(3):
        coding = substituted(rng, coding, rng.randrange(3 * MARGIN, len(coding) - 3 * MARGIN + 1))
    return coding


def edit_of_codon(rng, gene, codon):
    """Change a base of one codon, make it a stop, delete it, or put an indel before or in it."""
    coding, position = gene.coding, 3 * codon
    inside = position + rng.randint(1, 2)
    return rng.choice(
        [
            substituted(rng, coding, position + rng.randrange(3)),
            spliced(coding, position, 3, stop_codon(rng, gene)),
            spliced(coding, position, 3),
            spliced(coding, max(3, position), 0, sense_codons(rng, gene, rng.randint(1, 3))),
            with_indel(rng, coding, inside, rng.choice([-1, 1, 2])),
        ]
    )


def edit_at_start(rng, gene):
    return edit_of_codon(rng, gene, rng.choice([0, 0, 1]))


def edit_at_stop(rng, gene):
    if rng.random() < 0.2:
        return gene.coding[: -3 * rng.randint(2, 4)]
    return edit_of_codon(rng, gene, len(gene.coding) // 3 - rng.choice([1, 1, 2]))


def edit_at_linker(rng, gene):
    """Edit a codon of the linker or one next to it, or delete the linker with its neighbours."""
    (_, tag), (_, domain) = gene.members
    if rng.random() < 0.2:
        first, stop = tag.stop - rng.randint(0, 2), domain.start + rng.randint(0, 2)
        return spliced(gene.coding, 3 * first, 3 * (stop - first))
    return edit_of_codon(rng, gene, rng.randint(tag.stop - 1, domain.start))


EDITS = (
    substitutions,
    replaced_codons,
    in_frame_indel,
    frameshift,
    compensating_indels,
    several_edits,
    edit_at_start,
    edit_at_stop,
)


# The property

CHANGE = re.compile(
    r"(?P<name>.+):(?P<old>[A-Z*])?(?P<first>\d+)(?:_(?P<old_last>[A-Z*])?(?P<last>\d+))?"
    r"(?:(?P<kind>fs|delins|del|ins)(?P<inserted>[A-Z*]*)|(?P<new>[A-Z*=]))"
)


def applied(gene, listed):
    """Return the protein that the changes describe, and the residue at a frameshift, if any.

    The protein ends at its first stop or just before the frameshift. It has no `*` if the stop is
    lost.
    """
    protein = gene.protein
    residues = list(protein)
    inserted_before = [""] * (len(protein) + 1)
    spans = {gene.name: range(len(protein)), **dict(gene.members)}
    end, shifted = len(protein), None
    for text in [] if listed == "." else listed.split(","):
        change = CHANGE.fullmatch(text)
        assert change and change["name"] in spans, f"{text} is no change of this gene"
        assert shifted is None, f"{text} follows a frameshift"
        span = spans[change["name"]]
        first = span.start + int(change["first"]) - 1
        last = span.start + int(change["last"] or change["first"]) - 1
        assert change["old"] in (None, protein[first]), f"{text} names the wrong residue"
        assert change["old_last"] in (None, protein[last : last + 1]), f"{text} ends wrongly"
        if change["kind"] == "ins":
            assert last == first + 1, f"{text} is not between neighbours"
            inserted_before[last] += change["inserted"]
            continue
        holders = [name for name, codons in gene.members if first in codons and last in codons]
        assert [change["name"]] == (holders or [gene.name]), f"{text} has the wrong name"
        if change["kind"] == "fs":
            end, shifted = first, protein[first]
        elif change["new"] != "=":
            assert residues[first : last + 1] == list(protein[first : last + 1]), f"{text} overlaps"
            assert change["new"] != protein[first], f"{text} changes nothing"
            residues[first : last + 1] = [""] * (last + 1 - first)
            residues[first] = change["new"] or change["inserted"]
    whole = "".join(inserted_before[k] + residues[k] for k in range(end)) + inserted_before[end]
    return up_to_stop(whole), shifted


def up_to_stop(protein):
    return "".join(protein.partition("*")[:2])


def translated(gene, bases):
    """Translate up to the first stop. The gene's own start codon is M, whichever codon it is."""
    protein = translate(bases[: len(bases) // 3 * 3], gene.table)
    return up_to_stop("M" + protein[1:] if bases[:3] == gene.coding[:3] else protein)


def check(gene, coding, listed):
    """Raise AssertionError unless the listed changes describe the edited coding sequence."""
    if listed == "." and (gene.upstream + coding).endswith(gene.coding):
        return  # an indel at the start codon that could equally well lie before the gene
    start = gene.coding[:3]
    # An edit that ruins the start codon may form it anew with upstream bases, as in A|TGA.
    for borrowed in (gene.upstream[-1:], gene.upstream[-2:]):
        if not coding.startswith(start) and (borrowed + coding).startswith(start):
            with suppress(AssertionError):
                check_translation(gene, borrowed + coding, listed)
                return
    check_translation(gene, coding, listed)


def check_translation(gene, coding, listed):
    actual = translated(gene, coding + gene.downstream)
    described, shifted = applied(gene, listed)
    if shifted:
        keeps_stop = coding.endswith(gene.coding[-3:]) and 3 * len(actual) == len(coding)
        assert not keeps_stop, "a frameshift is listed, but the gene is read to its own stop"
        assert actual.startswith(described), "the residues before the frameshift are wrong"
        assert not actual.startswith(described + shifted), "the frameshift is listed too early"
    elif described.endswith("*"):
        assert described == actual, "the changes give another protein"
    else:
        assert actual.startswith(described), "the residues before the lost stop are wrong"
        assert actual != gene.protein, "a lost stop is listed, but the protein is the same"


def aligned(quick, queries, *, is_circular):
    return quick(
        f"global {write_fasta('queries.fa', queries)} target.gb --strand both --format tsv",
        "--columns=query,cigar,protein_changes",
        *(["--rotate"] if is_circular else []),
    ).rows


def failures(quick, gene, layout, strand, seed, rounds):
    """Align `rounds` mutants of each kind with the gene's map, and describe each wrong answer."""
    rng = random.Random(f"{gene.name} {layout} {strand} {seed}")
    edits = EDITS
    if "fusion" in layout:
        gene, edits = fused(rng, gene), (*EDITS, edit_at_linker, edit_at_linker)
    is_circular = "circular" in layout
    origin = rng.randrange(len(gene.with_flanks(gene.coding))) if is_circular else None
    write_target(gene, strand, origin)
    mutants = [(edit.__name__, edit(rng, gene)) for edit in edits * rounds]
    queries = []
    for _, coding in mutants:
        bases = gene.with_flanks(coding)
        bases = rotated(bases, rng.randrange(len(bases))) if is_circular else bases
        queries.append(rng.choice([bases, reverse_complement(bases)]))
    rows = aligned(quick, queries, is_circular=is_circular)
    found = []
    for (kind, coding), row in zip(mutants, rows, strict=True):
        try:
            check(gene, coding, row["protein_changes"])
            gaps_shift = any(int(size) % 3 for size in re.findall(r"(\d+)[ID]", row["cigar"]))
            # A gap of whole codons may still shift the frame, if it crosses an end of the gene.
            if not gaps_shift and kind not in ("edit_at_start", "edit_at_stop"):
                assert "fs" not in row["protein_changes"], "no gap can have shifted the frame"
        except AssertionError as error:
            reason = str(error).splitlines()[0]
            case = f"{gene.name}, {layout}, strand {strand}, seed {seed}, {row['query']}, {kind}"
            found.append(f"{case}: {row['protein_changes']}: {reason}")
    return found


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize(("name", "strand"), [("HBB", 1), ("ATP8", -1)])
def test_the_changes_give_the_querys_protein(quick, name, layout, strand):
    assert failures(quick, example_genes()[name], layout, strand, seed=0, rounds=4) == []


@pytest.mark.parametrize("strand", [1, -1])
@pytest.mark.parametrize("is_at_origin", [False, True])
@pytest.mark.parametrize("removed", [0, 9])
def test_a_circle_may_be_opened_anywhere_in_an_edit(quick, removed, is_at_origin, strand):
    gene, position = example_genes()["HBB"], 123
    coding = spliced(gene.coding, position, removed, "TGGAAACATTACGCC")
    edit = FLANK + position
    edit_on_map = edit if strand == 1 else len(gene.with_flanks(gene.coding)) - edit
    write_target(gene, strand, origin=edit_on_map if is_at_origin else 0)
    queries = [rotated(gene.with_flanks(coding), edit + offset) for offset in range(0, 17, 2)]
    for row in aligned(quick, queries, is_circular=True):
        check(gene, coding, row["protein_changes"])


@pytest.mark.slow
@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("name", ["HBB", *MITOCHONDRIAL])
def test_many_mutants_of_the_example_genes(quick, name, layout):
    for seed, strand in enumerate([1, -1], start=1):
        assert failures(quick, example_genes()[name], layout, strand, seed, rounds=6) == []


@pytest.mark.slow
@pytest.mark.parametrize("file_name", ["pro.dat", "inv.dat", "vrt.dat", "hum1.dat"])
def test_mutants_of_the_genes_in_embl_records(quick, file_name):
    if not EMBOSS.exists():
        pytest.skip("emboss-test is not installed")
    genes = emboss_genes(file_name)
    assert genes
    for gene, (strand, layout) in zip(genes, cycle(product([1, -1], LAYOUTS))):
        assert failures(quick, gene, layout, strand, seed=0, rounds=4) == []


@pytest.mark.parametrize(
    ("old", "new", "right", "wrong"),
    [
        ("CCTGAG", "CCTGTG", "HBB:E7V", [".", "HBB:E7=", "HBB:E8V", "HBB:K7V", "HBB:E7fs"]),
        ("CCTGAG", "CCTAG", "HBB:E7fs", [".", "HBB:P6fs", "HBB:E8fs", "HBB:7del"]),
        ("CCTGAG", "CCTTGGGAG", "HBB:6_7insW", [".", "HBB:7_8insW", "HBB:E7W"]),
        ("CACTAA", "CACCAA", "HBB:*148Q", [".", "HBB:*148K", "HBB:H147*"]),
    ],
)
def test_the_check_rejects_wrong_answers(old, new, right, wrong):
    gene = example_genes()["HBB"]
    coding = gene.coding.replace(old, new, 1)
    check(gene, coding, right)
    for listed in wrong:
        with pytest.raises(AssertionError):
            check(gene, coding, listed)

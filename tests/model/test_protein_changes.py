"""protein_changes: known answers, planted edits, and bcftools csq."""

import csv
import io
import pickle
import random
import re
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import pytest
from Bio import SeqIO
from Bio.Data.CodonTable import standard_dna_table
from Bio.Seq import Seq, reverse_complement, translate
from Bio.SeqFeature import Location, SeqFeature
from Bio.SeqRecord import SeqRecord
from command import require, write_fasta
from generators import sequence

import nwsw
from nwsw.model.proteins import changes as gene_changes
from nwsw.model.proteins.turns import turns_of

pytestmark = pytest.mark.filterwarnings(
    "ignore:t is circular", "ignore:Attempting to fix invalid location"
)

SENSE = sorted(standard_dna_table.forward_table)
#       M  K  W  D  L  H  F  P  C  Y  E  *
GENE = "ATGAAATGGGATCTGCATTTCCCGTGTTACGAATAA"
LEFT, RIGHT, INTRON = "CGCGTCTCGA", "ACCGTCGCTG", "GTCCACTTCTCAG"
COLUMN = "--format tsv --columns protein_changes --no-header"
CLONES = "data/hbb_clones.fa data/hbb_plasmid.gb --rotate"


def record(letters, *genes):
    """A gene is its location, or that and its qualifiers."""
    features = [
        SeqFeature(Location.fromstring(where, len(letters), True), "CDS", qualifiers=qualifiers)
        for where, qualifiers in ((one, {}) if isinstance(one, str) else one for one in genes)
    ]
    facts = {"molecule_type": "DNA", "topology": "circular"}
    return SeqRecord(Seq(letters), "t", "t", "", features=features, annotations=facts)


def changes(query, target, **options):
    options = {"mode": "global", "preset": "blastn"} | options
    return nwsw.align(query, target, **options).protein_changes


def on_both_strands(query, target):
    turned = target.reverse_complement(id=True, annotations=True)
    return {changes(query, target), changes(reverse_complement(query), turned)}


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("GAT", "GAT", "."),
        ("GGGATC", "GGGGTC", "S:D4G"),
        ("GGGATC", "GGCGTC", "S:D4R"),
        ("CTGCAT", "CTACAT", "S:L5="),
        ("TGGGATCTG", "TGAGATCCG", "S:W3*"),
        ("GATCTGCAT", "GAT", "S:5_6del"),
        ("CATTTC", "CAT", "S:7del"),
        ("GATCTGCAT", "GAGCAT", "S:D4E,S:5del"),
        ("GATCTG", "GATGAGCCAGAACTG", "S:4_5insEPE"),
        ("GATCTG", "GATGAGTAGGAACTG", "S:4_5insE*"),
        ("AAATGGGATCTGCATTTCCCGTGT", "AATGGGATCTGCATTTCCCGTGG", "S:K2fs"),
        ("CCCGTGT", "CCCCGTGT", "S:C9fs"),  # P at 8 is still P.
        ("GGGATCTGCAT", "GGGATCNGCAT", "S:L5X"),
        # The start and the stop
        ("ATGAAA", "ACGAAA", "S:M1T"),
        ("ATGAAA", "CTGAAA", "S:M1L"),
        ("CGAATGAAA", "CGAAGAAA", "S:M1fs"),
        ("CGAATGAAA", "CGATGAAA", "."),
        ("GAATAAACC", "GAACAAACC", "S:*12Q"),
        ("GAATAAACC", "GAATAGACC", "S:*12="),
        ("GAATAAACC", "GAATAACC", "."),
        ("GAATAAACC", "GAATAAAAACC", "."),
        ("GAATAAACC", "GAAAAACC", "S:*12fs"),
        ("CGCGTC", "CGAGTC", "."),
        ("CGAATGAAA", "CGAAAA", "S:M1del"),
        ("GAATAAACC", "GAAACC", "S:*12del"),
        ("TACGAATAAACC", "TACACC", "S:11_*12del"),
    ],
)
def test_known_answers(old, new, expected):
    target = record(LEFT + GENE + RIGHT, ("11..46", {"gene": ["S"]}))
    assert on_both_strands(str(target.seq).replace(old, new, 1), target) == {expected}


@pytest.mark.parametrize(
    ("old", "new", "expected", "is_noted"),
    [
        ("TCAGATC", "TCAGGTC", "D4G", False),  # The intron parts this codon.
        ("CCACTT", "CCTT", ".", False),
        ("CTCAGAT", "CTCAGGAT", "D4fs", False),  # whichever G is the new one
        ("GGGGTCC", "GGGGACC", ".", True),
        ("AATGGGGTCCA", "AATGCA", "W3fs", True),
    ],
)
def test_at_a_splice_junction(quick, old, new, expected, is_noted):
    target = record(LEFT + GENE[:10] + INTRON + GENE[10:] + RIGHT, "join(11..20,34..59)")
    query = str(target.seq).replace(old, new, 1)
    assert on_both_strands(query, target) == {expected}
    SeqIO.write(target, "t.gb", "genbank")
    assert ("splice site" in quick(f"global {query} t.gb --preset blastn {COLUMN}").err) == is_noted


def test_a_frame_that_is_restored_at_once_is_no_frameshift():
    query = GENE.replace("GATCTGCATTTC", "GAATCTGCATTC")
    assert changes(query, GENE, preset="edit") == "D4E,L5S,H6A"


def test_a_frame_that_is_restored_before_any_stop_is_no_frameshift():
    gene = "ATG" + "GCACTCGAT" * 6 + "TGGAAACGTTAA"
    query = gene[:6] + gene[7:54] + "G" + gene[54:]
    listed = changes(query, gene).split(",")
    assert applied(translate(gene), listed) == (translate(query), None)
    # The same indels, where the shifted frame has a stop codon between them
    gene, query = (bases.replace("CTCGATGCA", "CTCGTAACA", 2) for bases in (gene, query))
    assert changes(query, gene) == "L3fs"


@pytest.mark.parametrize(
    ("downstream", "query_end", "expected"),
    [("TGACCGTC", "GAA", "*12="), ("GCCGTCGC", "GAATA", "."), ("CCCGTCGC", "GAATA", "*12fs")],
)
def test_a_damaged_stop_codon_is_read_on_into_the_next_bases(downstream, query_end, expected):
    target = record(LEFT + GENE + downstream + RIGHT, "11..46")
    assert on_both_strands(LEFT + GENE[:-6] + query_end + downstream + RIGHT, target) == {expected}


def test_selenocysteine_is_no_stop():
    qualifiers = {"transl_except": ["(pos:7..9,aa:Sec)"]}
    gene = GENE.replace("TGG", "TGA")
    target = record(gene, ("1..36", qualifiers))
    assert changes(GENE.replace("TGG", "TAA"), target) == "U3*"
    assert changes(gene.replace("CAT", "CGT"), target) == "H6R"


@pytest.mark.parametrize(
    ("old", "new", "line", "verdict"),
    [
        ("GAATAAACC", "GAAACC", "gives S:*12del (stop lost)", "protein disrupted"),
        ("GAATAAACC", "GAACAAACC", "T44C gives S:*12Q (stop lost)", "protein disrupted"),
        ("CGAATGAAA", "CGAACGAAA", "T12C gives S:M1T (start lost)", "protein disrupted"),
        ("TGGGAT", "TGAGAT", "G19A gives S:W3*", "protein disrupted"),
        ("CCCGTGT", "CCCCGTGT", "gives S:C9fs", "protein disrupted"),
        ("GGGATC", "GGCGTC", "G20C, A21G gives S:D4R", "protein changed"),
        ("CATTTC", "CAT", "gives S:7del", "protein changed"),
        ("GAATAAACC", "GAATAGACC", "A46G gives S:*12=", "only synonymous"),
    ],
)
def test_the_views_give_each_change_once_with_its_consequence(quick, old, new, line, verdict):
    target = record(LEFT + GENE + RIGHT, ("11..46", {"gene": ["S"]}))
    SeqIO.write(target, "t.gb", "genbank")
    command = f"global {str(target.seq).replace(old, new, 1)} t.gb --preset blastn"
    for view in ("--differences", "--format summary"):
        text = quick(f"{command} {view}").text
        assert f"{line}\n" in text and text.count("gives") == 1
    quick(f"{command} --format summary -o map.svg")
    assert verdict in {element.text for element in ElementTree.parse("map.svg").iter()}


def test_queries_with_one_cigar_keep_their_own_changes(quick):
    queries = [GENE.replace("GATCTG", f"G{base}TCTG") for base in "GCG"]
    command = f"global {write_fasta('q.fa', queries)} {GENE}"
    assert quick(f"{command} {COLUMN}").text.split() == ["D4G", "D4A", "D4G"]
    summary = quick(f"{command} --format summary").text
    assert re.findall(r"gives (\S+)", summary) == ["D4G", "D4A", "D4G"]


def test_remembered_substitutions_hold_for_other_reads_and_no_other_target():
    """Each substitution is translated once, but a codon may be spliced or partly unaligned."""
    rng = random.Random(1)
    letters = LEFT + GENE[:16] + INTRON + GENE[16:] + RIGHT
    target = record(letters, "join(11..26,40..59)")
    for _ in range(200):
        start, stop = rng.randrange(30), rng.randrange(40, len(letters))
        read = list(letters[start:stop])
        for position in rng.sample(range(len(read)), 2):
            read[position] = rng.choice("ACGT")
        found = nwsw.align("".join(read), target, "global", preset="blastn", free_ends="target")
        genes = gene_changes._target_genes(found._traced)
        for turn in turns_of(found._traced):
            assert genes.changes_in(turn) == genes._translated_changes(turn), (start, read)
    query = GENE.replace("GAT", "GGT")
    assert changes(query, record(GENE, ("1..36", {"gene": ["A"]}))) == "A:D4G"
    assert changes(query, record(GENE, ("1..36", {"gene": ["B"]}))) == "B:D4G"


def test_overlapping_genes_with_their_own_frames_and_codes():
    genes = [
        ("1..36", {"gene": ["a, b"]}),
        ("2..36", {"label": ["c"], "codon_start": ["3"], "transl_table": ["2"]}),
        ("complement(1..36)", {"product": "d"}),
    ]
    query, target = GENE.replace("TGGGAT", "TGAGAT"), record(GENE, *genes)
    assert changes(query, target) == "a; b:W3*,c:W2=,d:P10S"
    assert changes(query, target, genetic_code=2) == "a; b:W3=,c:W2=,d:P10S"


def test_another_start_is_m_only_where_the_gene_begins():
    letters, options = "GTG" + GENE[3:], {"genetic_code": 11}
    assert changes(GENE, record(letters, "1..36"), **options) == "M1="
    assert changes("GTA" + GENE[3:], record(letters, "1..36"), **options) == "M1V"
    assert changes(GENE, record(letters, "<1..36"), **options) == "V1M"


def test_a_codon_that_is_not_wholly_known_is_not_listed():
    query = GENE.replace("GATCTG", "GGTCTG")
    assert changes(query, GENE) == "D4G"
    assert changes(query[10:], GENE, free_ends="target") == "."
    assert changes(query.replace("GGTC", "GGNC"), GENE, missing=True) == "."


def test_only_dna_has_them(quick):
    assert not hasattr(nwsw.align("MKWEL", "MKWEL"), "protein_changes")
    quick(f"local MKWEL MKWEL {COLUMN}").fails(2, "DNA against DNA")


def test_features_are_read_only_when_asked_for_and_survive_a_pickle():
    target = record(GENE, ("1..36", {"codon_start": ["9"]}), "1..36")
    found = pickle.loads(
        pickle.dumps(nwsw.align(GENE.replace("GAT", "GGT"), target, preset="blastn"))
    )
    with pytest.warns(UserWarning, match="codon_start"):
        assert found.protein_changes == "D4G"


def test_a_target_with_features_but_no_gene_is_noted(quick):
    target = record(GENE, "1..36")
    target.features[0].type = "promoter"
    SeqIO.write(target, "t.gb", "genbank")
    outcome = quick(f"global {GENE.replace('GAT', 'GGT')} t.gb {COLUMN}")
    assert outcome.text == ".\n" and "no CDS" in outcome.err


@pytest.mark.parametrize(
    ("turn", "strand"), [(str, ""), (reverse_complement, " on the minus strand")]
)
def test_a_region_is_the_gene_if_the_only_feature_is_source(quick, turn, strand):
    target = record(LEFT + turn(GENE) + RIGHT, "1..56")
    target.features[0].type = "source"
    SeqIO.write(target, "t.gb", "genbank")
    command = f"global {turn(GENE.replace('GAT', 'GGT'))} t.gb:11-46"
    outcome = quick(f"{command} {COLUMN}")
    assert outcome.text == "D4G\n" and "no CDS" not in outcome.err
    assert f"if 11-46 of the target is one gene{strand}:" in quick(f"{command} --differences").text


def applied(protein, listed):
    """The changed protein up to its stop, or up to a frameshift; and the residue that shifts."""
    residues = ["", *protein]
    for change in listed:
        if found := re.fullmatch(r"(\d+)_?(\d*)del", change):
            for number in range(int(found[1]), int(found[2] or found[1]) + 1):
                residues[number] = ""
        elif found := re.fullmatch(r"(\d+)_\d+ins(.+)", change):
            residues[int(found[1])] += found[2]
        else:
            old, number, new = re.fullmatch(r"(\D)(\d+)(\D+)", change).groups()
            assert protein[int(number) - 1] == old
            if new == "fs":
                return "".join(residues[: int(number)]), old
            residues[int(number)] = old if new == "=" else new
    return "".join("".join(residues).partition("*")[:2]), None


def mutated(rng, exon):
    """Its ends are left alone, so that what the query's gene is cannot be in doubt."""
    middle = list(exon[12:-12])
    for _ in range(rng.randint(0, 3)):
        at, size = rng.randrange(len(middle)), rng.choice([3, 3, 3, 6, 9, 1, 2])
        middle[at : at + rng.choice([0, size])] = rng.choice(["", sequence(rng, size)])
    return exon[:12] + "".join(middle) + exon[-12:]


@pytest.mark.parametrize("seed", range(6))
def test_the_changes_turn_the_targets_protein_into_the_querys(seed):
    rng, kinds = random.Random(seed), set()
    for _ in range(60):
        gene = "ATG" + "".join(rng.choices(SENSE, k=70)) + "TAA"
        cut, intron = rng.randint(60, 150), f"GT{sequence(rng, 30)}AG"
        left, right = sequence(rng, 20), sequence(rng, 20)
        exons = mutated(rng, gene[:cut]), mutated(rng, gene[cut:])
        query = left + intron.join(exons) + right
        letters = left + gene[:cut] + intron + gene[cut:] + right
        turn, size = rng.randrange(len(letters)), len(letters)
        ends = (21, 20 + cut, 55 + cut, size - 20)
        where = "join({}..{},{}..{})".format(*((end - turn - 1) % size + 1 for end in ends))
        target = record(letters[turn:] + letters[:turn], where)
        if rng.random() < 0.5:
            target = target.reverse_complement(id=True)
        turn = rng.randrange(len(query))
        listed = changes(query[turn:] + query[:turn], target, rotate=True, strand="both")

        ours, shifted = applied(translate(gene), listed.split(",") if listed != "." else [])
        read_on = "".join(exons) + right
        true = "".join(translate(read_on[: len(read_on) // 3 * 3]).partition("*")[:2])
        if shifted:
            assert true.startswith(ours) and true[len(ours)] != shifted, listed
        else:
            assert ours == true, listed
        kinds |= set(re.findall(r"fs|del|ins|=|\*", listed))
    assert kinds >= {"fs", "del", "ins"}


def test_a_genes_name_is_quoted(quick):
    name = '=a"b\\é'
    SeqIO.write(record(GENE, ("1..36", {"gene": name})), "t.gb", "genbank")
    command = f"global {GENE.replace('GATCTG', 'GGTCTA')} t.gb --columns protein_changes --format"
    expected = f"{name}:D4G,{name}:L5="
    assert quick(f"{command} jsonl").json == [{"protein_changes": expected}]
    assert list(csv.reader(io.StringIO(quick(f"{command} csv").text)))[1] == [f"'{expected}"]


def test_each_change_stands_beside_its_difference_and_in_the_map(quick):
    text = quick(f"global {CLONES} --differences").text
    assert "Protein     A111T gives HBB:E7V\n" in text
    assert "Protein     C100T gives HBB:H3=\n" in text
    assert "one gene" in quick(f"global {GENE.replace('GAT', 'GGT')} {GENE} --differences").text
    assert quick(f"global {CLONES} --format summary -o map.svg").status == 0
    texts = {element.text for element in ElementTree.parse("map.svg").iter()}
    words = {word for text in texts if text for word in re.split("[ ,]", text)}
    assert {"HBB:H3=", "HBB:E7V", "HBB:Q40*", "HBB:F42fs"} <= words


REAL = Path("/usr/share/EMBOSS/test/embl/hum1.dat")


def as_gff(features):
    for number, feature in enumerate(features):
        strand = "-" if feature.location.strand < 0 else "+"
        coding = "biotype=protein_coding"
        rows = [
            ("gene", feature.location, ".", f"ID=gene:g{number};Name=g{number};{coding}"),
            (
                "mRNA",
                feature.location,
                ".",
                f"ID=transcript:t{number};Parent=gene:g{number};{coding}",
            ),
        ]
        before = 0
        for part in feature.location.parts:
            rows.append(("CDS", part, -before % 3, f"Parent=transcript:t{number}"))
            before += len(part)
        for kind, where, phase, more in rows:
            yield f"t\t.\t{kind}\t{where.start + 1}\t{where.end}\t.\t{strand}\t{phase}\t{more}\n"


def test_bcftools_csq_agrees_on_a_real_record(quick):
    """ENA's AF129756: 185 kb of the human MHC, with spliced genes on both strands."""
    require("bcftools")
    if not REAL.exists():
        pytest.skip("emboss-test is not installed")
    real = SeqIO.index(str(REAL), "embl")["AF129756.1"]
    letters, rng = str(real.seq), random.Random(1)
    genes = [
        one
        for one in real.features
        if one.type == "CDS"
        and re.fullmatch(r"M[^*]+\*", translate(str(one.extract(letters))[: len(one) // 3 * 3]))
    ]
    for number, gene in enumerate(genes):
        gene.qualifiers = {"gene": f"g{number}"}
    target = record(letters)
    target.features = genes
    SeqIO.write(target, "t.gb", "genbank")
    write_fasta("t.fa", {"t": letters})
    Path("t.gff").write_text("".join(as_gff(genes)))

    exons = [part for gene in genes for part in gene.location.parts if len(part) > 60]
    queries = []
    for part in rng.choices(exons, k=400):
        at = rng.randrange(part.start + 20, part.end - 25)
        other = rng.choice("ACGT".replace(letters[at], ""))
        lost, new = rng.choice([*[(1, other)] * 5, (1, ""), (3, ""), (0, "CAT"), (0, "GA")])
        queries.append(letters[at - 70 : at] + new + letters[at + lost : at + 70])
    write_fasta("q.fa", queries)
    command = "global q.fa t.gb --free-ends target --preset blastn --format"
    ours = quick(f"{command} tsv --columns query,protein_changes").rows
    Path("q.vcf").write_text(quick(f"{command} vcf").text)
    lines = subprocess.check_output(
        "bcftools sort q.vcf | bcftools csq --local-csq -f t.fa -g t.gff "
        "| bcftools query -f '%QUERY %BCSQ\\n'",
        shell=True,
        text=True,
    ).splitlines()
    theirs = dict(map(str.split, lines))

    kinds = set()
    for row in ours:
        for consequence in theirs[row["query"]].split(","):
            kind, name, _, _, *more = consequence.split("|")
            if not more:  # an intron of another gene
                continue
            listed = re.findall(rf"\b{name}:([^,]+)", row["protein_changes"])
            protein = translate(str(genes[int(name[1:])].extract(letters)))
            changed, shifted = applied(protein, listed)
            assert bool(shifted) == ("frameshift" in kind), (row, consequence)
            if not shifted:
                first, old, new = re.fullmatch(r"(\d+)([^>]+)(?:>\d+(.+))?", more[1]).groups()
                at = int(first) - 1
                true = protein[:at] + (new or old) + protein[at + len(old) :]
                assert listed and changed == "".join(true.partition("*")[:2]), (row, consequence)
            kinds |= set(kind.split("&"))
    assert kinds >= {"synonymous", "missense", "stop_gained", "frameshift"}
    assert kinds >= {"inframe_deletion", "inframe_insertion"}

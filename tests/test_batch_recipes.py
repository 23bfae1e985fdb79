"""The recipes of docs/batch-recipes.md, run from the page and checked by other tools.

tests/test_docs.py runs the page's shell commands on the example data. The checks here put larger
real data under the same file names, so the commands need no change.
"""

import csv
import doctest
import re
import subprocess
from itertools import combinations
from pathlib import Path

import pytest
from Bio import Align, SeqIO
from Bio.Phylo.TreeConstruction import DistanceMatrix, DistanceTreeConstructor
from command import ROOT, require, write_fasta

PAGE = (ROOT / "docs/batch-recipes.md").read_text(encoding="utf-8")
SECTIONS = re.split(r"(?m)^## ", PAGE)[1:]
PRESENCE, RECIPROCAL, TREE, DATA_FRAME = SECTIONS
EMBOSS = Path("/usr/share/EMBOSS/test")
GLOBINS = EMBOSS / "data/hmm/globins630.fa"


def run_shell(section):
    """Run the section's commands, and return their notes."""
    commands = re.findall(r"(?m)^\$ ((?:.*\\\n)*.*)", section)
    done = subprocess.run(["bash", "-ec", "\n".join(commands)], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stderr.splitlines()


def python_examples(section):
    for package in ("pandas", "scipy"):
        if package in section:
            pytest.importorskip(package)
    text = "\n".join(re.findall(r"(?ms)^```pycon\n(.*?)^```", section))
    return doctest.DocTestParser().get_doctest(text, {}, "recipe", "batch-recipes.md", 0)


def run_python(section):
    """Run the section's Python, whatever it prints, and return its variables."""
    variables = {}
    for example in python_examples(section).examples:
        exec(example.source, variables)
    return variables


@pytest.mark.slow
@pytest.mark.filterwarnings("error::UserWarning")
@pytest.mark.parametrize(
    "section", [PRESENCE, TREE, DATA_FRAME], ids=["presence", "tree", "data frame"]
)
def test_the_python_prints_what_the_page_shows(section):
    examples = python_examples(section)
    assert run_shell(section) == []
    failed, tried = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE).run(examples)
    assert tried and not failed


@pytest.fixture
def empty_data_folder():
    if not EMBOSS.exists():
        pytest.skip("emboss-test is not installed")
    Path("data").unlink()
    for folder in ("data/assemblies", "data/proteomes"):
        Path(folder).mkdir(parents=True)


def swiss_prot():
    return {entry.name: str(entry.seq) for entry in SeqIO.parse(EMBOSS / "swiss/seq.dat", "swiss")}


def globins(name_pattern):
    return {
        record.id: str(record.seq).upper()
        for record in SeqIO.parse(GLOBINS, "fasta")
        if re.fullmatch(name_pattern, record.id)
    }


def read_tsv(name):
    return list(csv.DictReader(Path(name).read_text().splitlines(), delimiter="\t"))


def blastp_aligner():
    return Align.PairwiseAligner("blastp", mode="local")


def blastn_identities(genes, assembly):
    """The highest identity of each gene that blastn finds within the recipe's limits."""
    command = ["blastn", "-task", "blastn", "-dust", "no", "-query", genes, "-subject", assembly]
    command += ["-outfmt", "6 qseqid pident qstart qend qlen"]
    best = {}
    for line in subprocess.check_output(command, text=True).splitlines():
        gene, *numbers = line.split()
        identity, start, end, length = map(float, numbers)
        if identity >= 90 and end - start + 1 >= 0.8 * length:
            best[gene] = max(identity, best.get(gene, 0))
    return best


@pytest.mark.slow
@pytest.mark.usefixtures("empty_data_folder")
def test_the_presence_table_is_blastns():
    require("blastn")
    divisions = {
        name: [
            entry for entry in SeqIO.parse(EMBOSS / f"embl/{name}.dat", "embl") if len(entry) < 8000
        ]
        for name in ("hum1", "pro", "rod", "sts", "vrt")
    }
    genes = {
        f"{entry.name}_{feature.location.start}": feature.extract(entry.seq)
        for entries in divisions.values()
        for entry in entries
        for feature in entry.features
        if feature.type == "CDS" and not any(part.ref for part in feature.location.parts)
    }
    write_fasta("data/genes.fa", genes)
    assemblies = {entry.name: [entry] for entry in divisions.pop("pro")} | divisions
    for name, entries in assemblies.items():
        # Every other contig is turned round, so that both strands have genes.
        contigs = {
            entry.name: entry.seq.reverse_complement() if index % 2 else entry.seq
            for index, entry in enumerate(entries)
        }
        write_fasta(f"data/assemblies/{name}.fa", contigs)

    assert run_shell(PRESENCE) == []
    presence = run_python(PRESENCE)["presence"]

    assert presence.shape == (len(genes), len(assemblies))
    for name in assemblies:
        expected = dict.fromkeys(genes, 0)
        expected |= blastn_identities("data/genes.fa", f"data/assemblies/{name}.fa")
        assert presence[f"{name}.fa"].to_dict() == pytest.approx(expected, abs=0.01), name
    assert {0, 1, 2} <= set((presence > 0).sum(axis="columns"))
    assert not presence["sts.fa"].any()


@pytest.mark.slow
@pytest.mark.usefixtures("empty_data_folder")
def test_reciprocal_best_hits_are_those_of_biopythons_full_sweep(quick):
    proteins = {name: letters for name, letters in swiss_prot().items() if len(letters) < 400}
    first = globins(r".*_(HUMAN|MOUSE|CHICK)") | dict(list(proteins.items())[::2])
    second = globins(r".*_(BOVIN|RABIT|XENLA)") | dict(list(proteins.items())[1::2])
    files = (
        write_fasta("data/proteomes/human.fa", first),
        write_fasta("data/proteomes/orangutan.fa", second),
    )
    aligner = blastp_aligner()
    scores = {(a, b): aligner.score(first[a], second[b]) for a in first for b in second}
    best_in_second = {a: max(second, key=lambda b: scores[a, b]) for a in first}
    best_in_first = {b: max(first, key=lambda a: scores[a, b]) for b in second}
    mutual = {(a, b) for a, b in best_in_second.items() if best_in_first[b] == a}

    # Biopython has no E-values, so they come from a run with no filter.
    def significant(queries, targets):
        options = "--preset blastp --format tsv --columns query,target,evalue"
        rows = quick(f"local {queries} {targets} {options}").rows
        return {(row["query"], row["target"]) for row in rows if float(row["evalue"]) <= 1e-5}

    expected = mutual & significant(*files) & {(a, b) for b, a in significant(*files[::-1])}

    assert all("no alignment passes the filters" in note for note in run_shell(RECIPROCAL))

    assert {(row["query"], row["target"]) for row in read_tsv("reciprocal.tsv")} == expected
    assert 10 < len(expected) < len(mutual) < len(read_tsv("forward.tsv"))


@pytest.mark.slow
@pytest.mark.usefixtures("empty_data_folder")
def test_trees_of_globins_have_the_three_families():
    proteins = globins(r"(HBA|HBB|MYG)_(HUMAN|MOUSE|HORSE|BOVIN|PIG|RABIT|CANFA|SHEEP|CHICK)")
    families = {
        frozenset(name for name in proteins if name.startswith(family))
        for family in ("HBA", "HBB", "MYG")
    }
    assert min(map(len, families)) >= 5
    write_fasta("data/opsins.fa", proteins)

    assert run_shell(TREE) == []
    variables = run_python(TREE)

    distances, names = variables["distances"], list(proteins)
    aligner = Align.PairwiseAligner(open_gap_score=-10, extend_gap_score=-0.5, end_gap_score=0)
    aligner.substitution_matrix = Align.substitution_matrices.load("BLOSUM62")
    for a, b in combinations(names, 2):
        optima = aligner.align(proteins[a], proteins[b])
        possible = [1 - optimum.counts().identities / optimum.length for optimum in optima]
        assert any(abs(distances.loc[a, b] - one) < 1e-6 for one in possible), (a, b)
    clusters = {frozenset(distances.index[node.pre_order()]) for node in variables["nodes"]}
    assert families <= clusters
    triangle = [row[: index + 1] for index, row in enumerate(distances.to_numpy().tolist())]
    tree = DistanceTreeConstructor().upgma(DistanceMatrix(names, triangle))
    assert families <= {
        frozenset(leaf.name for leaf in clade.get_terminals()) for clade in tree.find_clades()
    }


@pytest.mark.slow
@pytest.mark.usefixtures("empty_data_folder")
def test_the_data_frame_is_the_tsv_and_positions_are_biopythons(quick):
    pandas = pytest.importorskip("pandas")
    alpha, betas = swiss_prot()["HBA_HUMAN"], globins(r"HBB_.*")
    query = write_fasta("data/hba_human.fa", {"alpha": alpha})
    targets = write_fasta("data/hbb_variants.fa", betas)

    variables = run_python(DATA_FRAME)

    assert quick(f"local {query} {targets} --preset blastp --format tsv -o all.tsv").status == 0
    pandas.testing.assert_frame_equal(variables["frame"], pandas.read_csv("all.tsv", sep="\t"))
    assert len(variables["found"]) == len(betas) > 100
    aligner = blastp_aligner()
    for alignment, beta in zip(variables["found"], betas.values(), strict=True):
        positions = variables["target_positions"](alignment)
        assert positions in [
            {
                start + step + 1: beta_start + step + 1
                for (start, end), (beta_start, _) in zip(*optimum.aligned, strict=True)
                for step in range(end - start)
            }
            for optimum in aligner.align(alpha, beta)
        ]
        assert beta[positions[88] - 1] == "H"

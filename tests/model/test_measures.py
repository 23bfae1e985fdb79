"""How alike two sequences are, what differs, and whether a hit means anything."""

import io
import pickle
import re
import subprocess
from pathlib import Path

import pytest
from Bio import SearchIO, SeqIO
from command import GLOBINS, UNIT, require, write_fasta

import nwsw
from nwsw.scoring.alphabet import reverse_complement
from nwsw.scoring.blast_parameters import BY_MATCH_AND_MISMATCH, BY_MATRIX, UNGAPPED

UNRELATED = "MKWVTEHLYQRDPSFNACGIMKWVTEHLYQRDPSFNACGW WGGSGGSPPPGGSGGSPPPGGSGGSPPP --preset needle"
READS = "data/reads.fq data/mt_human.fa --preset blastn --strand both"


def test_one_letter_of_overlap_is_put_right_at_a_glance(quick):
    text = quick(f"global {UNRELATED}").text
    assert "Identity    1/1 (100.0%)  |\n            1/67   (1.5%)  as needle counts" in text
    assert "Coverage    2.5% of the query, 3.6% of the target" in text
    assert "Coverage" not in quick(f"global {GLOBINS}").text


@pytest.mark.parametrize(
    ("of", "identity"),
    [
        ("alignment", "100.00"),
        ("whole", "1.49"),
        ("shorter", "3.57"),
        ("query", "2.50"),
        ("target", "3.57"),
    ],
)
def test_identity_of_holds_everywhere_in_the_run(quick, of, identity):
    command = f"global {UNRELATED} --identity-of {of}"
    assert quick(f"{command} --format tsv").columns("identity") == [identity]
    assert quick(f"{command} --format matrix").text == f"query\tseq2\nseq1\t{identity}\n"
    assert re.search(rf"Identity .*\({float(identity):.1f}%\)", quick(command).text)
    assert len(quick(f"{command} --format tsv --min-identity 3").rows) == (float(identity) > 3)
    found = nwsw.align(*UNRELATED.split()[:2], "global", preset="needle", identity_of=of)
    assert found.identity == float(identity)


@pytest.mark.filterwarnings("ignore:.*passes min_coverage")
def test_coverage_is_of_the_shorter_sequence(quick):
    assert quick(f"global {UNRELATED} --format tsv --min-coverage 50").rows == []
    for pair in "ACGT TTACGATT", "TTACGATT ACGT":
        kept = [
            len(quick(f"local {pair} {UNIT} --format tsv --min-coverage {p}").rows)
            for p in (75, 76)
        ]
        assert kept == [1, 0]
    best = nwsw.align_many("AAAACCGG", ["TAAAAAAT", "CGG"], min_coverage=100, top=1, match=1)
    assert [found.target for found in best] == ["target2"]


@pytest.mark.parametrize(
    ("options", "is_noted"),
    [
        ("local", True),
        ("global --free-ends target", True),
        ("global", False),
        ("local --min-coverage 1", False),
        ("local --identity-of alignment", False),
    ],
)
def test_min_identity_of_a_part_gets_a_note(quick, options, is_noted):
    assert ("--min-coverage" in quick(f"{options} ACGT ACGT --min-identity 90").err) == is_noted


@pytest.mark.parametrize(
    ("pair", "differences"),
    [
        ("ACGTTCAGTCAT ACGATCAGGGTCAT", "A4T,8_9del"),
        ("ACGTCAGT ACGTACAGT", "5del"),
        ("GGACGTCCATTGA ACGTCATTGA", "0_1insGG,4_5insC"),
        ("ACGU ACGT", "."),
    ],
)
def test_differences(quick, pair, differences):
    command = (
        f"global {pair} --match 2 --mismatch -3 --gap-open 4 --gap-extend 1 --columns differences"
    )
    assert quick(f"{command} --format tsv --no-header").text == f"{differences}\n"
    assert quick(f"{command} --format csv --no-header").text == f'"{differences}"\n'


def test_one_change_in_a_genome_takes_a_few_lines(quick):
    genome = str(SeqIO.read("data/mt_human.fa", "fasta").seq).upper()
    write_fasta("changed.fa", [genome[:4999] + "G" + genome[5000:]])
    text = quick("global changed.fa data/mt_human.fa --differences").text
    assert f"Differences {genome[4999]}5000G\n" in text
    assert text.count("\n") < 18 and text.count("\nMT_human ") == 1
    quick("global A A --differences --format tsv").fails(2, "the column differences")


def test_a_close_alignment_has_its_differences_coloured(quick):
    def coloured(pair):
        rows = quick(f"global {pair} --color always").text.split("\n\n")[1]
        return re.findall(r"\x1b\[[\d;]*48;5;\d+m(\w+)", rows)

    assert coloured("ACGTACGTAC ACGTTCGTAC") == ["A", "T"]
    assert coloured("ACGTACGTA ACGTTCGTA") == ["ACGT", "CGTA"] * 2


def test_the_haemoglobins_as_blast_gives_them(quick):
    text = quick(f"local {GLOBINS} --preset blastp --format blast").text
    assert text == "HBA_HUMAN\tHBB_HUMAN\t42.069\t145\t76\t2\t3\t141\t4\t146\t7.67e-31\t114\n"


def test_biopython_reads_blast_back_with_its_strands(quick):
    text = quick(f"local {READS} --format blast").text
    hits = [result[0][0] for result in SearchIO.parse(io.StringIO(text), "blast-tab")]
    assert [(hit.query_id, hit.hit_start, hit.hit_end) for hit in hits[:2]] == [
        ("exact", 1000, 1060),
        ("reversed", 5200, 5260),
    ]
    assert text.splitlines()[1].split("\t")[6:10] == ["1", "60", "5260", "5201"]
    assert quick("local AAAA CCCC --preset blastn --format blast").text == ""


def real_blast(*words):
    command = [*map(str, words), "-outfmt", "6 score bitscore", "-max_hsps", "1"]
    return subprocess.check_output(command, text=True).split()


def our_blast(quick, inputs, pairs, opening, extend):
    command = f"local {inputs} {pairs} --gap-open {opening} --gap-extend {extend} --gap-style blast"
    (score,) = quick(f"{command} --format tsv").columns("score")
    return [score, quick(f"{command} --format blast").text.split()[-1]]


@pytest.mark.parametrize("matrix", BY_MATRIX)
@pytest.mark.slow
def test_bits_are_blastps(quick, matrix):
    require("blastp")
    write_fasta("a.fa", ["MKWVTEHLYQRDPSFNACGI"])
    for opening, extend, _, _ in BY_MATRIX[matrix]:
        theirs = real_blast(
            *("blastp", "-query", "a.fa", "-subject", "a.fa", "-comp_based_stats", 0),
            *("-matrix", matrix, "-gapopen", opening, "-gapextend", extend),
        )
        assert our_blast(quick, "a.fa a.fa", f"--matrix {matrix}", opening, extend) == theirs


@pytest.mark.parametrize(("match", "mismatch"), BY_MATCH_AND_MISMATCH)
@pytest.mark.slow
def test_bits_are_blastns(quick, match, mismatch):
    require("blastn")
    write_fasta("a.fa", ["GACAATTACATAACATACACGTCAGCACGAAACTGGCTTA"])
    gaps = [row[:2] for row in BY_MATCH_AND_MISMATCH[match, mismatch]]
    for opening, extend in [*gaps, tuple(cost + 1 for cost in UNGAPPED[match, mismatch][:2])]:
        is_megablast = (opening, extend) == (0, match / 2 - mismatch) and (match, mismatch) != (
            2,
            -3,
        )
        theirs = real_blast(
            *("blastn", "-query", "a.fa", "-subject", "a.fa", "-dust", "no", "-reward", match),
            *("-penalty", mismatch, "-task", "megablast" if is_megablast else "blastn"),
            *("-gapopen", opening, "-gapextend", 0 if is_megablast else extend),
        )
        pairs = f"--match {match} --mismatch {mismatch}"
        assert our_blast(quick, "a.fa a.fa", pairs, opening, extend) == theirs


def test_a_multiple_of_a_scoring_has_the_same_bits():
    def bits(factor):
        numbers = {"match": 1, "mismatch": -2, "gap_open": 2, "gap_extend": 1}
        options = {name: factor * number for name, number in numbers.items()}
        return nwsw.align("ACGTACGT", "ACGTACGT", gap_style="blast", **options).bits

    assert bits(1) == bits(2) == bits(0.5) == 15.92


@pytest.mark.filterwarnings("ignore:.*other strand")
def test_evalues_count_all_targets_and_both_strands_in_shards_and_in_python(quick):
    genome = str(SeqIO.read("data/mt_human.fa", "fasta").seq)
    read, targets = (
        genome[100:130],
        [genome[:500], reverse_complement(genome[:400]), genome[900:1000]],
    )
    write_fasta("targets.fa", targets)
    command = f"local {read} targets.fa --preset blastn --strand both --format jsonl"
    command += " --columns bits,evalue"
    rows = quick(command).json
    for row in rows:
        assert row["evalue"] == pytest.approx(30 * 1000 * 2 * 2 ** -row["bits"], rel=0.01)
    assert [row for k in (1, 2, 3) for row in quick(f"{command} --shard {k}/3").json] == rows
    assert quick(f"{command} --max-evalue 1e-5").json == rows[:2]
    for given in (targets, iter(targets)):
        found = nwsw.align_many(read, given, preset="blastn", strand="both")
        assert [pickle.loads(pickle.dumps(hit)).evalue for hit in found] == [
            row["evalue"] for row in rows
        ]
    assert len(list(nwsw.align_many(read, iter(targets), preset="blastn", max_evalue=1e-5))) == 1


@pytest.mark.parametrize(
    ("command", "phrase"),
    [
        (
            f"local {GLOBINS} --format blast",
            "--matrix BLOSUM62 --gap-open 9 --gap-extend 1 --gap-style blast",
        ),
        (f"local {GLOBINS} --matrix BLOSUM80 --max-evalue 1", "--matrix BLOSUM90"),
        (
            "local ACGT ACGT --format tsv --columns bits",
            "--match 5 --mismatch -4 --gap-open 10 --gap-extend 6",
        ),
        (f"global {GLOBINS} --preset blastp --format blast", "local"),
    ],
)
def test_a_scoring_without_parameters_is_told_the_nearest(quick, command, phrase):
    quick(command).fails(2, phrase)


def test_a_matrix_file_has_no_parameters_by_its_name(quick):
    Path("PAM30").write_text(quick("matrix BLOSUM45").text)
    quick(f"local {GLOBINS} --preset blastp --matrix PAM30 --gap-open 9 --format blast").fails(
        2, "nearest"
    )

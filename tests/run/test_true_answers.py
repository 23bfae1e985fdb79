"""Where an optimal alignment alone would give a false answer."""

import inspect
import random
import subprocess
from dataclasses import replace
from pathlib import Path

import generators
import pytest
from Bio import Align
from command import DNA, MITOCHONDRIA, require, write_fasta
from generators import edited, sequence
from kernel.test_kernels import check

import nwsw
from nwsw.cli.messages import Messages
from nwsw.engine import linear
from nwsw.scoring.alphabet import reverse_complement

REFERENCE = (
    "ATTCCCGTAATCTACGATTAAGTCACAACCAAACCATGGATTACGGTCTGCGTTGGAATCAGGGCCGTGCCAAGTGCAGT"
    "TGTAGTGCCGTATTTGTGGCATGAGCCCGGGCAAAGTTTT"
)
MASKED = f"{REFERENCE[:40]}{'N' * 30}{REFERENCE[70:90]}A{REFERENCE[91:]}"
CIRCLE = sequence(random.Random(2), 300)
either_writer = pytest.mark.parametrize("kernel", ["", "reference"])


def test_a_run_of_n_in_a_gap_gets_a_note(quick):
    plain = quick(f"global {MASKED} {REFERENCE} --format tsv")
    assert plain.columns("identity") == ["59.33"] and plain.err.count("--missing") == 1
    assert "--missing" in quick(f"global {REFERENCE} {MASKED}").err
    assert "--missing" in quick(f"global WWHC{'X' * 10}WWHC WWHCWWHC").err
    for pair in (
        f"{MASKED} {MASKED}",
        f"MKLE{'N' * 10}FFPQ MKLEFFPQ",
        f"{REFERENCE} {REFERENCE[:10]}{REFERENCE[25:]}",
    ):
        assert quick(f"global {pair}").err == ""
    with pytest.warns(UserWarning, match="missing=True"):
        nwsw.align(MASKED, REFERENCE, "global")


@either_writer
def test_missing_data_is_no_identity_and_no_difference_in_any_format(quick, monkeypatch, kernel):
    monkeypatch.setenv("NWSW_KERNEL", kernel)
    command = f"global {MASKED} {REFERENCE} --missing"
    names = "score,differences,identity,missing,mismatches,cigar"
    outcome = quick(f"{command} --format tsv --columns {names} --min-identity 98.8")
    assert outcome.columns(*names.split(",")) == ["441 T91A 98.89 30 1 40=30M20=1X29="]
    assert outcome.err == ""
    for base in "whole", "shorter", "query", "target":
        assert quick(f"{command} --format matrix --identity-of {base}").text.endswith("\t98.89\n")
    assert (
        quick(f"{command} --format vcf --no-header").text == "seq2\t91\t.\tT\tA\t.\t.\tQUERY=seq1\n"
    )
    assert quick(f"{command} --format paf").text.split("\t")[9:11] == ["89", "90"]
    Path("out").write_text(quick(f"{command} --format emboss").text)
    assert Align.read("out", "emboss").annotations["Identity"] == 89
    assert "89/90 (98.9%)" in Path("out").read_text()
    blast = quick(f"local {MASKED} {REFERENCE} --missing --preset blastn --format blast")
    assert blast.text.split("\t")[2:5] == ["98.889", "120", "1"]
    shown = quick(f"{command} --width 200").text
    assert "89/90  (98.9%)" in shown and "30/120  (25.0%)  ?" in shown and f"|{'?' * 30}|" in shown
    assert f"\x1b[38;5;244m{'N' * 30}\x1b" in quick(f"{command} --width 200 --color always").text


def test_samtools_agrees_on_missing_data(quick):
    require("samtools")
    write_fasta("ref.fa", [REFERENCE])
    Path("out.sam").write_text(quick(f"global {MASKED} ref.fa --missing --format sam").text)
    calmd = subprocess.run(["samtools", "calmd", "out.sam", "ref.fa"], capture_output=True)
    assert (calmd.returncode, calmd.stderr) == (0, b"")


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        ("ACNT ACNT", "15 2=1M1="),
        ("MKXV MKLV", "14 2=1M1="),
        ("MKNV MKLV", "11 2=1X1="),
        ("ANGT ACGN --preset edit", "0 1=1M1=1M"),
        ("ACNT ACRT --iupac both", "15 2=1M1="),
        ("ACNT ACGT --transition -1 --transversion -2", "3 2=1M1="),
    ],
)
def test_what_is_missing(quick, words, expected):
    assert quick(f"global {words} --missing --format tsv").columns("score", "cigar") == [expected]


@pytest.mark.parametrize("kind", ["affine", "linear", "letter gaps"])
@pytest.mark.parametrize("mode", generators.MODES)
def test_missing_data_on_the_kernels_is_the_cores(kind, mode):
    rng = random.Random(kind + mode)
    shared = sequence(rng, 24, "ACGTACGTN")
    others = [generators.relative(rng, shared, "ACGTNNX") for _ in range(20)]
    scoring = replace(generators.scoring(rng, kind, mode), missing=True)
    check([(other, shared) for other in others], scoring, hits=2 if mode == "local" else 1)


def test_a_clone_that_lacks_four_bases_lacks_them_wherever_it_is_cut(quick):
    clone = CIRCLE[:100] + CIRCLE[104:]
    write_fasta("turned.fa", [clone[cut:] + clone[:cut] for cut in (0, 98, 100, 102, 200)])
    assert quick(f"global turned.fa {CIRCLE} --circular --format tsv").err.count("--rotate") == 1
    turned = quick(
        f"global turned.fa {CIRCLE} --rotate --format tsv --columns score,gaps,gap_opens,mismatches"
    )
    assert (turned.columns("score", "gaps", "gap_opens", "mismatches"), turned.err) == (
        ["1468.5 4 1 0"] * 5,
        "",
    )
    assert quick(f"global {clone[:200]} {CIRCLE} --circular").err == ""
    assert nwsw.align(reverse_complement(clone), CIRCLE, rotate=True, strand="both").score == 1468.5


def test_a_duplication_is_no_deletion_of_the_circle_wherever_that_is_cut(quick):
    circle = "GGATCCATTGCAGTCAAGCTTCGAACGTAG"
    write_fasta("cuts.fa", [circle[cut:] + circle[:cut] for cut in range(30)])
    for command in "local", "score --mode local":
        result = quick(f"{command} CCATTGCAGTCAAGTGCAGTCAAGCTTCG cuts.fa --circular --format tsv")
        assert result.columns("score") == ["82"] * 30


def test_no_identity_passes_100(quick):
    command = (
        "local GGATCCATTGGAGTCAAGCTGGATCC GGATCCATTGCAGTCAAGCT --circular --identity-of shorter"
    )
    assert "25/26" in quick(command).text
    assert quick(f"{command} --format tsv").columns("identity") == ["96.15"]


@either_writer
@pytest.mark.parametrize("options", ["", "--hits 3 --strand both"])
def test_one_querys_variants_are_sorted_and_each_is_listed_once(
    quick, monkeypatch, kernel, options
):
    monkeypatch.setenv("NWSW_KERNEL", kernel)
    circle = CIRCLE[:40]
    changed = "".join(reverse_complement(x) if k in (10, 30) else x for k, x in enumerate(circle))
    text = quick(
        f"local {changed[20:]}{changed}{changed[:16]} {circle} --circular {DNA} "
        f"--format vcf --no-header --min-score 40 {options}"
    ).text
    assert [line.split("\t")[1] for line in text.splitlines()] == ["11", "31"]


@either_writer
def test_a_code_in_the_reference_is_written_as_its_first_base(quick, monkeypatch, kernel):
    monkeypatch.setenv("NWSW_KERNEL", kernel)
    text = quick("global GGATCCTTTGCAGACAAG GGATCCRTTGCAGYCAAG --format vcf --no-header").text
    assert [line.split("\t")[1:5] for line in text.splitlines()] == [
        ["7", ".", "A", "T"],
        ["14", ".", "C", "A"],
    ]


def test_every_site_of_a_primer(quick):
    command = (
        "global GATTACAGGCT TTGATTACAGGCATTTTGATTACAGGCTCCCAGCCTGAATCAA --preset edit --hits 9"
    )
    result = quick(f"{command} --free-ends target --max-cost 1 --strand both --format tsv")
    assert result.columns("score", "strand", "target_start") == ["0 + 18", "1 + 3", "1 - 32"]
    assert result.columns("target_end")[0] == "28"
    quick(command).fails(2, "--hits", "--free-ends target")


def test_unrelated_dna_gets_a_note_under_the_default_scoring_alone(quick):
    rng = random.Random(1)

    def is_noted(query, target, options=""):
        return "--preset blastn" in quick(f"local {query} {target} --format tsv {options}").err

    strangers = [(sequence(rng, 200), sequence(rng, rng.choice([200, 3000]))) for _ in range(60)]
    assert sum(is_noted(*pair) for pair in strangers) >= 57
    assert not any(is_noted(*pair, "--preset blastn") for pair in strangers[:5])
    for query, _ in strangers:
        changed = set(rng.sample(range(200), 50))
        copy = "".join(reverse_complement(x) if k in changed else x for k, x in enumerate(query))
        assert not is_noted(query, copy) and not is_noted(query, edited(rng, query, 0.15))
    with pytest.warns(UserWarning, match='preset="blastn"'):
        nwsw.align(*strangers[0])


@pytest.mark.parametrize(
    ("pair", "plain", "verbatim"), [(("e-mail", "emails"), 5, 2), (("room 101", "room 102"), 0, 1)]
)
def test_typed_text_that_loses_characters_gets_a_note(quick, pair, plain, verbatim):
    lossy = quick("score --preset edit", *pair)
    assert lossy.text == f"{plain}\n" and lossy.err.count("--verbatim") == 1
    assert quick("score --preset edit --verbatim", *pair) == (0, f"{verbatim}\n", "")
    assert quick("score", "1 acgtacgtac gt 12", "ACGT").err == ""


def test_an_alignment_without_bits_can_be_inspected():
    result = nwsw.align("GATTACA", "GCATGCT")
    assert not hasattr(result, "bits") and dict(inspect.getmembers(result))["score"] == result.score
    with pytest.raises(nwsw.OptionError, match="published parameters"):
        _ = result.evalue


@pytest.mark.parametrize("function", [nwsw.all_optimal, nwsw.count_optimal, nwsw.table])
@pytest.mark.parametrize("second", ["GATTACA", "GATTAC"])
def test_a_further_hit_has_no_table(function, second):
    best, further = nwsw.align_many("GATTACA", f"GATTACACCCC{second}", hits=2, preset="blastn")
    assert function(best)
    with pytest.raises(nwsw.OptionError, match="further hit"):
        function(further)


def test_local_emboss_counts_as_water_does(quick):
    command = "local TTGATTACA GATTACAGG --format emboss"
    assert quick(f"{command} --identity-of alignment").text == quick(command).text
    quick(f"{command} --identity-of whole").fails(2, "water", "--identity-of alignment")


@pytest.mark.parametrize("options", ["--count", "--all", "--ties up --top 1"])
def test_progress_does_not_run_ahead_of_the_work_done_in_python(quick, monkeypatch, options):
    reports = []
    monkeypatch.setattr(Messages, "progress", lambda self, done, total: reports.append(done))
    write_fasta("five.fa", ["ACGTA", "ACGTC", "ACTTA", "CCGTA", "ACGA"])
    assert quick(f"global five.fa {options}").status == 0
    assert set(range(1, 11)) <= set(reports)


def test_progress_moves_while_the_table_is_swept_for_further_hits(quick, monkeypatch):
    reports = []
    monkeypatch.setattr(Messages, "progress", lambda self, done, total: reports.append(done))
    monkeypatch.setattr(linear, "_has_ended", lambda job: job.wait(0.0005))
    quick(f"local {MITOCHONDRIA} --preset blastn --hits 2 --format tsv")
    assert len({done for done in reports if 0.3 < done < 1}) > 3

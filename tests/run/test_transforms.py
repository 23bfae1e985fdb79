"""Stretches and trimming: every format gives positions in the whole record."""

import random
import subprocess
from fractions import Fraction
from pathlib import Path

import generators
import pytest
from Bio import Align, SeqIO
from command import DNA, UNIT, require, write_fasta

import nwsw
from nwsw.scoring.alphabet import reverse_complement

GENOME = (
    generators.sequence(random.Random(3), 190)
    + "CA" * 10
    + generators.sequence(random.Random(4), 390)
)
either_writer = pytest.mark.parametrize("kernel", ["", "reference"])


def write_fastq(name, reads):
    records = (
        f"@r{k}\n{letters}\n+\n{''.join(chr(33 + score) for score in scores)}\n"
        for k, (letters, scores) in enumerate(reads)
    )
    Path(name).write_text("".join(records))


@pytest.fixture
def reads():
    """Edited pieces of the genome's 201-300, between ends of poor quality, on either strand."""
    rng, made = random.Random(5), []
    for number in range(12):
        start = 200 + 3 * number
        good = generators.edited(rng, GENOME[start : start + 60], 0.05)
        before, after = (generators.sequence(rng, rng.randint(0, 9)) for _ in "ab")
        letters, scores = (
            before + good + after,
            [3] * len(before) + [35] * len(good) + [2] * len(after),
        )
        made.append(
            (reverse_complement(letters), scores[::-1]) if number % 2 else (letters, scores)
        )
    write_fastq("reads.fq", made)
    write_fasta("genome.fa", {"g": GENOME})
    return made


PLACED = f"global reads.fq genome.fa:201-300 --trim 20 --strand both --free-ends target {DNA}"


@either_writer
def test_positions_count_in_the_record_and_coverage_in_the_region(
    quick, monkeypatch, reads, kernel
):
    monkeypatch.setenv("NWSW_KERNEL", kernel)
    columns = "strand,query_start,query_end,query_length,target_start,target_end,target_length"
    more = "query_aligned,target_aligned,query_coverage,target_coverage"
    for row, (letters, scores) in zip(
        quick(f"{PLACED} --format jsonl --columns {columns},{more}").json, reads, strict=True
    ):
        kept = letters[row["query_start"] - 1 : row["query_end"]]
        assert (row["query_start"], len(kept)) == (scores.index(35) + 1, scores.count(35))
        assert row["query_aligned"].replace("-", "") == (
            kept if row["strand"] == "+" else reverse_complement(kept)
        )
        covered = GENOME[row["target_start"] - 1 : row["target_end"]]
        assert row["target_aligned"].replace("-", "") == covered
        assert (row["query_length"], row["target_length"]) == (len(letters), 600)
        assert (row["query_coverage"], row["target_coverage"]) == (100, len(covered))


@either_writer
def test_samtools_finds_the_same_differences_in_the_whole_reference(
    quick, monkeypatch, reads, kernel
):
    require("samtools")
    monkeypatch.setenv("NWSW_KERNEL", kernel)
    Path("out.sam").write_text(quick(f"{PLACED} --format sam").text)
    calmd = subprocess.run(["samtools", "calmd", "out.sam", "genome.fa"], capture_output=True)
    assert (calmd.returncode, calmd.stderr) == (0, b"") and b"LN:600" in calmd.stdout
    back = subprocess.check_output(["samtools", "fastq", "out.sam"], stderr=subprocess.DEVNULL)
    assert back == Path("reads.fq").read_bytes()


@either_writer
def test_bcftools_moves_no_record_though_a_repeat_reaches_out_of_the_region(
    quick, monkeypatch, reads, kernel
):
    require("bcftools")
    monkeypatch.setenv("NWSW_KERNEL", kernel)
    shorter = quick(f"global {GENOME[202:260]} genome.fa:201-260 {DNA} --format vcf").text
    assert int(shorter.splitlines()[-1].split("\t")[1]) <= 190
    for text in shorter, quick(f"{PLACED} --format vcf").text:
        Path("out.vcf").write_text(text)
        norm = subprocess.run(
            "bcftools norm -c e -f genome.fa out.vcf", shell=True, capture_output=True
        )
        assert norm.returncode == 0 and norm.stderr.strip().endswith(b"/0/0/0")


def test_the_other_formats_and_views_count_in_the_record(quick):
    write_fasta("genome.fa", {"g": GENOME})
    changed = GENOME[300:320] + reverse_complement(GENOME[320]) + GENOME[321:340]
    write_fasta("q.fa", {"q": "GGGGG" + changed})
    command = "local q.fa:6-45 genome.fa:251-400 --preset blastn"
    assert quick(f"{command} --format paf").text.split("\t")[:9] == [
        "q",
        "45",
        "5",
        "45",
        "+",
        "g",
        "600",
        "300",
        "340",
    ]
    assert quick(f"{command} --format blast").text.split("\t")[6:10] == ["6", "45", "301", "340"]
    (row,) = quick(f"{command} --format jsonl --columns differences,bits,evalue").json
    assert row["differences"] == f"{GENOME[320]}321{changed[20]}"
    assert row["evalue"] == pytest.approx(40 * 150 * 2 ** -row["bits"], rel=0.01)
    Path("out").write_text(quick(f"{command} --format emboss").text)
    assert Align.read("out", "emboss").coordinates.tolist() == [[5, 45], [300, 340]]
    shown = quick(command).text
    assert "g  301-340 of 600, within 251-400" in shown and f"g 301 {GENOME[300:340]} 340" in shown
    plot = quick("dotplot q.fa:6-15 genome.fa:301-310").text
    assert "301-310 of 600 letters" in plot and "305       310\n" in plot and "\n15 " in plot
    assert (
        f"g 301 {GENOME[300:305]} 305" in quick("triple genome.fa:301-305 q.fa:6-10 q.fa:6-10").text
    )


def test_a_gap_profile_counts_in_the_record(quick):
    write_fasta("t.fa", {"t": "CCCCCGACAAAAAGTCCC"})
    Path("cuts.txt").write_text("2 1\n10 2\n17 1\n")
    scoring = "--match 2 --mismatch -3 --gap-open 6 --gap-extend 1"
    command = f"GACAAAGT t.fa:6-15 {scoring} --gap-profile cuts.txt"
    assert quick(f"global {command} --format tsv --columns score,differences").text.endswith(
        "13\t11_12del\n"
    )
    assert "after letter 10" in quick(f"global {command} --breakdown").text


def test_a_region_of_a_circle_is_refused(quick):
    write_fasta("t.fa", ["ACGTACGT"])
    quick("local ACGT t.fa:2-5 --circular").fails(2, "--circular", "region")


def mott(scores, limit):
    if scores and max(scores) <= 1:  # These are no qualities, so the read stays whole.
        return 1, len(scores)
    gains = [Fraction(1, 10 ** (limit // 10)) - Fraction(1, 10 ** (q // 10)) for q in scores]
    regions = [(a, b) for a in range(len(gains)) for b in range(a + 1, len(gains) + 1)]
    best = max(regions, key=lambda one: sum(gains[slice(*one)]), default=(0, 0))
    return (best[0] + 1, best[1]) if sum(gains[slice(*best)]) > 0 else (0, 0)


@pytest.mark.filterwarnings("ignore:qualit")
def test_trimming_keeps_the_first_of_the_best_regions():
    rng = random.Random(1)
    scores = [rng.choices([0, 10, 20, 20, 30, 30, 40], k=rng.randint(0, 14)) for _ in range(300)]
    write_fastq("reads.fq", [("A" * len(one), one) for one in scores])
    result = nwsw.align_many(SeqIO.parse("reads.fq", "fastq"), "A", mode="global", trim=20)
    assert [(one.query_start, one.query_end) for one in result] == [mott(one, 20) for one in scores]


def test_a_trimmed_read_converts_to_biopython_whole(reads):
    read = list(SeqIO.parse("reads.fq", "fastq"))[1]
    result = nwsw.align(read, GENOME, trim=20, strand="both", preset="blastn")
    theirs = result.to_biopython()
    assert (list(theirs), theirs.query.seq) == (
        [result.target_aligned, result.query_aligned],
        read.seq,
    )


def test_only_queries_with_qualities_are_trimmed_and_one_must_have_some(quick):
    write_fastq("reads.fq", [("ACGTAC", [2, 30, 30, 30, 30, 2]), ("ACG", [2, 2, 2])])
    write_fasta("plain.fa", ["ACGTAC"])
    result = quick(f"global plain.fa reads.fq reads.fq:r0 --trim 20 {UNIT} --format tsv")
    assert result.columns("query_start", "query_end", "target_end") == ["1 6 6", "2 5 6", "0 0 6"]
    assert quick(f"global reads.fq --trim 20 {UNIT} --format tsv").columns("cigar") == ["4I"]
    quick("global plain.fa reads.fq --trim 20").fails(2, "--trim", "no query has any")
    with pytest.raises(nwsw.OptionError, match="needs qualities"):
        nwsw.align("ACGT", "ACGT", trim=20)

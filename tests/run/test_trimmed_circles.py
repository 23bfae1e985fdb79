"""With one input, `--trim` cuts both sides, and a circle is closed where its read was cut."""

import random
import re
from pathlib import Path

import generators
import pytest
from Bio import SeqIO
from command import DNA, write_fasta

import nwsw

FRONT, BACK = 9, 6  # poor bases. The front is whole codons, so that the reading frame stays
either_writer = pytest.mark.parametrize("kernel", ["", "reference"])
either_circle = pytest.mark.parametrize("circle", ["--rotate", "--circular"])


def write_reads(good):
    """Write the reads between poor ends as reads.fq, and without those as kept.fa."""
    write_fasta("kept.fa", good)
    Path("reads.fq").write_text(
        "".join(
            f"@r{k}\n{'T' * FRONT}{read}{'G' * BACK}\n+\n"
            f"{'#' * FRONT}{'I' * len(read)}{'#' * BACK}\n"
            for k, read in enumerate(good)
        )
    )


@pytest.fixture
def plasmids():
    rng = random.Random(7)
    plasmid = generators.sequence(rng, 48)
    cuts = [rng.randrange(48) for _ in range(7)]
    write_reads([generators.edited(rng, plasmid[cut:] + plasmid[:cut], 0.08) for cut in cuts])


def shifted(text):
    return re.sub(r"\d+", lambda number: str(int(number[0]) + FRONT), text)


@pytest.mark.slow
@either_writer
@either_circle
def test_both_sides_are_trimmed_and_positions_count_in_the_read(
    quick, monkeypatch, plasmids, kernel, circle
):
    monkeypatch.setenv("NWSW_KERNEL", kernel)
    same = ["score", "cigar", "target_aligned", "target_coverage"]
    places = ["query_start", "query_end", "target_start", "target_end", "differences"]
    options = f"{circle} {DNA} --format tsv --columns {','.join(same + places)}"
    trimmed = quick(f"global reads.fq --trim 20 {options}")
    kept = quick(f"global kept.fa {options}")
    assert trimmed.columns(*same) == kept.columns(*same)
    assert trimmed.columns(*places) == list(map(shifted, kept.columns(*places)))

    def parts(words):
        text = quick(f"global {words} {circle} {DNA} --format paf").text
        return [" ".join(line.split("\t")[7:9]) for line in text.splitlines()]

    assert parts("reads.fq --trim 20") == list(map(shifted, parts("kept.fa")))


@either_circle
@pytest.mark.parametrize(
    "output", ["--format vcf", "--format sam", "--format tsv --columns protein_changes"]
)
def test_both_writers_agree(quick, monkeypatch, plasmids, circle, output):
    command = f"global reads.fq --trim 20 {circle} {DNA} {output}"
    compiled = quick(command).text
    monkeypatch.setenv("NWSW_KERNEL", "reference")
    assert quick(command).text == compiled


@either_writer
def test_a_change_past_the_origin_is_where_the_read_has_it(quick, monkeypatch, kernel):
    monkeypatch.setenv("NWSW_KERNEL", kernel)
    target = "ATGAAACCCGATTACCATGGCTGGAGCCTA"
    mutant = target.replace("AAA", "AGA")
    write_reads([mutant[15:] + mutant[:15], target])
    command = f"global reads.fq --trim 20 --rotate {DNA}"
    columns = "--format tsv --columns differences,protein_changes"
    assert quick(f"{command} {columns}").columns("differences", "protein_changes") == ["A14G K5R"]
    assert "\nr1\t14\t.\tA\tG\t" in quick(f"{command} --format vcf").text
    assert "25-24 of 45, within 10-39" in quick(command).text


def test_a_trimmed_circle_converts_to_biopython(plasmids):
    reads = list(SeqIO.parse("reads.fq", "fastq"))
    result = list(nwsw.align_many(reads, trim=20, rotate=True))
    assert len(result) == 21
    for one in result:
        assert list(one.to_biopython()) == [one.target_aligned, one.query_aligned]

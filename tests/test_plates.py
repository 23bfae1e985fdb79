"""The README's own commands, on plates of clones and on primer sites whose truth was planted."""

import random
import re

import plates
import pytest
from Bio.Data.IUPACData import ambiguous_dna_values
from Bio.Seq import reverse_complement
from command import ROOT, write_fasta
from generators import sequence

README = (ROOT / "README.md").read_text(encoding="utf-8")
# The assembly of a dimer takes seconds, since nearly every rotation must be tried.
QUICK_FAULTS = [fault for fault in plates.FAULTS if fault != "dimer"]
FULL_PLATE = ["dimer", *4 * QUICK_FAULTS, *51 * ["good"]]
PRIMERS_16S = {
    "27F": "AGAGTTTGATCMTGGCTCAG",
    "515F": "GTGYCAGCMGCCGCGGTAA",
    "806R": "GGACTACNVGGGTWTCTAAT",
    "1492R": "TACGGYTACCTTGTTACGACTT",
}


def readme_command(job):
    """Return the command in the one row of the README's table of tasks that mentions `job`."""
    (command,) = re.findall(rf"(?m)^\| [^|]*{job}[^|]* \| `nwsw (.*?)` \|", README)
    return command


def summary_rows(text):
    """Map each well to its bar and to the lines under its row, joined."""
    rows = re.findall(r"(?m)^([A-H]\d\d) .* (\S+)\n((?: .*\n)*)", text)
    return {well: (bar, " ".join(details.split())) for well, bar, details in rows}


def plates_of(small_plate, full_seeds):
    return [
        pytest.param(small_plate, 0, id="small"),
        *(
            pytest.param(FULL_PLATE, seed, id=f"96-wells-{seed}", marks=pytest.mark.slow)
            for seed in range(1, 1 + full_seeds)
        ),
    ]


@pytest.mark.parametrize(("faults", "seed"), plates_of(plates.FAULTS + 12 * ["good"], 10))
def test_sanger_reads_show_each_fault_that_they_span_and_no_other(quick, faults, seed):
    rng = random.Random(seed)
    clones = plates.clones(rng, plates.write_plasmid(rng, "plasmid.gb"), faults)
    good_clones = [clone for clone in clones if clone.fault == "good"]
    reads = [
        (plates.failed_read if clone in good_clones[::8] else plates.sanger_read)(rng, clone)
        for clone in clones
    ]
    command = readme_command("Sanger reads")
    plates.write_traces("traces", reads)
    plates.write_fastq("reads.fq", reads)
    text = quick(command).text
    rows = summary_rows(text)
    assert list(rows) == [clone.well for clone in clones]
    assert summary_rows(quick(command.replace("traces", "reads.fq")).text) == rows
    assert max(map(len, text.splitlines())) <= 80
    assert sum(read.spans_fault for read in reads) >= len(reads) // 3

    for read in reads:
        clone = read.clone
        bar, details = rows[clone.well]
        qualities = [int(quality) for quality in re.findall(r"\(Q(\d+)", details)]
        trusted = [quality for quality in qualities if quality >= plates.GOOD_QUALITY]
        is_flagged = "!" in details or bool(re.search(r"(ins|del) [\d,]+ bp", details))
        failure = f"{clone.well}, {clone.fault}: {bar} {details}"
        if read.has_failed or clone.fault == "wrong_plasmid":
            assert "!" in details, failure
        elif read.spans_fault:
            assert (is_flagged or trusted) and set(bar) - set("=.?"), failure
        elif clone.fault in ("good", "dimer"):
            assert not is_flagged and "!" not in bar, failure
            # Only a base-calling error that the qualities hide may pass for a mutation.
            assert len(trusted) <= read.hidden_errors, failure
            assert qualities or not details, failure


@pytest.mark.parametrize(("faults", "seed"), plates_of(QUICK_FAULTS + 4 * ["good"], 3))
def test_assemblies_show_each_fault_in_a_few_lines_and_no_other(quick, faults, seed):
    rng = random.Random(seed)
    clones = plates.clones(rng, plates.write_plasmid(rng, "plasmid.gb"), faults)
    write_fasta("clones.fa", {clone.well: plates.assembly(rng, clone) for clone in clones})
    text = quick(readme_command("whole plasmids")).text
    rows = summary_rows(text)
    assert list(rows) == [clone.well for clone in clones]
    assert max(map(len, text.splitlines())) <= 80

    for clone in clones:
        bar, details = rows[clone.well]
        failure = f"{clone.well}, {clone.fault}: {bar} {details}"
        assert (set(bar) == {"="}) == (not details) == (clone.fault == "good"), failure
        assert len(details) < 500, failure
        if clone.fault not in ("good", "dimer", "doubled", "wrong_plasmid"):
            assert "GFP" in details, failure
        if clone.fault == "stop":
            assert f"{(clone.start - plates.INSERT_START) // 3 + 1}*" in details, failure
        if clone.fault == "reversed":
            assert details.startswith("reversed at"), failure
        if clone.fault in ("doubled", "dimer"):
            assert f"ins {clone.end - clone.start:,} bp" in details, failure


@pytest.mark.parametrize("job", ["Sanger reads", "whole plasmids"])
def test_a_plate_of_good_clones_gets_no_note(quick, job):
    rng = random.Random(0)
    clones = plates.clones(rng, plates.write_plasmid(rng, "plasmid.gb"), 8 * ["good"])
    plates.write_traces("traces", [plates.sanger_read(rng, clone) for clone in clones])
    write_fasta("clones.fa", {clone.well: plates.assembly(rng, clone) for clone in clones})
    outcome = quick(readme_command(job))
    assert (len(summary_rows(outcome.text)), outcome.err) == (8, "")


@pytest.mark.parametrize("seed", range(2))
def test_every_site_of_the_16s_primers_is_found_and_no_other(quick, seed):
    rng = random.Random(seed)
    genome, truth = sequence(rng, 200), []
    for name, primer in PRIMERS_16S.items():
        for strand, mismatches in [("+", 0), ("-", 0), ("+", 1), ("-", 3)]:
            site = [rng.choice(ambiguous_dna_values[code]) for code in primer]
            plain_positions = [k for k, code in enumerate(primer) if code in "ACGT"]
            for position in rng.sample(plain_positions, mismatches):
                site[position] = plates.other_base(rng, site[position])
            truth.append(
                f"{name} {strand} {len(genome) + 1} {len(genome) + len(site)} {mismatches}"
            )
            genome += "".join(site) if strand == "+" else reverse_complement("".join(site))
            genome += sequence(rng, 200)
    write_fasta("genome.fa", {"genome": genome})
    with open("primers.csv", "w", encoding="ascii") as file:
        file.writelines(f"{name},{primer}\n" for name, primer in PRIMERS_16S.items())
    outcome = quick(readme_command("primer"))
    rows = outcome.columns("query", "strand", "target_start", "target_end", "score")
    assert (sorted(rows), outcome.err) == (sorted(truth), "")

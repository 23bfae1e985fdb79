"""`--format summary`, held to what was planted."""

import random
import re
from pathlib import Path
from xml.etree import ElementTree

import pytest
from command import write_fasta

from nwsw.render.summary import coverage
from nwsw.render.terminal import display_width
from nwsw.scoring.alphabet import reverse_complement

TARGET = "".join(random.Random(1).choices("ACGT", k=400))
READS = "local reads.fa target.fa --preset blastn --strand both --format summary"


@pytest.fixture(autouse=True)
def target(own_folder):
    write_fasta("target.fa", {"t": TARGET})


def plant(*slices):
    """Every other read is of the minus strand."""
    reads = [(2 * TARGET)[start:stop] for start, stop in slices]
    reads[1::2] = map(reverse_complement, reads[1::2])
    write_fasta("reads.fa", reads)


def last_line(text):
    return " ".join(text[text.index("Covered:") :].split())


def texts_in(path):
    return [one.text for one in ElementTree.parse(path).iterfind(".//{*}text")]


@pytest.mark.parametrize("seed", range(12))
def test_coverage_is_what_was_planted(quick, monkeypatch, seed):
    monkeypatch.setattr(coverage, "_MAX_UNMERGED_SLICES", 2)
    rng, is_circle = random.Random(seed), seed % 2
    starts = [rng.randrange(400 if is_circle else 340) for _ in range(6)]
    slices = [(start, start + rng.randint(30, 60)) for start in starts]
    plant(*slices)
    truth = {at % 400 + 1 for one in slices for at in range(*one)}
    line = last_line(quick(READS + " --circular" * is_circle).text)
    assert f"({len(truth)} of 400 letters)" in line
    bare = set()
    for first, last in re.findall(r"(\d+)-?(\d*)", line.partition("Not covered")[2]):
        first, last = int(first), int(last or first)
        bare |= {at % 400 + 1 for at in range(first - 1, last + 400 * (last < first))}
    assert bare == set(range(1, 401)) - truth


def test_a_hole_across_the_origin_is_one_only_on_a_circle(quick):
    plant((20, 200), (201, 390))
    assert last_line(quick(READS).text).endswith("Not covered: 1-20, 201, 391-400.")
    assert last_line(quick(f"{READS} --circular").text).endswith("201, 391-20 (across the origin).")


def test_an_alignment_may_go_round_more_than_once(quick):
    write_fasta("reads.fa", [(2 * TARGET)[100:700], TARGET[:30]])
    text = quick(f"{READS} --circular --no-header").text
    assert set(text.splitlines()[0].split()[-1]) == {"="}
    assert last_line(text) == "Covered: 100.0% of t (400 of 400 letters)."


def test_regions_and_trimmed_reads_count_in_the_whole_record(quick):
    quality = "!" * 10 + "I" * 40
    Path("r.fq").write_text(
        "".join(f"@r\n{TARGET[at : at + 50]}\n+\n{quality}\n" for at in (100, 200))
    )
    text = quick("local r.fq target.fa:101-300 --trim 20 --format summary --width 120").text
    assert text.splitlines()[2].split()[4:7] == ["100.0%", "100.0%", "111-150"]
    assert last_line(text) == (
        "Covered: 40.0% of t 101-300 (80 of 200 letters). Not covered: 101-110, 151-210, 251-300."
    )


def test_gaps_and_rows_that_are_filtered_out_cover_nothing(quick):
    write_fasta("reads.fa", [TARGET[:100] + TARGET[110:]] * 2)
    text = quick("global reads.fa target.fa --format summary").text
    assert "(390 of 400 letters)" in text
    assert last_line(quick(f"{READS} --min-score 9999").text).endswith("Not covered: 1-400.")


@pytest.mark.parametrize(
    "inputs", ["target.fa reads.fa", "reads.fa", "reads.fa reads.fa --paired", "ACGT target.fa"]
)
def test_only_many_queries_on_one_target_have_a_last_line(quick, inputs):
    plant((0, 50), (20, 90))
    assert "Covered" not in quick(f"local {inputs} --format summary").text


@pytest.mark.parametrize("turn", [str, reverse_complement])
def test_marks_lie_where_the_differences_are(quick, turn):
    other = "A" if TARGET[105] != "A" else "C"
    read = TARGET[50:105] + other + TARGET[106:204] + TARGET[206:305] + "GG" + TARGET[305:350]
    write_fasta("reads.fa", [turn(read)])
    drawn = quick(f"{READS} --no-header --width 101").text.splitlines()[0].split()[-1]
    assert drawn == "." * 5 + "=====x=========-=========+====" + "." * 5


@pytest.mark.parametrize("turn", [str, reverse_complement])
def test_missing_data_is_marked_and_covers_nothing(quick, turn):
    write_fasta("reads.fa", [turn(TARGET[:100] + "N" * 100 + TARGET[200:300]), TARGET[250:]])
    text = quick(f"{READS} --missing --no-header --width 101").text
    row = text.splitlines()[0].split()
    cells = len(row[-1])
    marked = [cell for cell, mark in enumerate(row[-1]) if mark == "?"]
    assert row[4] == "100.0%" and set(row[-1]) == set("=?.")
    assert abs(marked[0] - cells / 4) <= 1 and abs(marked[-1] + 1 - cells / 2) <= 1
    assert last_line(text) == "Covered: 75.0% of t (300 of 400 letters). Not covered: 101-200."
    assert quick(f"{READS} --missing -o map.svg").status == 0
    assert any("Not covered: 101-200." in text for text in texts_in("map.svg"))


@pytest.mark.parametrize("cut", [0, 100, 104, 250])
def test_a_rotated_circle_is_drawn_from_the_origin_wherever_it_was_cut(quick, cut):
    clone = TARGET[:104] + TARGET[108:]
    write_fasta("reads.fa", [clone[cut:] + clone[:cut], reverse_complement(clone)])
    text = quick("global reads.fa target.fa --rotate --strand both --format summary").text
    first, second = (line.split() for line in text.splitlines()[2:6:2])
    bar = first[-1]
    assert first[4:6] == ["99.0%", "100.0%"] and second[-1] == bar
    assert re.fullmatch("=+-{1,2}=+", bar) and abs(bar.index("-") - len(bar) * 104 / 400) <= 1
    assert "(396 of 400 letters)" in last_line(text)


@pytest.mark.parametrize("width", [50, 80, 160])
def test_long_and_odd_names_fit(quick, monkeypatch, width):
    names = ["a" * 200 + "1", "試料" * 40, "e\x1b[31m"]
    write_fasta("reads.fa", dict.fromkeys(names, TARGET[:90]))
    write_fasta("target.fa", {"t" * 300: TARGET})
    text = quick(f"{READS} --width {width}").text
    assert max(map(display_width, text.splitlines())) == width
    assert "\x1b" not in text and "a1 " in text
    coloured = quick(f"{READS} --width {width} --color always").text
    assert coloured != text == re.sub(r"\x1b\[[\d;]*m", "", coloured)
    monkeypatch.setenv("LC_ALL", "C")
    plain = quick(f"{READS} --width {width}").text
    assert plain.isascii() and max(map(len, plain.splitlines())) == width


def test_the_heads_come_again_when_later_rows_need_more_room(quick, monkeypatch):
    monkeypatch.setattr("nwsw.run.pairing.MAX_CHUNK_PAIRS", 300)
    write_fasta("reads.fa", {f"{'r' * (k // 300 * 9)}{k}": TARGET[:20] for k in range(310)})
    lines = quick(READS).text.splitlines()
    assert sum(line.startswith("query") for line in lines) == 2
    assert sum(len(line) == 80 for line in lines) == 310


def test_costs_identities_and_empty_alignments(quick):
    text = quick("global kitten sitting --preset edit --format summary").text
    heads, row = text.splitlines()[1:3]
    assert (heads.split()[2], row.split()[2]) == ("cost", "3")
    assert "empty alignment" in quick("local AAAA CCCC --format summary").text
    row = quick("local ACGT GGACGTGG --format summary --no-header --identity-of target").text
    assert row.split()[4:6] == ["50.0%", "100.0%"]


@pytest.mark.parametrize("option", ["--shard 1/2", "--all", "--table", "--table-out t.csv"])
def test_what_cannot_serve_is_refused(quick, option):
    quick(f"local ACGT ACGT --format summary {option}").fails(2, option.split()[0])

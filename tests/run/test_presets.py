"""The presets for a task: what they stand for, and how other options and the inputs change that."""

import random
import re
from pathlib import Path

import pytest
from Bio import SeqIO
from Bio.Seq import Seq, reverse_complement
from Bio.SeqRecord import SeqRecord
from command import nwsw as run_process
from generators import sequence

import nwsw
from nwsw.options.tasks import TASKS

PLASMID = sequence(random.Random(5), 200)
ACROSS_ORIGIN = PLASMID[-40:] + PLASMID[:30]
PLACE = "--format tsv --no-header --columns strand,target_start,target_end"
SANGER = "--preset blastn --strand both --missing"
PRIMER = "--alphabet dna --strand both --iupac query --minimize --gap 3 --max-cost 3 --hits 100"


def target(topology, name="p"):
    annotations = {"molecule_type": "DNA", "topology": topology}
    return SeqRecord(Seq(PLASMID), name, name, annotations=annotations)


def read():
    """The reverse strand across the origin, whose first ten bases are right but of poor quality."""
    qualities = {"phred_quality": [5] * 10 + [40] * 60}
    return SeqRecord(Seq(reverse_complement(ACROSS_ORIGIN)), "r", letter_annotations=qualities)


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    SeqIO.write(target("circular"), "circle.gb", "genbank")
    SeqIO.write(target("linear"), "line.gb", "genbank")
    SeqIO.write(read(), "read.fq", "fastq")
    SeqIO.write(read(), "read.fa", "fasta")
    Path("clone.fa").write_text(f">c\n{reverse_complement(PLASMID[70:] + 'N' + PLASMID[1:70])}\n")
    Path("primers.fa").write_text(f">a\n{PLASMID[-9:]}N{PLASMID[1:9]}\n>b\n{PLASMID[50:68]}\n")
    Path("twice.fa").write_text(f">t\n{PLASMID}{reverse_complement(PLASMID)}\n")


@pytest.mark.parametrize(
    ("inputs", "preset", "spelled_out"),
    [
        ("local read.fq circle.gb", "sanger", f"{SANGER} --trim 20 --circular"),
        ("local read.fa circle.gb", "sanger", f"{SANGER} --circular"),
        ("local read.fq line.gb", "sanger", f"{SANGER} --trim 20"),
        ("local read.fq circle.gb:101-200", "sanger", f"{SANGER} --trim 20"),
        ("local read.fq circle.gb --trim 0", "sanger", f"{SANGER} --circular"),
        ("local read.fa line.gb --strand plus", "sanger", "--preset blastn --missing"),
        ("score read.fq circle.gb", "sanger", f"{SANGER} --trim 20 --circular --mode local"),
        ("global clone.fa line.gb", "plasmid", "--rotate --strand both --missing"),
        ("global read.fa circle.gb --circular", "plasmid", "--strand both --missing"),
        ("global read.fa line.gb --free-ends all", "plasmid", "--strand both --missing"),
        ("global primers.fa twice.fa", "primer", f"{PRIMER} --free-ends target"),
        ("global primers.fa circle.gb", "primer", f"{PRIMER} --circular"),
        ("global primers.fa line.gb --circular", "primer", PRIMER),
        ("global primers.fa circle.gb --free-ends target", "primer", PRIMER),
        (
            "global primers.fa twice.fa --hits 1",
            "primer",
            f"{PRIMER.removesuffix(' --hits 100')} --free-ends target",
        ),
        (
            "global primers.fa twice.fa --gap-open 4",
            "primer",
            f"{PRIMER.replace(' --gap 3', '')} --free-ends target",
        ),
        (
            "score primers.fa circle.gb",
            "primer",
            f"{PRIMER.removesuffix(' --hits 100')} --circular",
        ),
    ],
)
def test_a_preset_gives_what_its_options_give(quick, inputs, preset, spelled_out):
    status, text, _ = quick(f"{inputs} --preset {preset}")
    assert text
    assert (status, text) == (0, quick(f"{inputs} {spelled_out}")[1])


def test_a_read_is_trimmed_and_crosses_the_origin_of_a_piped_target():
    words = f"local read.fq - --preset sanger {PLACE}"
    assert run_process(words, stdin=Path("circle.gb").read_bytes())[1] == "-\t161\t20\n"


@pytest.mark.parametrize("topologies", [("circular", "linear"), ("linear", "circular")])
def test_targets_of_mixed_topology_are_linear_with_a_note(quick, topologies):
    SeqIO.write([target(topology, topology) for topology in topologies], "mixed.gb", "genbank")
    _, text, notes = quick(f"local read.fq mixed.gb --preset sanger {PLACE}")
    assert text == "-\t161\t200\n" * 2
    assert "circular is circular but linear is not" in notes


def test_a_linear_target_is_not_taken_for_a_circle_of_the_same_name(quick):
    Path("both").mkdir()
    for name in ("circle.gb", "line.gb"):
        Path(name).rename(f"both/{name}")
    assert quick(f"local read.fq both --preset sanger {PLACE}")[1] == "-\t161\t200\n" * 2


@pytest.mark.parametrize("option", ["--format blast", "--format emboss", "--count"])
def test_an_option_that_refuses_circles_makes_the_target_linear_with_a_note(quick, option):
    status, text, notes = quick(f"local read.fq circle.gb --preset sanger {option}")
    assert (status, text) == (0, quick(f"local read.fq line.gb --preset sanger {option}")[1])
    assert f"p is circular, but with {option}," in notes


@pytest.mark.parametrize(
    ("task", "scoring"),
    [
        ("sanger", "--preset blastn"),
        ("plasmid", "NUC.4.4"),
        ("primer", "--alphabet dna --minimize --gap 3"),
    ],
)
def test_the_matrix_command_prints_a_presets_scoring(quick, task, scoring):
    assert quick(f"matrix --preset {task}") == quick(f"matrix {scoring}")


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("global read.fq line.gb --preset sanger", "is for local alignment; use `nwsw local`"),
        ("local read.fq line.gb --preset primer", "is for global alignment; use `nwsw global`"),
        ("score read.fq line.gb --preset sanger --mode global", "leave out --mode"),
        ("score read.fq line.gb --preset sanger --minimize", "--minimize"),
        ("global clone.fa circle.gb:1-90 --preset plasmid", "is for a whole target"),
        ("global clone.fa circle.gb --preset plasmid --format blast", "--format blast"),
        ("global clone.fa circle.gb --preset plasmid --hits 2", "--hits"),
        ("global MKWVLEFFHHE MKWVLEFHHE --preset plasmid", "plasmid needs DNA or RNA"),
        ("local read.fq line.gb --preset sanger --translate both", "--translate"),
        ("global primers.fa line.gb --preset primer --verbatim", "--verbatim"),
        ("global primers.fa line.gb --preset primer --rotate", "--rotate"),
        ("global primers.fa line.gb --preset primer --min-score 3", "--min-score"),
    ],
)
def test_an_error_names_the_preset_and_none_of_its_options(quick, words, message):
    status, _, error = quick(words)
    assert status == 2 and message in error
    preset = re.search(r"--preset (\w+)", words)
    assert preset[0] in error
    supplied = set(re.findall(r"--[a-z-]+", " ".join(TASKS[preset[1]].expansion())))
    named = set(re.findall(r"--[a-z-]+", error.partition(";")[0]))  # Advice follows the semicolon.
    assert supplied & named <= set(words.split())


def test_primer_refuses_protein_but_not_inosine_or_ambiguity_codes(quick):
    status, _, error = quick("global MKWVLEFFHHE MKWVLEFHHE --preset primer")
    assert status == 1 and "--preset primer is for DNA" in error
    assert (
        quick("score GGIACIGGITGRACNGTNTAYCC GGAACAGGATGAACAGTATACCC --preset primer").text == "0\n"
    )


def test_python_reads_qualities_and_topology_from_records():
    def place(alignment):
        return alignment.strand, alignment.target_start, alignment.target_end

    circle = target("circular")
    assert place(nwsw.align(read(), circle, preset="sanger")) == ("-", 161, 20)
    assert place(nwsw.align(str(read().seq), circle, preset="sanger")) == ("-", 161, 30)
    assert place(nwsw.align(read(), target("linear"), preset="sanger")) == ("-", 161, 200)
    assert place(next(nwsw.align_many(read(), iter([circle]), preset="sanger"))) == ("-", 161, 20)
    assert place(nwsw.align(ACROSS_ORIGIN, circle, preset="sanger", strand="plus"))[2] == 30


@pytest.mark.filterwarnings("ignore:p is circular")
def test_false_turns_off_a_presets_flag():
    assert nwsw.align(read(), target("circular"), preset="sanger", circular=False).target_end == 200


def test_the_mode_follows_the_preset_in_python():
    assert nwsw.align(PLASMID[70:] + PLASMID[:70], PLASMID, preset="plasmid").cigar == "200="
    with pytest.raises(nwsw.OptionError, match='preset="primer" is for global alignment'):
        nwsw.align("ACGT", "ACGT", "local", preset="primer")


def test_align_gives_the_best_site_and_align_many_those_within_the_cost():
    primer, twice = PLASMID[50:68], PLASMID + reverse_complement(PLASMID)
    assert [hit.strand for hit in nwsw.align_many(primer, twice, preset="primer")] == ["+", "-"]
    assert len(list(nwsw.align_many(primer, twice, preset="primer", hits=1))) == 1
    assert nwsw.align("AAAAAAAA", "CCCCCCCCCC", preset="primer").score == 8


@pytest.mark.parametrize("name", TASKS)
def test_the_help_and_the_manual_show_what_a_preset_stands_for(quick, name):
    task = TASKS[name]
    assert " ".join(task.expansion()) in " ".join(quick(f"{task.mode} --help").text.split())
    manual = (Path(__file__).parents[2] / "docs/scoring.md").read_text(encoding="utf-8")
    row = f"| {name} | {task.mode} | {task.purpose} | {'; '.join(task.expansion())} |"
    assert row in manual.replace("`", "")


def test_files_from_a_wildcard_get_a_note_that_their_folder_makes_them_all_targets(quick):
    Path("isolates").mkdir()
    for name in "ab":
        Path(f"isolates/{name}.fa").write_text(f">{name}\n{PLASMID}\n")
    advice = "to make every file in isolates a target, give the folder itself"
    assert advice in quick("local read.fa isolates/a.fa isolates/b.fa")[2]
    assert "folder" not in quick("local isolates/a.fa isolates/b.fa read.fa")[2]

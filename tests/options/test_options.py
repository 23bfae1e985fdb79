"""Scoring options, typed arguments, usage errors and help."""

import os
import re
import subprocess
from pathlib import Path

import pytest
from Bio.Align import substitution_matrices
from command import GLOBINS, UNIT, nwsw, write_fasta

from nwsw.engine import COMPILED
from nwsw.options.values import DECLARED_OPTIONS
from nwsw.reading.matrices import matrix_names, named_matrix


@pytest.mark.parametrize(
    ("arguments", "score"),
    [
        ("ACGT ACCT", "11"),
        ("GTGYCAGCMGCCGCGGTAA GTGYCAGCMGCCGCGGTAA", "83"),
        ("ACGT ACGT --alphabet protein", "24"),
        ("ACGT ACGT --matrix blosum62", "24"),
        ("ACGT ACGT --matrix EBLOSUM62", "24"),
        ("ACGT ACGU --matrix DNAfull", "20"),
        ("ACGT ACGU --match 1", "4"),
        ("ACGT ACGU --match 1 --alphabet text", "2"),
        ("ACGT ACCT --match 3", "8"),
        ("ACGT ACCT --mismatch -3", "0"),
        ("kitten sitting --match 0 --mismatch -1 --gap 1", "-3"),
        ("ΑΒΓΔ αβδ --match 1 --gap 1", "2"),
        ("0110 010 --match 1 --gap 1", "2"),
        ("AAAT AAA --match 1 --gap 2", "1"),
        ("AAAT AAA --match 1 --gap -2", "1"),
        ("AAATT AAA --match 1 --gap-open -3", "-0.5"),
        ("AAATT AAA --match 1 --gap-style blast", "-8"),
        ("AAAATT AAAA --preset blastn", "-1"),
        ("AAAATT AAAA --preset blastn --match 1 --gap-extend 1", "-3"),
        ("WWKK WW --preset blastp", "9"),
        ("MKWVLEUFFHWAXK MKWVLEUFFHWAAK --preset blastp --mode local", "82"),
        ("AAAATT AAAA --preset needle", "20"),
        ("AAAATT AAAA --preset water", "9.5"),
        ("AAAATT AAAA --preset needle --free-ends target", "9.5"),
        ("AAAATT AAAA --preset needle --mode local", "20"),
        (f"TTAA AAGG {UNIT} --free-ends query-start,target-end", "2"),
        (f"TTAA AAGG {UNIT} --free-ends query-end,target-start", "0"),
        ("GCTTAG ACTTCGG --matrix data/letter_gaps.mat --gap 1", "17"),
        ("AAA AAA --match 1000000", "3000000"),
        ("AAA AAA --match 0.001", "0.003"),
        ("AAA CCC --match 999999.999 --mismatch −999999.999 --gap 1e6", "-2999999.997"),
        (f"--ACG GGACG {UNIT}", "1"),
        (f"-acg-c gactac {UNIT}", "0"),
        (f"{UNIT} -mkv- amkva", "1"),
        (f"AC..GT AC~~GT {UNIT}", "4"),
        ("A--C A-GC --match 1 --gap-open 3", "-1"),
        (f"--ACGT GGAC-- {UNIT} --free-ends all", "2"),
        (f"A-CGT ACG-T {UNIT} --degap", "4"),
    ],
)
def test_score(quick, arguments, score):
    assert quick(f"score {arguments}").text == f"{score}\n"


def test_a_pasted_sequence_may_be_spaced_and_numbered(quick):
    assert quick(f"score {UNIT}", "1 acgtacgtac gt 12", "ACGTACGTACGT").text == "12\n"


@pytest.mark.parametrize(
    ("command", "phrase"),
    [
        ("global A A --matrix PAM30 --match 1", "--matrix and --match"),
        ("global A A --gap 1 --gap-open 2", "--gap and --gap-open"),
        (
            "global A A --mismatch -1 --transition 0 --transversion -1",
            "--mismatch and --transition",
        ),
        ("global A A --transition -1", "--transversion"),
        ("global A A --match 0.0001", "three decimal places"),
        ("global A A --match 1000001", "1,000,000"),
        ("global A A --gap nan", "not a number"),
        ("global A A --free-ends left", "query-start"),
        ("global A A --hits 2", "--hits"),
        ("global A A --tabel", "--table"),
        ("global A A --gap", "needs a value"),
        ("global A A --threads 0", "at least 1"),
        ("global A A --shard 3/2", "I/N"),
        ("global A A --max-memory lots", "512M"),
        ("global A A --min-identity 101", "percentage"),
        ("dotplot A", "needs a target"),
        ("global A --paired", "two inputs"),
        ("global - -", "only once"),
        ("global MKVLEE MKVLEE --strand both", "DNA"),
        ("global A A --limit 2", "--all"),
        ("global A A --blank", "--table-out"),
        ("global A A --table-out t.pdf", ".csv"),
        ("global A A --table --format tsv", "pretty or jsonl"),
        ("global A A --steps --format jsonl", "pretty"),
        ("global A A --cell 2,0", "ends at 1,1"),
        ("local A A --free-ends all", "global"),
        ("local A A --hits 2 --table", "--hits"),
        ("score A A --aligned --degap", "contradict"),
        ("score A- AC --mode local", "--degap"),
        ("score A A --breakdown", "--aligned"),
        ("align A A", "align"),
    ],
)
def test_bad_usage(quick, command, phrase):
    quick(command).fails(2, phrase)


@pytest.mark.parametrize(
    ("command", "phrases"),
    [
        ("global missing.fa ACGT", ["missing.fa", "no such file"]),
        ("global some/where ACGT", ["some/where", "no such file"]),
        ("global sample1 ACGT", ["sample1", "no such file"]),
        ("global ACGT", ["1 sequence"]),
        ("global ACGTACGTJACGT ACGT", ["seq1", "position 9", "'J'", "NUC.4.4"]),
        ("global ACGT AC?GT --match 1", ["seq2", "position 3", "'?'"]),
        ("global MKUV MKV --matrix GONNET1992", ["position 3", "'U'"]),
        ("global data/hba_human.fa data/mt_human.fa", ["DNA", "protein", "--translate target"]),
        ("global A A --matrix BLOSUM63", ["BLOSUM63", "did you mean BLOSUM62"]),
        ("global A A --matrix schneider", ["codons"]),
        ("score AC-GT ACG", ["5 columns", "has 3"]),
    ],
)
def test_bad_input(command, phrases):
    outcome = nwsw(command)
    outcome.fails(1, *phrases)
    assert outcome.out == ""


@pytest.mark.parametrize(
    ("command", "note"),
    [
        ("global A-CG.T AC_GT", "removed the gap characters"),
        ("global MKUVOJ MKUVEL", "scored as X"),
        ("global ACGT ACGT --mismatch 3", "--mismatch -3"),
    ],
)
def test_a_note_is_given_once_unless_quiet(quick, command, note):
    outcome = quick(command)
    assert outcome.status == 0
    assert outcome.err.count("\n") == 1
    assert note in outcome.err
    assert quick(f"{command} --quiet") == (0, outcome.out, "")


def test_letters_scored_as_x_are_identical_only_to_themselves(quick):
    assert quick("global WUOW WUJW --format tsv").columns("score", "cigar") == ["20 2=1X1="]


def test_score_asks_what_to_do_with_a_gapped_file(quick):
    write_fasta("rows.fa", ["A-CGT", "ACG-T"])
    quick(f"score rows.fa {UNIT} --skip-invalid").fails(1, "rows.fa", "--aligned", "--degap")
    assert quick(f"score rows.fa {UNIT} --aligned").text == "query\ttarget\tscore\nr0\tr1\t-1\n"
    assert quick(f"score rows.fa {UNIT} --degap --format jsonl").json == [
        {"query": "r0", "target": "r1", "score": 4}
    ]


def test_an_existing_file_wins_over_a_typed_sequence(quick):
    Path("ACGT").write_text(">file\nAA\n")
    assert quick("score ACGT AA --no-header").text == "file\tseq2\t10\n"


@pytest.mark.parametrize("name", matrix_names())
def test_named_matrices_are_biopythons_and_read_back(quick, name):
    theirs, ours = substitution_matrices.load(name), named_matrix(name)
    assert ours.scores == {pair: round(score * 1000) for pair, score in theirs.items()}
    Path("saved").write_text(quick(f"matrix {name.lower()}").text)
    assert (
        quick("matrix saved").text.split("\n", 1)[1] == Path("saved").read_text().split("\n", 1)[1]
    )


def test_matrix_lists_names_and_shows_what_options_make(quick):
    assert [line.split()[0] for line in quick("matrix").text.splitlines()] == matrix_names()
    text = quick("matrix --match 2 --transition -1 --transversion -2").text
    assert text.splitlines()[-5:] == [
        "   A  C  G  T",
        "A  2 -2 -1 -2",
        "C -2  2 -2 -1",
        "G -1 -2  2 -2",
        "T -2 -1 -2  2",
    ]


def test_version_names_the_kernel(monkeypatch):
    assert re.fullmatch(rf"nwsw [\d.]+ \(kernel: {COMPILED[0]}\)\n", nwsw("--version").text)
    monkeypatch.setenv("NWSW_KERNEL", "generic")
    assert "generic" in nwsw("--version").text
    monkeypatch.setenv("NWSW_KERNEL", "quantum")
    nwsw(f"local {GLOBINS}").fails(2, "quantum", "generic")


@pytest.mark.parametrize("command", ["global", "local", "score", "dotplot", "matrix"])
def test_help_is_grouped_and_ends_with_examples(quick, command):
    lines = quick(f"{command} --help").text.splitlines()
    assert {"Input:", "Output:", "Examples:"} <= set(lines)
    assert lines[-1].startswith(f"  nwsw {command}")
    assert max(map(len, lines)) <= 80


@pytest.mark.parametrize("command", ["global", "local", "score", "dotplot", "matrix"])
def test_the_short_help_fits_a_screen(quick, command):
    lines = quick(f"{command} -h").text.splitlines()
    assert len(lines) <= 24 and max(map(len, lines)) <= 80
    assert lines[-1] == f"`nwsw {command} --help` shows all the options."
    assert any(line.startswith("  -o FILE") for line in lines)


def readme_options():
    """Map each command to the options that the README's examples use with it."""
    readme = (Path(__file__).parents[2] / "README.md").read_text(encoding="utf-8")
    commands = "global|local|score|triple|dotplot|matrix"
    options = {}
    for command, rest in re.findall(rf"nwsw ({commands}) ([^`|\n]*)", readme.replace("\\\n", " ")):
        flags = {word for word in rest.split() if re.fullmatch(r"--[a-z][a-z-]*|-o", word)}
        options.setdefault(command, set()).update(flags - {"--help"})
    return options


def test_the_short_help_lists_every_option_that_the_readme_uses(quick):
    options = readme_options()
    assert options["global"] and options["local"]
    for command, used in options.items():
        listed = set(re.findall(r"(?m)^  (-\S+)", quick(f"{command} -h").text))
        assert used - listed == set(), command


def test_the_help_says_what_each_option_is_before_its_default():
    for name, declared in DECLARED_OPTIONS.items():
        for option in (declared, *declared.per_command.values()):
            assert len(option.help.partition("Default")[0].split()) >= 2, name


def test_output_is_the_long_name_of_o(quick):
    assert quick("score ACGT ACGT --output one.txt").status == 0
    assert quick("score ACGT ACGT --output=two.txt").status == 0
    assert Path("one.txt").read_text() == Path("two.txt").read_text() == "20\n"


@pytest.mark.parametrize("words", ["nwsw global A C --matrix blosum6", "nwsw matrix BLOSUM6"])
def test_shell_completion_offers_matrix_names(words):
    settings = {
        "_NWSW_COMPLETE": "bash_complete",
        "COMP_WORDS": words,
        "COMP_CWORD": str(words.count(" ")),
    }
    assert subprocess.check_output(["nwsw"], env=os.environ | settings) == b"plain,BLOSUM62\n"

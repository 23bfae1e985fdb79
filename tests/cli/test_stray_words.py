"""A stray word or a mistyped option is never aligned in place of the sequences that were meant."""

import random

import pytest
from command import GLOBINS, write_fasta

from nwsw.cli.suggestions import SYNONYMS, option_words

MISTYPED = ["-c", "-a", "-t", "-V", "-x", "-auto", "-table", "--TSV", "-help", "-output", "--Top"]
STRAY = [
    *["N", "x", "5", "0.5", "", "results", "Results", "target", "true", "TSV", "dna", "data"],
    *["my_first_alignment_results", "format=tsv", "\u2013table", "\u2014quiet"],
]


@pytest.fixture(autouse=True)
def files(own_folder):
    write_fasta("p.fa", {"p": "MKVLEEQWFFHP"})
    write_fasta("q.fa", {"q": "MKVLEQWFHP"})
    write_fasta("d.fa", {"d": "ACGTTGCA"})
    write_fasta("family.fa", ["MKVLEEQWFFHP", "MKVLEQWFHP", "MKVEEQWFP"])


def slips_for(command, rng):
    """Besides the usual ones, the command's own options and choices with dashes lost or added."""
    own = rng.sample(sorted(option_words(command)), 8)
    forms = [word for name in own for word in (name, f"-{name}", f"--{name.upper()}")]
    return [*MISTYPED, *STRAY, *forms]


@pytest.mark.parametrize(
    ("command", "inputs"),
    [
        *(
            (command, inputs)
            for command in ("global", "local", "score", "dotplot")
            for inputs in ("p.fa q.fa", "d.fa ACGT", "HEAGAWGHEE PAWHEAE", "family.fa p.fa q.fa")
        ),
        ("triple", "p.fa q.fa p.fa"),
        ("triple", "GATTC GAC ATTC"),
        ("triple", "family.fa"),
        ("matrix", "BLOSUM62"),
    ],
)
def test_a_slip_anywhere_is_an_error(quick, command, inputs):
    rng = random.Random(f"{command} {inputs}")
    parts = [[word] for word in inputs.split()] + [["--quiet"], ["--alphabet", "protein"]]
    assert quick(command, *(word for part in parts for word in part)).status == 0
    for slip in slips_for(command, rng):
        shuffled = rng.sample(parts, len(parts))
        shuffled.insert(rng.randint(0, len(parts)), [slip])
        words = [word for part in shuffled for word in part]
        outcome = quick(command, *words)
        assert outcome.status != 0 and not outcome.out, words


@pytest.mark.parametrize("command", ["global", "local", "score"])
def test_a_slip_beside_one_file_is_refused_or_quoted(quick, command):
    """One file and one typed word is a whole command, and a peptide may be in lower case."""
    for slip in slips_for(command, random.Random(command)):
        outcome = quick(f"{command} family.fa", slip)
        is_noted = not slip.startswith("-") and f"note: {slip!r} is not a file" in outcome.err
        assert outcome.status != 0 or is_noted, slip


@pytest.mark.parametrize(
    ("words", "phrases"),
    [
        ("local d.fa d.fa -c", ["no option -c", "--circular"]),
        ("local d.fa -t", ["no option -t", "--top"]),
        ("local d.fa d.fa -V", ["nwsw --version"]),
        ("global d.fa d.fa -table", ["did you mean --table?"]),
        ("global d.fa d.fa -tabel", ["did you mean --table?"]),
        ("global d.fa d.fa --TSV", ["did you mean --format tsv?"]),
        ("global d.fa d.fa -output out", ["no option -output"]),
        ("global d.fa d.fa --missing N", ["'N'", "--missing takes no value"]),
        ("global family.fa --missing X", ["'X'", "--missing takes no value"]),
        (f"global {GLOBINS} --free-ends query target", ["'target' is not a file"]),
        ("global family.fa --free-ends query target", ["'target' is not a file"]),
        (f"global {GLOBINS} results", ["'results'", "then --"]),
        (f"global {GLOBINS} -- format tsv", ["'format'", "did you mean --format?"]),
        ("score kitten sitting --preset edit -c", ["no option -c"]),
        ("triple p.fa q.fa -c", ["no option -c"]),
        ("triple p.fa q.fa p.fa results", ["'results'"]),
        ("matrix -match", ["did you mean --match?"]),
        ("global ACG ACT --gap-penalty -2", ["no option --gap-penalty; did you mean --gap?"]),
        ("global ACG ACT --gap_open=3", ["no option --gap_open; did you mean --gap-open?"]),
        ("global ACG ACT 1 -1 -2", ["no option -1", "as in --mismatch -1"]),
        ("global ACG ACT --show-matrix", ["did you mean --table?"]),
        ("global ACG ACT --verbose", ["there is no option --verbose."]),
        ("global ACG ACT --local", ["`nwsw local`"]),
        ("score ACG ACT --local", ["did you mean --mode local?"]),
        ("score ACG ACT --table", ["--table is for `nwsw global|local|triple`"]),
        ("local p.fa q.fa --semiglobal", ["--free-ends is for `nwsw global|score`"]),
        ("local p.fa q.fa -outfmt 6", ["did you mean --format?"]),
        ("local p.fa -out q.fa", ["no option -out; did you mean -o?"]),
        ("local p.fa q.fa --evalue 1e-5", ["did you mean --max-evalue?"]),
        ("local --query p.fa --target q.fa", ["give the query and then the target"]),
        ("p.fa q.fa", ["no command 'p.fa'", "nwsw global QUERY TARGET", "nwsw local QUERY TARGET"]),
        ("align p.fa q.fa", ["nwsw global QUERY TARGET"]),
        ("Locl p.fa q.fa", ["did you mean `nwsw local`?"]),
        ("help", ["did you mean `nwsw --help`?"]),
    ],
)
def test_the_error_says_what_to_type(quick, words, phrases):
    quick(words).fails(2, *phrases)


@pytest.mark.parametrize(
    ("words", "rows"),
    [
        ("-ACG-C GACTAC", 1),
        ("-acg-c gactac", 1),
        ("AC -C", 1),
        ("-ACG-C A----- GACTAC", 2),
        ("A C G", 2),
        ("table cable fable --preset edit", 2),
        ("d.fa ACGT", 1),
        ("d.fa A", 1),
        ("p.fa heagawghee", 1),
        ("p.fa SAM", 1),
        ("d.fa -CGTTGCA --aligned", 1),
        ("-- d.fa -CGTTGCA", 1),
        ("d.fa d.fa acgt", 2),
        ("d.fa d.fa gtgycagcmgccgcggtaa", 2),
        ("d.fa d.fa 5'-acgt-3'", 2),
        ("p.fa q.fa MetLysTrp", 2),
        ("p.fa q.fa mkvleeqwffhpmkvleeqwffhp", 2),
        ("-- p.fa q.fa heagawghee", 2),
    ],
)
def test_typed_sequences_are_still_read(quick, words, rows):
    assert len(quick(f"score --format tsv {words}").rows) == rows


def test_every_synonym_stands_for_an_option():
    assert set(SYNONYMS.values()) <= set(option_words("global"))


def test_the_note_quotes_a_typed_target(quick):
    assert "sequence 'PAWHEAE' (seq3), is the target" in quick("score p.fa q.fa PAWHEAE").err
    assert f"'{'W' * 27}...'" in quick("score p.fa q.fa", "W" * 500).err


def test_the_third_input_of_triple_may_be_typed_in_lower_case(quick):
    outcome = quick("triple p.fa q.fa mkvlew")
    assert (outcome.status, outcome.out) == (0, quick("triple p.fa q.fa MKVLEW").out)
    assert "'mkvlew' is not a file" in outcome.err

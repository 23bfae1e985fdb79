"""The table of conflicts, and every pair of options."""

import random
import re
from functools import cache
from itertools import product
from pathlib import Path

import pytest
from command import write_fasta
from generators import sequence

import nwsw
from nwsw.cli.click_options import options_of
from nwsw.errors import ignore_note
from nwsw.options.conflicts import NO_EFFECT, REFUSED, _facts
from nwsw.options.declaration import flag
from nwsw.options.output import FORMATS
from nwsw.options.tasks import TASKS
from nwsw.options.values import DECLARED_OPTIONS, Options
from nwsw.run.resolve_rules import _input_facts
from nwsw.run.resolve_scoring import resolve_scoring
from nwsw.scoring.alphabet import AlphabetEvidence

COMMANDS = ("global", "local", "score", "dotplot", "triple", "matrix")
# These are meant to leave the results as they are. Other tests see that they work.
INVISIBLE = {"threads", "max_memory", "quiet", "no_header"}
# These take seconds over a file of many pairs, so with them the files are tried last.
DRAW_TABLES = {"steps", "table", "trace", "check"}

# Values to try. An option that is not here is a flag, or is tried with each of its choices.
VALUES = {
    "matrix": ["data/letter_gaps.mat", "NUC.4.4"],
    "match": ["3"],
    "mismatch": ["-2", "0.5"],
    "transition": ["-2", "0.5"],
    "transversion": ["-3", "0.5"],
    "gap": ["2", "0.5"],
    "gap_open": ["2", "0.25"],
    "gap_extend": ["2", "0.125"],
    "gap_profile": ["profile.txt"],
    "free_ends": ["all", "target"],
    "trim": ["20"],
    "translate": ["both"],
    "genetic_code": ["2"],
    "word": ["3"],
    "columns": ["score", "identity,cigar"],
    "width": ["30"],
    "output": ["out.txt"],
    "hits": ["3"],
    "min_score": ["-1000", "1000"],
    "max_cost": ["1000", "-1"],
    "min_identity": ["0", "40", "50", "60", "100"],
    "min_coverage": ["0", "100"],
    "max_evalue": ["1e30", "1e-30"],
    "top": ["1"],
    "shard": ["2/2"],
    "threads": ["2"],
    "max_memory": ["1M"],
    "ties": ["left,up,diagonal", "up,left,diagonal"],
    "cell": ["1,1"],
    "limit": ["1"],
    "table_out": ["table.csv"],
    "check": ["answers.csv"],
}
# What an option needs before it can do anything.
COMPANIONS = {
    "transition": {"transversion": "-1"},
    "transversion": {"transition": "-1"},
    "hits": {"free_ends": "target"},
    "max_cost": {"minimize": ""},
    "min_coverage": {"free_ends": "all"},
    "breakdown": {"aligned": ""},
    "max_evalue": {"preset": "blastn"},
    "columns": {"format": "tsv"},
    "optima": {"count": ""},
    "genetic_code": {"translate": "both"},
    "limit": {"all": ""},
    "blank": {"table_out": "table.csv"},
    "hirschberg": {"gap": "1"},
    "unmatched": {"no_self": ""},
}
PAIRS = [
    "GATTTACAGRCT ATGATTACAGGCTC",
    "ACAAT ACAT",
    "CGTCATTGCA TGACGAATGCAA",
    "AAGTCCATGTTTTCAGGATCGA AAGTCCATGTTCAGGATCGA",
    "AACCGGTTGGACTGACCATGT AACCGGTTAAAAAAAACTGACCATGT",
    "AACACTT AAGATTT",
    "CAGGTTCCAA CAGTTCCAA",
    "acgUuRaN ACGTTGAT",
    "AC-GTA ACTG-C",
    "GCTCGATCGGTCATGCAAACGTCTGGATCCGTAGC GCTCGATCGGTCATGCAACGTCTGGATCCGTAGC",
    "CCCCCCACGTAAAAAGATTACAGGCTTAGC GGGGGGACGTCCCCCGATTACAGGCTTAGC",
    "TGGTGANNNNNNNNNNNNTGGCATTGTTATCACTGG TGGTGGCCCCACCCCCCCTGGCATTGTTATAGATGG",
    "GATTACANGATTACA GATTACATGATTACA",
    "GATCCC TGCGGCGGCGGCCC",
    "TGGTGTCATAAAAAATGGTGTCAT TGGTGTCATAAATGGTGTCAT",
]
_rng = random.Random(1)
PAIRS += [" ".join(sequence(_rng, _rng.randint(5, 12), "AACGT") for _ in "qt") for _ in range(150)]
FILES = [
    *("queries.fq target.fa", "queries.fq targets.fa", "queries.fq twice.fa", "rows.fq rows.fq"),
    *("bad.fq bad.fq", "read.fq target.fa", "read.fq ACAT", "many.fq targets.fa"),
    *("lines.txt target.fa", "lines.txt lines.txt", "line.txt ACAT", "gapped.txt ACGT-TGA"),
    *("damaged.txt ACGTTGA", "TACGAATT read.fq", "read.fq read.fq", "target.fa target.fa"),
    *("queries.fq queries.fq", "line.txt line.txt"),
]

# Here the first is heeded, but has nothing left to change.
REDUNDANT_PAIRS = {
    # There is one row for each query, or one pair in all.
    *product(["top"], ["paired", "table_out", "blank", "check"]),
    *product(["min_coverage"], ["paired"]),
    ("hits", "top"),
    ("no_self", "format vcf"),  # A record has no variants against itself.
    # --all counts too, and a worksheet or a marked table shows no alignment and little colour.
    *product(["count"], ["all", "limit"]),
    *product(["ties", "color"], ["blank", "check"]),
    # The sheet that is checked was made with the same options, so it is right either way.
    *product(["strand", "direction", "genetic_code"], ["check"]),
    # These act on a terminal, where a matrix is shaded.
    *product(["width", "color"], ["format matrix"]),
    ("color", "width"),  # `score` notes the first of the two.
    # The matrix names its alphabet, and one column has no separator.
    *product(["alphabet", "verbatim"], ["matrix"]),
    ("format csv", "columns"),
    # The preset stands for it already.
    *product(["missing"], ["preset sanger", "preset plasmid"]),
    *(("mode", "preset sanger"), ("rotate", "preset plasmid"), ("minimize", "preset primer")),
}


@pytest.fixture
def outcome(quick, monkeypatch):
    # Making and parsing all of a command's options would take most of each run.
    all_options, given = cache(options_of), set()
    monkeypatch.setattr(
        "nwsw.cli.commands.options_of",
        lambda command: [option for option in all_options(command) if option.name in given],
    )
    reads = ["GGATCCATTGCAGT", "CAAGCTTCGGGATCC", "TTGACTGCAAATGGA", "ATTGCCAGTTTTTCAAGC", "AC"]
    many = " ".join(PAIRS).replace("-", "").split()
    rows = ["AC--GTRN", "-CTTGC-A", "ATTTGCGG"]
    bad = ["ACGTTA", "AC\x01GT", "ACGTTC"]
    files = {"queries": reads, "read": ["TACNAATT"], "many": many[:60], "rows": rows, "bad": bad}
    for name, texts in files.items():
        records = (f"@r{k}\n{text}\n+\n#{'I' * (len(text) - 1)}\n" for k, text in enumerate(texts))
        Path(f"{name}.fq").write_text("".join(records))
    write_fasta("target.fa", ["GGATCCATTGCAGTCAAGCTTCG"])
    write_fasta("targets.fa", ["CATTGCAGCATTGC", *reversed(reads[1:])])
    write_fasta("twice.fa", ["GGATCCATTGCAGTCAAGCTTCG"] * 2)
    Path("lines.txt").write_text("\n".join([*reads, "GGATCCANTGCAGT", *many[:14]]))
    Path("line.txt").write_text("acNaAU\n")
    Path("three.txt").write_text("GAuTTAC\nGAC\nATTGGC\n")
    Path("gapped.txt").write_text("AC--GTRA\n-CTTTTCA\n")
    Path("damaged.txt").write_text("ACGTTGA\nACGT\x01TGA\nACGTTCA\n")
    Path("profile.txt").write_text("".join(f"{position} 0.75\n" for position in range(5)))

    @cache
    def run(command, inputs, options):
        words = " ".join(f"{flag(name)} {value}" for name, value in sorted(options))
        given.clear()
        given.update(dict(options))
        if "--check" in words:
            given.add("table_out")
            sheet = " ".join(
                f"{flag(name)} {value}"
                for name, value in sorted(options)
                if name not in ("check", "blank")
            )
            quick(f"{command} {inputs} {sheet} --table-out answers.csv")
        status, out, err = quick(f"{command} {inputs} {words}")
        written = [path for path in map(Path, ("out.txt", "table.csv")) if path.exists()]
        texts = [path.read_text() for path in written]
        for path in written:
            path.unlink()
        return status, (out, *texts), err

    return run


def samples(command):
    """Each option of a command with the values to try. Each format and task counts as an option."""
    for option in options_of(command):
        choices = [
            c
            for c in getattr(option.type, "choices", [""])
            if c != DECLARED_OPTIONS[option.name].default
        ]
        if option.name == "format":
            names = {*FORMATS, "summary"} - {"tsv"}
            yield from (("format", [name]) for name in choices if name in names)
            yield from [("format", ["tsv"])] * (command in ("global", "local"))
        elif option.name == "preset":
            yield "preset", [name for name in choices if name not in TASKS]
            yield from (("preset", [name]) for name in TASKS)
        else:
            yield option.name, VALUES.get(option.name, choices)


def is_offered(name, command):
    form = DECLARED_OPTIONS[name].for_command(command)
    return form and form.help


def label(sample):
    name, values = sample
    return f"{name} {values[0]}" if name == "format" or values[0] in TASKS else name


def inputs_for(command):
    if command == "triple":
        return [*(f"{pair} GATTC" for pair in PAIRS), "three.txt"]
    return [""] if command == "matrix" else [*PAIRS[:15], *FILES, *PAIRS[15:]]


def has_effect_or_message(outcome, command, sample, other, inputs):
    """Whether `one` changes what is written beside `other`, or the user is told why not.

    The input that shows it at work is moved to the front of `inputs`.
    """
    (name, values), (other_name, other_values) = sample, other
    needed = COMPANIONS.get(name, {}) | COMPANIONS.get(other_name, {})
    needed = {
        key: value for key, value in needed.items() if key != name and is_offered(key, command)
    }
    tried, refusals = inputs, []
    if DRAW_TABLES & {name, other_name}:
        tried = sorted(inputs, key=FILES.__contains__)
    for words, value, other_value in product(tried, values[::-1], other_values):
        without = needed | {other_name: other_value}
        status, texts, err = outcome(command, words, frozenset((without | {name: value}).items()))
        refusals.append(status == 2)
        if len(refusals) > 40 and all(refusals):
            break  # The other cannot be used with what this one needs.
        is_reported = re.search(rf"(note:|error:.*) {flag(name)}\b", err)
        if (
            is_reported
            or (status, texts) != outcome(command, words, frozenset(without.items()))[:2]
        ):
            inputs.insert(0, inputs.pop(inputs.index(words)))
            return True
    return all(refusals)


@pytest.mark.slow
@pytest.mark.parametrize("command", COMMANDS)
def test_beside_any_other_an_option_works_or_is_refused_with_its_reason(outcome, command):
    inputs = {name: inputs_for(command) for name in DECLARED_OPTIONS}
    ignored = [
        f"{label(sample)} beside {label(other)}"
        for sample, other in product(samples(command), repeat=2)
        if sample[0] not in (other[0], *INVISIBLE)
        and other[0] != "quiet"
        and (label(sample), label(other)) not in REDUNDANT_PAIRS
        # This preset has the default scoring, which is all that `matrix` prints of it.
        and (command, label(sample)) != ("matrix", "preset plasmid")
        and not has_effect_or_message(outcome, command, sample, other, inputs[sample[0]])
    ]
    assert not ignored, "\n".join(ignored)


def unknown_words(text):
    """Those that are no option or fact, or give one a value that it never has."""
    options = Options()
    facts = _facts(options) | _input_facts(
        options, resolve_scoring(options, AlphabetEvidence(), ignore_note), []
    )
    values = dict.fromkeys(facts, ()) | {
        name: sample.choices for name, sample in DECLARED_OPTIONS.items()
    }
    values |= {
        "command": COMMANDS,
        "shown": DECLARED_OPTIONS["format"].choices,
        "read_as": DECLARED_OPTIONS["alphabet"].choices,
        "free_ends": ("target",),
    }
    known = {*values, *(f"{name}={value}" for name in values for value in values[name])}
    return [word for word in re.findall(r"[^\s|!]+", text) if word not in known]


def test_each_word_of_the_table_is_an_option_a_choice_or_a_fact():
    for options, conditions, _ in [*REFUSED, *NO_EFFECT]:
        assert {word.partition("=")[0] for word in options.split()} <= DECLARED_OPTIONS.keys()
        assert unknown_words(f"{options} {conditions}") == []


@pytest.mark.parametrize(
    "word", ["shown=tvs", "read_as=rna", "command=scores", "free_ends=all", "costs=yes", "cost"]
)
def test_a_mistyped_word_in_the_table_would_be_found(word):
    assert unknown_words(f"gap shown=tsv|{word} !{word}") == [word, word]


def test_python_consults_the_same_table():
    with pytest.raises(nwsw.OptionError, match="gap and gap_open contradict"):
        nwsw.align("A", "A", gap=1, gap_open=2)
    with pytest.warns(UserWarning, match="gap_style.*blast.* does nothing"):
        nwsw.align("A", "A", gap=1, gap_style="blast")

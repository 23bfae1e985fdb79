"""What `summary` and `pretty` say about clones with planted faults."""

import random
import re
from pathlib import Path

import pytest
from command import write_fasta

from nwsw.reading.parsers.features import read_named_features
from nwsw.scoring.alphabet import reverse_complement

_RANDOM = random.Random(5)


def bases(count):
    return "".join(_RANDOM.choices("ACGT", k=count))


CODONS = _RANDOM.choices(["GCT", "GAA", "AAC", "CGT", "TTC", "CAT", "GGC", "ATC"], k=93)
GENE = "ATGCTGCTGCTGTGG" + "".join(CODONS) + "TGGTAA"  # at 201-500
PLASMID = bases(200) + GENE + bases(300)
FOREIGN = bases(400)
FEATURES = """FEATURES
     source          1..800
                     /label="everything"
     promoter        101..150
                     /note="lac"
     CDS             201..500
                     /gene="g"
     rep_origin      complement(join(781..800,1..20))
                     /label="ori"
     misc_feature    601..610
"""
READS = "local reads.fq p.gb --preset blastn --strand both"
CLONES = "global clones.fa p.gb --rotate"


@pytest.fixture(autouse=True)
def plasmid(own_folder):
    Path("p.gb").write_text(
        f"LOCUS       p 800 bp DNA circular\n{FEATURES}ORIGIN\n        1 {PLASMID}\n//\n"
    )


def write_read(sequence, quality=""):
    Path("reads.fq").write_text(f"@r\n{sequence}\n+\n{quality or 'I' * len(sequence)}\n")


def unlike(sequence):
    return sequence.translate(str.maketrans("ACGT", "CATG"))


def changed(new_bases):
    return "".join(new_bases.get(at, base) for at, base in enumerate(PLASMID, 1))


def summary(quick, command):
    """Return the only row's bar, and the lines under it."""
    row, *lines = quick(f"{command} --format summary --no-header").text.splitlines()
    return row.split()[-1], [line.strip() for line in lines]


@pytest.mark.parametrize(("turn", "side"), [(str, "end"), (reverse_complement, "start")])
def test_an_unaligned_end_is_shown_in_every_view(quick, turn, side):
    write_read(turn(PLASMID[100:400] + unlike(PLASMID[400:460])))
    words = f"60 bp at the read's {side} did not align (after 400), in g"
    bar, lines = summary(quick, READS)
    assert lines == [f"! {words}"] and re.fullmatch(r"\.+=+!\.+", bar)
    assert f"Unaligned   {words.removesuffix(', in g')}\n" in quick(READS).text
    text = quick(f"{READS} --differences").text
    assert words in text and "none" not in text


@pytest.mark.parametrize(
    ("sequence", "quality"),
    [
        (PLASMID[100:400] + unlike(PLASMID[400:419]), ""),
        (PLASMID[100:400] + unlike(PLASMID[400:460]), "I" * 300 + "+" * 60),
        (PLASMID[100:400] + "N" * 60, '"' * 360),
        (PLASMID[750:] + FOREIGN, ""),
    ],
    ids=["short", "poor", "unknown", "off the target"],
)
def test_a_harmless_end_is_not_reported(quick, sequence, quality):
    write_read(sequence, quality)
    bar, lines = summary(quick, READS)
    assert not lines and "!" not in bar
    assert "Differences none" in quick(f"{READS} --differences").text


@pytest.mark.parametrize(
    ("quality", "option", "words"),
    [
        ("I", "", "no match: only"),
        ("+", "", "failed read: only"),
        ("+", "--trim 20", "no bases are left after trimming"),
    ],
)
def test_a_failed_or_foreign_read_does_not_look_clean(quick, quality, option, words):
    write_read(FOREIGN, quality * 400)
    bar, (line,) = summary(quick, f"{READS} {option}")
    assert line.startswith(f"! {words}") and "=" not in bar
    text = quick(f"{READS} {option} --differences").text
    assert words in text and "Differences none" not in text


def test_a_contig_is_not_expected_to_align_beyond_the_gene(quick):
    write_fasta("gene.fa", [GENE])
    write_fasta("contig.fa", [FOREIGN + GENE[:200] + unlike(GENE[200:]) + FOREIGN])
    command = "local contig.fa gene.fa --preset blastn"
    assert summary(quick, command)[1] == ["! 100 bp at the target's end did not align (after 200)"]
    assert "Unaligned" not in quick(command).text


def test_differences_come_worst_first_with_their_features(quick):
    promoter, spacer = unlike(PLASMID[119]), unlike(PLASMID[604])
    write_fasta("clones.fa", [changed({120: promoter, 206: "A", 211: "C", 497: "A", 605: spacer})])
    assert summary(quick, CLONES)[1] == [
        "G497A gives g:W99*",
        "T211C gives g:L4P",
        f"{PLASMID[119]}120{promoter}, in lac, outside every coding sequence",
        f"{PLASMID[604]}605{spacer}, outside every coding sequence",
        "G206A gives g:L2=",
    ]
    assert (
        f"120{promoter}: in lac, outside every coding sequence"
        in quick(f"{CLONES} --differences").text
    )


@pytest.mark.parametrize("turn", [1, -1])
def test_a_base_has_its_quality_and_a_poor_one_comes_last(quick, turn):
    read, quality = changed({211: "C", 215: "A"})[100:400], "I" * 114 + "-" + "I" * 185
    write_read(read if turn == 1 else reverse_complement(read), quality[::turn])
    assert summary(quick, READS)[1] == [
        "T211C (Q40) gives g:L4P",
        "poor quality: G215A (Q12) gives g:W5*",
    ]
    assert "T211C (Q40), G215A (Q12)" in quick(f"{READS} --differences").text


@pytest.mark.parametrize(
    ("clone", "pattern"),
    [
        (
            PLASMID[:600] + FOREIGN + PLASMID[600:],
            r"ins 400 bp after \d+, outside every coding sequence",
        ),
        (
            PLASMID[:110] + PLASMID[140:],
            r"del 30 bp at \d+-\d+, in lac, outside every coding sequence",
        ),
        (PLASMID * 2, r"ins 800 bp \(2 copies of the target\)"),
        (PLASMID[:700] + PLASMID[600:], r"ins 100 bp after \d+ \(a copy of \d+-\d+\), outside .*"),
        (PLASMID[:200] + reverse_complement(GENE) + PLASMID[500:], r"reversed at 20\d-\d+, in g"),
    ],
    ids=["insertion", "deletion", "dimer", "duplication", "inversion"],
)
def test_a_large_change_takes_one_line(quick, clone, pattern):
    write_fasta("clones.fa", [clone])
    (line,) = summary(quick, CLONES)[1]
    assert re.fullmatch(pattern, line)


def test_many_differences_take_few_lines(quick):
    write_fasta("clones.fa", [changed({at: unlike(PLASMID[at - 1]) for at in range(430, 760, 11)})])
    lines = summary(quick, CLONES)[1]
    assert len(lines) == 5 and lines[-1].startswith("and 26 more")
    write_fasta("clones.fa", [FOREIGN + FOREIGN[::-1]])
    lines = summary(quick, CLONES)[1]
    assert len(lines) <= 4 and re.match(r"\d+ substitutions, \d+ insertions", lines[0])


def test_a_percentage_is_100_or_0_only_when_exact(quick):
    write_fasta("a.fa", [PLASMID * 3])
    write_fasta("b.fa", [PLASMID * 2 + PLASMID[:400] + PLASMID[401:]])
    text = quick("global a.fa b.fa").text
    assert re.findall(r"\(([\d.]+)%\)", text) == ["99.9", "99.9", "0.1"]


def test_all_named_features_are_read_except_the_source():
    notes = []
    features = read_named_features(
        f"{FEATURES}     stem_loop       900..910\n", 800, True, notes.append
    )
    assert [feature.name for feature in features] == ["lac", "g", "ori"] and not notes
    assert features[2][1:] == ("rep_origin", (range(20), range(780, 800)), "-")
    read_named_features(FEATURES, 600, True, notes.append)
    assert notes == [
        "skipped the rep_origin at complement(join(781..800,1..20)), "
        "which cannot be placed on the record"
    ]


@pytest.mark.parametrize("turn", [str, reverse_complement])
def test_an_end_of_n_is_no_fault_whatever_its_quality(quick, turn):
    write_read(turn(PLASMID[100:400] + "N" * 60))
    assert summary(quick, f"{READS} --missing")[1] == []
    # Good qualities count only for the bases that they belong to.
    qualities = "I" * 330 + "#" * 30
    write_read(
        turn(PLASMID[100:400] + "N" * 30 + FOREIGN[:30]), qualities[:: 1 if turn is str else -1]
    )
    assert summary(quick, f"{READS} --missing")[1] == []


def test_a_clone_of_nothing_but_n_does_not_look_clean(quick):
    Path("clones.fa").write_text(f">c\n{'N' * len(PLASMID)}\n")
    assert summary(quick, f"{CLONES} --missing")[1] == ["! nothing but missing data aligned"]
    assert "Differences unknown" in quick(f"{CLONES} --missing --differences").text


def test_a_translated_difference_says_that_its_number_counts_bases(quick):
    write_read(changed({214: "T"})[200:500])
    _, lines = summary(quick, "local reads.fq p.gb:201-500 --translate both")
    assert len(lines) == 1 and re.fullmatch(r"W213L.* \(numbered by base\), in g", lines[0])


def test_the_map_names_a_reversed_insert_as_the_text_does(quick):
    clone = PLASMID[:200] + reverse_complement(GENE) + PLASMID[500:]
    Path("clones.fa").write_text(f">c\n{clone}\n")
    _, (line,) = summary(quick, CLONES)
    assert re.fullmatch(r"reversed at \d+-\d+, in g", line)
    quick(f"{CLONES} --format summary -o map.svg")
    picture = Path("map.svg").read_text(encoding="utf-8")
    assert f">{line}<" in picture and ">inversion<" in picture and " gives " not in picture

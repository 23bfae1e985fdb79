"""The SVG map of `--format summary`, held to what was planted, and the names in pictures."""

import random
import re
from itertools import pairwise
from pathlib import Path
from xml.etree import ElementTree

import pytest
from Bio import SeqIO
from Bio.Seq import Seq
from Bio.SeqFeature import SeqFeature, SimpleLocation
from Bio.SeqRecord import SeqRecord
from command import write_fasta

from nwsw.render.summary import picture
from nwsw.render.summary.names import shorten_distinctly
from nwsw.render.terminal import display_width

FLANK = "".join(random.Random(1).choices("ACGT", k=301))
# The gene is at 101-199. Any change to the third base of one of its GCT codons is synonymous.
PLASMID = FLANK[:100] + "ATG" + "GCT" * 30 + "TGG" + "TAA" + FLANK[100:]
FEATURES = [
    ("promoter", "T7", 20, 40),
    ("gene", "a<b", 100, 199),
    ("CDS", "a<b", 100, 199),
    ("rep_origin", "ori", 250, 350),
]
WELLS = [f"{row}{column:02}" for row in "ABCDEFGH" for column in range(1, 13)]
LONG_NAMES = [f"2024-05-01_order_1234567_plate_{well}_pLab-insert_M13-forward" for well in WELLS]


@pytest.fixture(autouse=True)
def plasmid(own_folder):
    features = [
        SeqFeature(SimpleLocation(start, stop, 1), kind, qualifiers={"label": [name]})
        for kind, name, start, stop in FEATURES
    ]
    record = SeqRecord(Seq(PLASMID), "p", features=features, annotations={"molecule_type": "DNA"})
    SeqIO.write(record, "p.gb", "genbank")


@pytest.fixture
def draw(quick):
    """Return a function that maps reads, and returns the texts as (y, x, text) from the top."""

    def texts_of(reads, command="local"):
        write_fasta("reads.fa", reads)
        outcome = quick(f"{command} reads.fa p.gb --preset blastn --format summary -o map.svg")
        assert outcome.status == 0
        return sorted(
            (float(element.get("y")), float(element.get("x")), element.text or "")
            for element in shapes("text")
        )

    return texts_of


def shapes(tag):
    return ElementTree.parse("map.svg").findall(f".//{{*}}{tag}")


def words(texts):
    return [text for _, _, text in texts]


def mutated(changes):
    return "".join(changes.get(position, base) for position, base in enumerate(PLASMID, 1))


def test_the_map_has_names_a_scale_and_each_feature_once(draw):
    texts = words(draw({"<b>&\x01": PLASMID[:100], "r": PLASMID[300:]}))
    assert {"<b>&\\x01", "1", "200", "400", "mismatch"} <= set(texts)
    assert [texts.count(name) for name in ("T7", "a<b", "ori")] == [1, 1, 1]
    across = [
        [float(corner.split(",")[0]) for corner in arrow.get("points").split()]
        for arrow in shapes("polygon")
    ]
    lengths = [round((max(xs) - min(xs)) * len(PLASMID) / picture.WIDTH) for xs in across]
    assert lengths == [99, 20, 100]


def test_synonymous_changes_never_hide_a_stop(draw):
    synonymous = dict.fromkeys(range(106, 190, 3), "C")
    texts = draw({"r": mutated(synonymous | {196: "A"})}, "global")
    labels = [(y, text) for y, _, text in texts if "a<b:" in text]
    assert (labels[0][0], "G196A gives a<b:W32*") in labels  # in the top line
    assert "protein disrupted" in words(texts)
    (left_out,) = re.findall(r"and (\d+) more;", " ".join(words(texts)))
    assert len(labels) + int(left_out) == len(synonymous) + 1


def test_a_homolog_gets_one_line_of_labels(draw):
    changes = {k: "C" if PLASMID[k - 1] == "A" else "A" for k in range(8, 400, 8)}
    texts = draw({"r": mutated(changes)}, "global")
    assert f"{len(changes)} differences" in words(texts)
    assert len({y for y, _, text in texts if re.match(r"[ACGT]\d+[ACGT]", text)}) == 1


def test_differences_outside_genes_are_labelled_where_they_are(draw):
    changes = {position: "C" if PLASMID[position - 1] == "A" else "A" for position in (30, 220)}
    texts = draw({"r": mutated(changes)})
    bars_left = next(x for _, x, text in texts if text == "1")
    labels = sorted((x, text) for _, x, text in texts if "outside" in text)
    for position, (x, text) in zip(changes, labels, strict=True):
        assert text.startswith(f"{PLASMID[position - 1]}{position}{changes[position]}")
        assert ("in T7" in text) == (position == 30)
        assert 0 < x - bars_left - position * picture.WIDTH / len(PLASMID) < 5


def test_only_the_good_clone_is_called_clean(draw):
    reads = {
        "good": PLASMID,
        "synonymous": mutated({106: "C"}),
        "missense": mutated({105: "A"}),
        "frameshift": mutated({105: ""}),
        "shorter": PLASMID[:260] + PLASMID[280:],
        "foreign_end": PLASMID[:250] + "".join(random.Random(2).choices("ACGT", k=120)),
        "failed": "NNNNN",
    }
    texts = draw(reads)
    line_ends = {y: text for y, _, text in texts}
    assert [line_ends[y] for y, _, text in texts if text in reads] == [
        "no differences",
        "only synonymous",
        "protein changed",
        "protein disrupted",
        "long deletion",
        "unaligned end",
        "failed to align",
    ]
    assert any(re.search(r"1[12]\d bp at the query's end did not", text) for text in words(texts))
    fills = [rectangle.get("fill") for rectangle in shapes("rect")]
    assert fills.count("#e4f5e6") == 1  # the green band behind a clean row
    assert fills.count("#e6007e") == 2  # the mark of an unaligned end, on a bar and in the legend


def test_a_whole_plate_keeps_its_scale_grid_and_wells(draw):
    texts = draw(dict.fromkeys(LONG_NAMES, PLASMID[:100]))
    scales = [(y, x) for y, x, text in texts if text == "250"]
    heights = [y for y, _ in scales] + [texts[-1][0]]
    assert max(lower - upper for upper, lower in pairwise(heights)) < 700
    grid = [float(line.get("x")) + 0.5 for line in shapes("rect") if line.get("fill-opacity")]
    assert grid.count(pytest.approx(scales[0][1], abs=0.01)) == len(scales)
    names = [text for text in words(texts) if text.startswith("2024")]
    assert all(well in name for well, name in zip(WELLS, names, strict=True))


def test_a_map_of_too_many_rows_says_so_and_counts_them_all(quick, monkeypatch):
    monkeypatch.setattr(picture, "MAX_ROWS", 2)
    write_fasta("reads.fa", {f"r{k}": FLANK[100 * k :][:100] for k in range(3)})
    write_fasta("t.fa", {"t": FLANK[:300] + "A" * 100})
    errors = quick("local reads.fa t.fa --format summary -o map.svg --width 50").err
    assert "the first 2 of 3 rows" in errors and "--width does nothing in a picture" in errors
    texts = [element.text for element in shapes("text")]
    assert "r1" in texts and "r2" not in texts
    assert any("Not covered: 301-400." in text for text in texts)


@pytest.mark.parametrize("format", ["summary", "matrix"])
def test_pictures_tell_records_of_one_name_by_their_files(quick, format):
    Path("isolates").mkdir()
    for name in "ab":
        write_fasta(f"isolates/{name}.fa", {"contig_1": FLANK[:50]})
    assert quick(f"local isolates isolates --format {format} -o map.svg").status == 0
    names = [element.text for element in shapes("text") if "contig" in element.text]
    assert sorted(set(names)) == ["a.fa:contig_1", "b.fa:contig_1"]


@pytest.mark.parametrize("unicode", [True, False])
@pytest.mark.parametrize("width", [5, 12, 30])
def test_shortened_names_fit_and_stay_distinct(width, unicode):
    rng = random.Random(width)
    odd = {"x" * 20 + "".join(rng.choices("a_試", k=rng.randint(0, 12))) + "x" * 20 for _ in WELLS}
    for names in (LONG_NAMES, odd):
        short = shorten_distinctly(names, width, unicode)
        assert len(set(short.values())) == len(names)
        assert max(map(display_width, short.values())) <= width
    short = shorten_distinctly(LONG_NAMES, width, unicode)
    assert all(well in short[name] for well, name in zip(WELLS, LONG_NAMES, strict=True))

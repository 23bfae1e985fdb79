"""The compiled values that views lay out, against their definitions in Python."""

import random
from dataclasses import replace
from itertools import pairwise

import generators
import pytest
from command import write_fasta

from nwsw.engine import COMPILED
from nwsw.engine.layout import BlockCutter, operation_binner
from nwsw.model.aligned_pair import AlignedPair
from nwsw.model.bins import binned_operations
from nwsw.model.coordinates import CoordinateMap
from nwsw.model.layout import blocks_of
from nwsw.model.path import Path, cigar_of
from nwsw.model.prepared import PreparedSequence
from nwsw.model.records import Record
from nwsw.model.rules import Rules

STYLES = {mark: (f"<{number}", ">") for number, mark in enumerate("|:.? ")} | {".": ("", "")}


@pytest.fixture(autouse=True)
def compiled_kernel(monkeypatch):
    monkeypatch.setenv("NWSW_KERNEL", COMPILED[0])


def prepared(rng, span, letters, is_circle=False):
    """Return a sequence with any coordinate map, and where an alignment of this span may begin."""
    before = rng.choice([0, 0, 1, 30])
    length = before + span + rng.choice([0, 0, 1, 30])
    offset, step = rng.choice([0, 0, 7, 995]), 1 if is_circle else rng.choice([1, -1, 3, -3])
    circle_length = rng.randint(length // 3 + 1, length + 1) if is_circle else 0
    record = Record("name", "A" * (offset + (circle_length or abs(step) * length)))
    coordinates = CoordinateMap(len(record.sequence) if step < 0 else offset, step, circle_length)
    return PreparedSequence(record, generators.sequence(rng, length, letters), coordinates), before


def any_alignment(rng, scoring, letters):
    """Return a random path. Neither function under test needs it to be optimal, or even true."""
    kinds = rng.choices("==XXMID", k=rng.choice([0, 1, 2, 5, 30]))
    runs = [(rng.choice([1, 1, 2, 3, 25]), kind) for kind in kinds]
    query_span, target_span = (sum(size for size, kind in runs if kind != gap) for gap in "DI")
    query, i = prepared(rng, query_span, letters)
    target, j = prepared(rng, target_span, letters, is_circle=rng.random() < 0.3)
    length = sum(size for size, _ in runs)
    path = Path(i, i + query_span, j, j + target_span, length, 0, 0, 0, 0, cigar_of(runs))
    return AlignedPair(query, target, Rules(scoring), 0, path)


@pytest.mark.parametrize("styles", [{}, STYLES])
@pytest.mark.parametrize("kind", generators.KINDS)
def test_compiled_blocks_are_their_python_definition(kind, styles):
    rng = random.Random(kind)
    scoring = replace(generators.scoring(rng, kind, "global"), verbatim=True)
    letters = "".join(filter(scoring.can_score, "ACGTNRY"))
    if not scoring.matrix_letters:
        letters += "-"  # a letter that looks like a gap
    cutter = BlockCutter(scoring, styles)
    for _ in range(25):
        alignment = any_alignment(rng, scoring, letters)
        starts = range(0, alignment.path.length, rng.choice([3, 10, 60]))
        starts = [start for start in starts if not start or rng.random() < 0.9]
        blocks = blocks_of(alignment, starts, styles)
        assert cutter.cut(alignment, starts) == blocks
        template = rng.choice(["%d%s%d%s%d%s%d", "5%%d %3d %s %d\n%%%s\n%12d %s %1d%%\n"])
        assert cutter.fill(alignment, starts, template) == "".join(map(template.__mod__, blocks))


def test_compiled_bins_are_their_python_definition():
    rng = random.Random(0)
    scoring, compiled, seen = generators.scoring(rng, "affine", "global"), operation_binner(), set()
    assert compiled is not binned_operations
    for _ in range(1500):
        alignment = any_alignment(rng, scoring, "A")
        target, size = alignment.target, len(alignment.target.record.sequence)
        offset = 0
        if not target.coordinates.circle_length and rng.random() < 0.5:  # a selected region
            offset = min(map(target.coordinates.record_offset, (0, target.size)))
        if size > offset:
            arguments = alignment, offset, size - offset, rng.choice([1, 5, 20, 300])
            assert compiled(*arguments) == binned_operations(*arguments)
            seen |= set(compiled(*arguments))
    assert seen == set(".=xXMID")


@pytest.mark.parametrize(
    "options", ["", "--color always --differences", "--format emboss", "--format summary"]
)
def test_a_batch_looks_the_same_without_compiled_code(quick, monkeypatch, options):
    rng = random.Random(1)
    target = generators.sequence(rng, 70)
    reads = [
        generators.edited(rng, target[start:stop], 0.1) for start, stop in pairwise([0, 5, 70])
    ]
    write_fasta("reads.fa", {"100%s": reads[0], "é": reads[1], "whole": target})
    command = f"global reads.fa {target} --strand both --width 50 {options}"
    compiled = quick(command).text
    monkeypatch.setenv("NWSW_KERNEL", "reference")
    assert quick(command).text == compiled
    assert "100%s" in compiled

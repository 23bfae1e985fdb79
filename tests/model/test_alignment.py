"""The documentation of `Alignment`, and cutting slices at a circle's origin."""

import pydoc

import pytest

import nwsw
from nwsw.model.columns import COLUMNS
from nwsw.model.coordinates import CoordinateMap


def help_text():
    return " ".join(pydoc.plaintext.document(nwsw.Alignment).replace(" |", " ").split())


def test_help_explains_every_column_under_its_name():
    docs = {name: " ".join(getattr(nwsw.Alignment, name).__doc__.split()) for name in COLUMNS}
    assert len(set(docs.values())) == len(COLUMNS)
    text = help_text()
    for name, doc in docs.items():
        assert f" {name} {doc}" in text


def test_help_explains_positions_and_the_conversion_to_biopython():
    assert "Positions are 1-based and inclusive" in help_text()
    assert "Return this alignment as a `Bio.Align.Alignment`" in help_text()


@pytest.mark.parametrize(
    ("start", "stop", "segments"),
    [
        (2, 10, [(0, 2, 10)]),
        (10, 12, [(1, 0, 2)]),
        (8, 23, [(0, 8, 10), (1, 0, 10), (2, 0, 3)]),
        (0, 0, [(0, 0, 0)]),
        (10, 10, [(0, 10, 10)]),
    ],
)
def test_a_slice_is_cut_into_one_segment_for_each_turn(start, stop, segments):
    assert CoordinateMap(circle_length=10).split_at_origin(start, stop) == segments

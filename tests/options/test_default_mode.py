"""A program's preset does not choose the mode, so a default that is not that program's is noted."""

import warnings

import pytest

import nwsw


@pytest.mark.parametrize("preset", ["water", "blastn", "blastp"])
def test_score_says_that_a_local_programs_preset_leaves_it_global(quick, preset):
    command = f"score ACGTAC GTA --preset {preset}"
    assert "add --mode local" in quick(command).err
    assert quick(f"{command} --mode global").err == quick(f"{command} --mode local").err == ""


@pytest.mark.parametrize("words", ["--preset needle", "--preset sanger", ""])
def test_score_has_no_note_where_the_mode_is_the_expected_one(quick, words):
    assert quick(f"score ACGTAC GTA {words}").err == ""


def test_python_says_that_needles_preset_leaves_it_local():
    with pytest.warns(UserWarning, match='add mode="global"'):
        list(nwsw.align_many("ACGTAC", "GTA", preset="needle"))
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        list(nwsw.align_many("ACGTAC", "GTA", mode="local", preset="needle"))


def test_python_says_which_mode_free_ends_need():
    with pytest.raises(nwsw.OptionError, match='give mode="global"'):
        nwsw.align("ACGTAC", "GTA", free_ends="all")

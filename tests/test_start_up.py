"""What a run imports. Importing is most of the time that a short run takes."""

import pickle
import subprocess
import sys

import pytest
from command import GLOBINS, UNIT

import nwsw

# A package in this list stands for all its modules, since none is imported without it.
UNUSED_BY_A_PLAIN_RUN = """
    numpy xopen openpyxl Bio.SeqIO Bio.Align rich.console click.shell_completion
    csv difflib json tempfile
    nwsw.api nwsw.python nwsw.run.single_pair
    nwsw.dp nwsw.homework nwsw.dotplot nwsw.triples nwsw.render.summary
    nwsw.reading.tables nwsw.reading.guessing nwsw.reading.sheets nwsw.reading.matrix_file
    nwsw.reading.matrix_objects nwsw.reading.selection nwsw.reading.parsers.flat_files
"""


def python(script, stdin=b""):
    done = subprocess.run([sys.executable, "-c", script], input=stdin, capture_output=True)
    assert done.returncode == 0, done.stderr.decode()
    return done.stdout.decode()


@pytest.mark.parametrize(
    ("words", "also_unused"),
    [
        (f"global GATTACA GCATGCT {UNIT}", "Bio rich"),
        (f"local {GLOBINS} --color always", ""),
        ("global data/hbb_clones.fa data/template.fa --format tsv", "rich nwsw.render.pretty"),
        (f"score {GLOBINS}", "rich nwsw.render.pretty"),
    ],
)
def test_a_plain_run_imports_only_what_it_needs(words, also_unused):
    script = (
        "import sys; before = set(sys.modules); import nwsw.cli\n"
        f"assert nwsw.cli.run({words.split()}) == 0; print(*sys.modules.keys() - before)"
    )
    imported = python(script).splitlines()[-1].split()
    assert "nwsw.run.pipeline" in imported
    assert [
        name for name in f"{UNUSED_BY_A_PLAIN_RUN} {also_unused}".split() if name in imported
    ] == []


def test_the_public_names_are_there_before_their_first_use():
    script = (
        "import nwsw; assert set(nwsw.__all__) <= set(dir(nwsw)) and not hasattr(nwsw, 'nope')\n"
        "from nwsw import *; print(*(name for name in nwsw.__all__ if name in globals()))"
    )
    assert python(script).split() == nwsw.__all__


def test_an_alignment_is_whole_in_a_process_that_only_unpickles_it():
    alignment = nwsw.align("GATTACA", "GATACA", match=7, mismatch=-1)
    with pytest.raises(nwsw.OptionError) as caught:
        _ = alignment.bits
    assert "preset=" in str(caught.value)
    script = (
        "import pickle, sys; alignment = pickle.load(sys.stdin.buffer)\n"
        "print(len(alignment._repr_html_()))\n"
        "try: alignment.bits\n"
        "except ValueError as error: print(error)"
    )
    lines = python(script, pickle.dumps(alignment)).splitlines()
    assert lines == [str(len(alignment._repr_html_())), str(caught.value)]

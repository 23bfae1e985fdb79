"""The one LaTeX file compiles alone and inside a report, and no cell falls off the page."""

import re
import subprocess
from collections import Counter
from pathlib import Path

import pytest
from command import ROOT, require

SMALL = "global HEAGAWGHEE PAWHEAE --matrix BLOSUM50 --gap 8"
PROTEIN = "ACDEFGHIKLMNPQRSTVWY"
SLOW = pytest.mark.slow


def compiled(name):
    """Compile a file that must fit its pages, and return the text of the PDF."""
    require("pdflatex")
    require("pdftotext")
    log = subprocess.run(["pdflatex", "-interaction=nonstopmode", name], capture_output=True)
    assert log.returncode == 0, log.stdout[-2000:]
    assert not re.search(rb"Overfull|Missing character|was incomplete|inside a group", log.stdout)
    return subprocess.check_output(["pdftotext", "-layout", f"{name}.pdf", "-"]).decode()


def report(preamble, body=r"\input{table.tex}"):
    Path("report.tex").write_text(
        rf"{preamble}\begin{{document}}Before. {body} After.\end{{document}}"
    )
    text = compiled("report")
    assert "Before." in text and "After." in text
    return text


@pytest.mark.parametrize(
    "preamble",
    [
        r"\documentclass{article}",
        pytest.param(r"\documentclass[12pt]{report}\usepackage{color}", marks=SLOW),
        pytest.param(r"\documentclass[twocolumn]{article}", marks=SLOW),
    ],
)
def test_a_table_goes_twice_into_a_report(quick, preamble):
    quick(f"{SMALL} --table-out table.tex")
    own_commands = r"\newcommand{\cell}{Mine}\newcommand{\best}{Too}"
    body = r"\section{One}\input{table.tex}\begin{center}\input{table.tex}\end{center}\cell\best"
    text = report(preamble + own_commands, body)
    assert text.count("Score: 1") == text.count("HEAGAWGHE-E") == 2
    assert "MineToo" in text


@SLOW
def test_a_table_of_ten_columns_is_one_panel_in_a_report(quick):
    quick("global PAWHEAE HEAGAWGHEE --matrix BLOSUM50 --gap 8 --table-out table.tex")
    assert report(r"\documentclass{article}").count("H: best score") == 1


@pytest.mark.parametrize("direction", ["forward", pytest.param("backward", marks=SLOW)])
@pytest.mark.parametrize("place", [pytest.param("alone", marks=SLOW), "report"])
def test_a_wide_and_tall_table_is_whole(quick, direction, place):
    command = f"global {'ACGT' * 8} {'AGT' * 8} --match 1 --gap 2 --direction {direction}"
    quick(f"{command} --table-out table.tex")
    text = compiled("table") if place == "alone" else report(r"\documentclass{article}")
    (alignment,) = quick(f"{command} --table --format jsonl").json
    negative = Counter(-value for row in alignment["table"]["best"] for value in row if value < 0)
    assert Counter(map(int, re.findall(r"\u2212(\d+)", text))) == negative


@SLOW
@pytest.mark.parametrize(
    "command",
    [
        f"global {PROTEIN} {PROTEIN} --blank",
        "local GATTACA GCATGC --match 2 --gap-open 2 --gap-extend 1 --recurrence mxy",
        f"global {'ACGT' * 25} AGT --match 1 --gap 1",
        f"global A {'ACGT' * 150} --match 1 --gap 1",
    ],
    ids=["worksheet", "three tables", "tall", "wide"],
)
def test_other_tables_fit_a_narrow_column(quick, command):
    quick(f"{command} --table-out table.tex")
    assert "alignment" in report(r"\documentclass[twocolumn]{article}")


@SLOW
def test_the_manuals_report_compiles(quick):
    manual = (ROOT / "docs/homework.md").read_text(encoding="utf-8")
    Path("report.tex").write_text(re.search(r"(?s)```latex\n(.*?)```", manual)[1])
    quick(f"{SMALL} --table-out solution.tex")
    assert "Score: 1" in compiled("report")

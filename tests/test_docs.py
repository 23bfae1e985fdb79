"""The examples in the docs are run, and must print what the docs show."""

import doctest
import re
import subprocess

import pytest
from command import ROOT, require

from nwsw.options.declaration import flag
from nwsw.options.values import DECLARED_OPTIONS

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def blocks(page, language):
    return re.findall(rf"(?ms)^```{language}\n(.*?)^```", page.read_text(encoding="utf-8"))


def examples(page):
    """Each `$ command` of the page's console blocks, with the output under it."""
    for block in blocks(page, "console"):
        yield from re.findall(r"(?m)^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", block)


@pytest.mark.parametrize(
    "page", [page for page in PAGES if blocks(page, "console")], ids=lambda page: page.name
)
def test_shell_examples(page):
    for command, shown in examples(page):
        if "samtools" in command:
            require("samtools")
        done = subprocess.run(
            ["bash", "-c", command],
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
        )
        # A line of three dots stands for any number of lines.
        pattern = "(?:.*\n)*".join(
            map(re.escape, re.split(r"(?m)^\.\.\.\n", shown.rstrip() + "\n"))
        )
        assert re.fullmatch(pattern, done.stdout.rstrip() + "\n"), f"$ {command}\n{done.stdout}"


def test_the_readmes_jobs_run(quick):
    files = {
        r"traces|reads\.fq\.gz": "reads.fq",
        r"(mine|clones|family)\.fa": "hbb_clones.fa",
        r"(reference|genome|contigs)\.fa|plasmid\.gb": "hbb_plasmid.gb",
        r"database\.fa": "hbb_variants.fa",
        r"protein\.fa": "hbb_human.fa",
        r"primers\.csv": "primers.csv",
    }
    commands = re.findall(r"\| `nwsw (.*?)` \|", PAGES[0].read_text(encoding="utf-8"))
    assert commands
    for command in commands:
        for pattern, name in files.items():
            command = re.sub(f" ({pattern})", f" data/{name}", command)
        assert quick(command).status == 0, command


@pytest.mark.parametrize(("language", "separator"), [("sh", "/"), ("bat", "\\")], ids=["sh", "bat"])
def test_the_readmes_install_commands_name_files_that_exist(language, separator):
    words = " ".join(blocks(PAGES[0], language)).split()
    paths = [word.split(separator) for word in words if re.search(r"[/\\]", word)]
    in_clone = [parts for parts in paths if parts[0] != ".venv"]
    assert in_clone
    assert [
        parts for parts in in_clone if len(parts) < 2 or not ROOT.joinpath(*parts).exists()
    ] == []
    folder = "Scripts" if language == "bat" else "bin"
    programs = {tuple(parts[1:]) for parts in paths if parts[0] == ".venv"}
    assert programs == {(folder, name) for name in ("pip", "nwsw", "pytest")}


def test_the_readmes_picture_is_current(quick, tmp_path):
    command, drawn = "local data/hba_human.fa data/hbb_human.fa -o", tmp_path / "picture.svg"
    assert quick(command, str(drawn)).status == 0
    kept = ROOT / "docs/picture.svg"
    assert drawn.read_text() == kept.read_text(), f"run: nwsw {command} docs/picture.svg"


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_python_examples():
    text = "\n".join(blocks(ROOT / "docs/api.md", "pycon"))
    failed, tried = doctest.DocTestRunner().run(
        doctest.DocTestParser().get_doctest(text, {}, "api", "api.md", 0)
    )
    assert tried and not failed


def test_the_manual_names_every_option():
    text = "".join(page.read_text(encoding="utf-8") for page in PAGES)
    flags = {flag(name) for name in DECLARED_OPTIONS}
    assert flags - set(re.findall(r"--?[a-z][a-z-]*", text)) == set()

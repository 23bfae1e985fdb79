"""A Biopython with other private names or folders gives the same answers, and blames no file."""

import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest
from Bio import AlignIO
from reading.samples import read

from nwsw.reading import biopython, matrices
from nwsw.reading.parsers.coding_features import AnnotatedSequence, read_genes

NAMED = [("one", "ACGTACGTAC"), ("two", "ACGTTCGTAC")]
FEATURES = """\
FEATURES             Location/Qualifiers
     CDS             complement(join(1..9,
                     20..28))
                     /product="a ""long"" name
                     on two lines"
                     /ribosomal_slippage
                     /codon_start=2
                     /transl_table=11
     CDS             <31..39
     CDS             1..9
                     /gene="unclosed
"""


@pytest.mark.parametrize(
    "change",
    [
        "biopython._folder = lambda *parts: 'moved'",
        "biopython._folder = lambda *parts: '/'.join(parts)",
        "load = biopython._load_when_used\n"
        "biopython._load_when_used = lambda *_: load('Bio.Moved', 'CodonTable')",
    ],
    ids=["folders moved", "modules need their package", "genetic codes moved"],
)
def test_the_public_imports_replace_the_shortcuts(change, quick):
    Path("SeqIO").mkdir()
    for name in ("FastaIO", "QualityIO"):
        Path(f"SeqIO/{name}.py").write_text("set_by_the_package")
    Path("q.fq").write_text("@read\nMVLSPADKTNV\n+\nIIIIIIIIIII\n")
    words = "score q.fq data/hba_human.fa --matrix PAM250"
    script = (
        f"import sys, nwsw.cli\nfrom nwsw.reading import biopython\n{change}\n"
        f"nwsw.cli.run({words.split()}); print('Bio.SeqIO' in sys.modules)"
    )
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert done.stdout == f"{quick(words).text}True\n", done.stderr


def test_every_named_matrix_is_what_its_file_gives_as_a_users_own():
    for name in matrices.matrix_names():
        named, own = (
            matrices.load_matrix(name),
            matrices.load_matrix(biopython.matrix_files()[name]),
        )
        assert named == replace(own, is_published=True)


def test_every_matrix_is_the_same_from_the_public_loader(monkeypatch):
    shipped = biopython.matrix_files()
    monkeypatch.setattr(biopython, "_folder", lambda *parts: "moved")
    written = biopython.matrix_files.__wrapped__()
    assert list(written) == list(shipped)
    assert written["BLOSUM62"] != shipped["BLOSUM62"]
    for name in matrices.matrix_names():
        assert matrices.load_matrix(written[name]) == matrices.load_matrix(shipped[name])


@pytest.mark.parametrize("scanner", [None, object()], ids=["module gone", "class gone"])
def test_genes_are_the_same_without_the_internal_scanner(scanner, monkeypatch):
    def genes_and_notes():
        notes = []
        return read_genes(FEATURES, AnnotatedSequence("C" * 40, False, 1), notes.append), notes

    genes, notes = genes_and_notes()
    assert [gene.name for gene in genes] == ['a "long" name on two lines', ""]
    assert notes == ["skipped the CDS at 1..9: a quote or a bracket is not closed"]
    monkeypatch.setitem(sys.modules, "Bio.GenBank.Scanner", scanner)
    assert genes_and_notes() == (genes, notes)


@pytest.mark.parametrize("change", ["gone", "other arguments"])
def test_a_changed_function_is_not_blamed_on_the_file(change, monkeypatch):
    content = "CLUSTAL W\n\n" + "".join(f"{name} {letters}\n" for name, letters in NAMED)
    assert read(content).named == NAMED
    if change == "gone":
        monkeypatch.delattr(AlignIO, "read")
    else:
        monkeypatch.setattr(AlignIO, "read", lambda: None)
    with pytest.raises(ImportError, match="cannot use the installed Biopython"):
        read(content, skip_invalid=True)


def test_a_nexus_file_cannot_run_code():
    rows = "".join(f"{name} {letters}\n" for name, letters in NAMED)
    content = f"#NEXUS\nbegin data;\ndimensions ntax=open('ran','w') nchar=10;\nmatrix\n{rows};end;"
    with pytest.raises(ValueError, match="not valid NEXUS"):
        read(content)
    assert not Path("ran").exists()


def test_an_unclosed_quote_in_a_nexus_file_is_named():
    with pytest.raises(ValueError, match="a quote or a comment is not closed"):
        read("#NEXUS\nbegin data;\ndimensions ntax=1 nchar=4;\nmatrix\n'one ACGT\n;\nend;\n")

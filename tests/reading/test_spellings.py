"""Primers as they are ordered, masked DNA, and three-letter amino acids."""

from pathlib import Path

import pytest
from command import write_fasta
from reading.samples import read

import nwsw

PRIMER = "GACAATTACATAACATACAC"


@pytest.mark.parametrize(
    "written",
    [
        f"5'-{PRIMER}-3'",
        f"5′–{PRIMER}–3′",
        f"5’ {PRIMER.lower()} 3’",
        f"5'-{PRIMER}",
        f"5´ − {PRIMER[:9]} {PRIMER[9:]} − 3´",
    ],
)
def test_a_primer_in_oligo_notation(quick, written):
    assert quick("score", written, PRIMER) == (0, "100\n", "")
    assert nwsw.align(written, PRIMER).cigar == "20="
    for content in (f">fwd\n{written}\n", f"{written}\n", f"fwd,{written}\n"):
        assert read(content).records[0].sequence == PRIMER


@pytest.mark.parametrize(
    ("written", "phrase"),
    [
        (f"3'-{PRIMER}-5'", "from 5' to 3'"),
        (f"/5Phos/{PRIMER}", "/5Phos/ is a modification"),
        (f"{PRIMER}/3BHQ_1/", "/3BHQ_1/ is a modification"),
        (f"ACGT/iSp18/{PRIMER}", "/iSp18/ is a modification"),
        (f"5'-[6FAM]{PRIMER}-3'", "[6FAM] is a modification"),
        (f"5'-FAM-{PRIMER}-3'", "FAM is a modification"),
        (f"5'-A*C*{PRIMER}-3'", "modified bond"),
    ],
)
def test_another_form_of_primer_is_refused_with_what_to_write(quick, written, phrase):
    quick("score", written, PRIMER).fails(1, phrase, "5'-ACGT-3'")
    quick(f"score {write_fasta('primer.fa', [written])} {PRIMER}").fails(1, phrase)


def test_masked_dna_is_dna(quick):
    body = "GACAATTACATAAC{}TACACGTCAGCACGAAACT"
    write_fasta("masked.fa", ["X" * 10 + body.format(base) for base in "AC"])
    outcome = quick("local masked.fa")
    assert "NUC.4.4" in outcome.text and "Score       161\n" in outcome.text
    assert outcome.err.count("\n") == 1 and "scored as N" in outcome.err


@pytest.mark.parametrize("letters", ["ACGTXACGT", "GAYAAITAYATIAAYATICA", "X" * 40 + "ACGTACGT"])
def test_x_and_i_score_as_n(quick, letters):
    as_n = letters.replace("X", "N").replace("I", "N")
    assert quick(f"score {letters} {PRIMER}").text == quick(f"score {as_n} {PRIMER}").text


@pytest.mark.parametrize("letters", ["GAIIG", "XXXX", "MKVIXAG"])
def test_peptides_with_x_and_i_are_still_protein(quick, letters):
    assert "BLOSUM62" in quick(f"global {letters} {letters}").text


def test_three_letter_amino_acids(quick):
    for query in ("MetLysTrpValThr", "Met-Lys-Trp-Val-Thr", "Met Lys Trp Val Thr"):
        outcome = quick("score", query, "MetLysPheValThr")
        assert (outcome.text, outcome.err.count("three-letter")) == ("20\n", 1)
        Path("bare").write_text(query)
        assert quick("score bare MKFVT --no-header").text == "seq1\tseq2\t20\n"
    assert quick("score AlaCysGlyThr AlaCysGlyThr").text == "24\n"
    assert quick("score METLYS METLYS").text == "30\n"
    assert quick("score MetLys MetLys --alphabet text").text == "6\n"
    assert "'Trq' is not an amino acid" in quick("score MetLysTrq MKW").err

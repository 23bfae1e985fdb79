"""Each format gives its records, and one that nwsw does not read is refused by name."""

import gzip
import random
import re
from pathlib import Path

import generators
import pytest
from reading.samples import ALIGNMENTS, WRITERS, abi, read, snapgene

from nwsw.errors import InputError
from nwsw.reading import entries, text, validation

PEPTIDE, OTHER = "MKWVTEHLYQRDPSFNACGI", "IGCANFSPDRQYLHETVWKM"
INSERT = "GCTAAAGACAATTACATAACATACACGTCAGCACGAAACT"
ORIGIN = "ORIGIN\n        1 gctaaagaca attacataac atacacgtca gcacgaaact\n"
LOCUS = "LOCUS       pToyA                     40 bp ds-DNA     circular SYN 03-MAR-2021\n"
FEATURE = "FEATURES             Location/Qualifiers\n     misc_feature    1..10\n" + " " * 21


@pytest.mark.parametrize("kind", WRITERS)
@pytest.mark.parametrize(
    "save",
    [
        str.encode,
        lambda content: content.replace("\n", "\r\n").encode("utf-16"),
        lambda content: gzip.compress(
            ("\n" + content.replace("\n", " \n").rstrip()).encode(), mtime=0
        ),
    ],
    ids=["clean", "Windows", "untidy"],
)
def test_each_format_gives_its_records(kind, save):
    rng = random.Random(kind)
    alphabet = "ACGT-" if kind in ALIGNMENTS else "ACGT"
    stem = "a_name_longer_than_ten" if "relaxed" in kind else "toy"
    named = [(f"{stem}{k}", generators.sequence(rng, 133, alphabet)) for k in range(4)]
    assert read(save(WRITERS[kind](named))).named == named


@pytest.mark.parametrize(
    ("content", "named"),
    [
        (f">P1;toy\nToy kinase from yeast\n{PEPTIDE}*\n", [("toy", PEPTIDE)]),
        (f">P1;toy\nKINASE\n{PEPTIDE}*\nC;Species: none\n", [("toy", PEPTIDE)]),
        (f">P1;toy\n\n{PEPTIDE}\n*\n", [("toy", PEPTIDE)]),
        (f">P1;size=3\n{PEPTIDE}\n{OTHER}*\n", [("P1;size=3", f"{PEPTIDE}{OTHER}*")]),
        (
            f";first\nalpha\n{PEPTIDE}1\n;second\nbeta\n{OTHER}2\n",
            [("alpha", PEPTIDE), ("beta", OTHER)],
        ),
        (
            f";;MASE\n;first\na1\n{PEPTIDE}\n;second\nb1\n{OTHER}\n",
            [("a1", PEPTIDE), ("b1", OTHER)],
        ),
        (
            " 2 20\nToyprotein MKWVTEHLYQ RDPSFNACGI\nToy mutantIGCANFSPDR QYLHETVWK?\n",
            [("Toyprotein", PEPTIDE), ("Toy_mutant", OTHER[:-1] + "X")],
        ),
        (
            "CLUSTAL W (1.8)\n\nab  ACGT AC 6\nc   AC-T AC 5\n    ** * **\n\nab  GG 8\nc   GG 7\n",
            [("ab", "ACGTACGG"), ("c", "AC-TACGG")],
        ),
        (
            "#NEXUS\nbegin data; dimensions ntax=2 nchar=4; format datatype=dna matchchar=. gap=-;"
            "\nmatrix\n'a b' AC-T\nc ..G?\n;\nend;\nbegin trees; tree (; end;",
            [("a_b", "AC-T"), ("c", "ACGN")],
        ),
        (
            "ID   Z00001; SV 1; linear; protein; PRT; SYN; 20 AA.\nXX\nAC   Z00001;\nXX\n"
            "SQ   Sequence 20 AA;\n     mkwvtehlyq rdpsfnacgi        20\n//\n",
            [("Z00001.1", PEPTIDE)],
        ),
        (
            "ID   toy      Unreviewed;   20 AA.\nSQ   SEQUENCE   20 AA;  2396 MW;  5D CRC64;\n"
            "     MKWVTEHLYQ RDPSFNACGI\n//\n",
            [("toy", PEPTIDE)],
        ),
        (f"#20\t1\n>a\n{PEPTIDE}\n\0", [("a", PEPTIDE)]),
        (f">a\n{PEPTIDE}\n\0>b\n{OTHER}\n\0", [("a", PEPTIDE), ("b", OTHER)]),
        ("##gff-version 3\nc\t.\tgene\t1\t4\t.\t+\t.\tID=g\n##FASTA\n>c\nACGT\n", [("c", "ACGT")]),
        ("@r\nAC.T\n+\nII!I\n", [("r", "ACNT")]),
    ],
)
def test_formats_as_programs_write_them(content, named):
    assert read(content).named == named


@pytest.mark.parametrize(
    ("heading", "name"),
    [
        (
            f"{LOCUS[:63]}\n{FEATURE}/label=tag\n",
            "pToyA",
        ),
        (f'{LOCUS}{FEATURE}/note="a 5 inch tag\n', "pToyA"),
        (f"{LOCUS}DEFINITION  .\nACCESSION   .\nVERSION     .\n", "pToyA"),
        (f"{LOCUS}ACCESSION   <unknown id>\nVERSION\n{FEATURE}1..x\n", "pToyA"),
        (f"{LOCUS}ACCESSION   AB000001 AB000002\nVERSION     AB000001.2  GI:5\n", "AB000001.2"),
        ("LOCUS       pToy A copy    40 bp    DNA     circular     12-5月-2020\n", "pToy_A_copy"),
        (
            "LOCUS       a_very_long_plasmid_name_v240 bp DNA linear\n",
            "a_very_long_plasmid_name_v2",
        ),
        ("LOCUS\tpToyA\t40bp\tDNA\n", "pToyA"),
        ("LOCUS       pToyA\n", "pToyA"),
        ("LOCUS       .          40 bp DNA\n", "input"),
    ],
)
def test_a_fault_in_a_plasmids_annotation_does_no_harm(heading, name):
    assert read(f"{heading}{ORIGIN}//\n" * 2) == ([(name, INSERT, "", "")] * 2, [], [])


@pytest.mark.parametrize("ending", ["//\nSaved by an editor\n", ""])
def test_genbank_with_text_after_its_end_or_no_end_gets_a_note(ending):
    found = read(LOCUS + ORIGIN + ending)
    assert found.named == [("pToyA", INSERT)]
    assert "//" in found.notes[0]


def test_a_trace_has_its_qualities_and_a_snapgene_file_its_own_name():
    assert read(abi("my read", "ACGTNA", [0, 10, 20, 40, 93, 99])).records == [
        ("my_read", "ACGTNA", "!+5I~~", "")
    ]
    assert read(gzip.compress(snapgene(INSERT.lower()), mtime=0)).named == [("input", INSERT)]


FWD, REV = INSERT[:20], INSERT[20:]


@pytest.mark.parametrize(
    "content",
    [
        f"name,sequence\nfwd,{FWD}\nrev,{REV}\n",
        f"fwd,{FWD}\nrev,{REV}",
        f"{FWD}\tfwd\t58.5\n{REV}\trev\t60\n",
        "Primers of May;;\n;;\n;Name;Oligo (5'-3');Tm\n"
        f";fwd;5'-{FWD}-3';58,5\n;rev;{REV.lower()};60\n",
        '\ufeffsep=,\n"NAME","SEQUENCE","NOTE"\n'
        f'"fwd","{FWD[:10]} {FWD[10:]}","two\nlines"\nrev,{REV},\n',
        f"Order\nid,bases\nfwd,{FWD}\nrev,{REV}\n",
    ],
)
def test_a_table(content):
    assert read(content).named == [("fwd", FWD), ("rev", REV)]


def test_a_tables_header_and_letter_case_tell_short_peptides_from_names():
    assert read("gene,peptide\nHEMOGLOBIN,MKV\nACTB,MDDD\n").named == [
        ("HEMOGLOBIN", "MKV"),
        ("ACTB", "MDDD"),
    ]
    assert read(f"a 1,MKV\nb,{PEPTIDE}\nc,{OTHER}\n").named[0] == ("a_1", "MKV")


@pytest.mark.parametrize(
    ("content", "phrase"),
    [
        (f"name,left,right\na,{FWD},{REV}\n", "columns 2 and 3"),
        ("name,length\na,20\nb,31\n", "no column holds"),
        (f"name,sequence\na,{FWD}\nb,\n", "line 3 has no sequence"),
        (f"seq1\n{FWD}\nseq2\n{REV}\n", "not a bare sequence"),
        (f"human\n{PEPTIDE}\nmouse\n{OTHER}\n", "not a bare sequence"),
        ("name1 ACGT\nname2 ACGT\n", "not a bare sequence"),
        ("A 919\nC 330\nD 535\n", "not a bare sequence"),
        ("13.0\n14.5\n", "not a bare sequence"),
        ("@HD\tVN:1.6\n", "a SAM file; convert it with `samtools fastq`"),
        ("r\t0\tc\t1\t60\t4M\t*\t0\t0\tACGT\tIIII\n", "a SAM file"),
        ("##fileformat=VCFv4.2\n", "a VCF file"),
        ("##gff-version 3\n", "GFF"),
        (f"#mega\nTITLE: x\n#a {FWD}\n", "MEGA"),
        (f"toy\n\ntoy  Length: 20  Type: N  Check: 68 ..\n\n 1 {FWD}\n", "GCG"),
        (f'DNA : "toy"\n{FWD}\n', "ACeDB"),
        ("ATOM      1  N   MET A   1\n", "PDB"),
        (f"BLASTN 2.12.0+\n\n>hit\n{FWD}\n", "BLAST report"),
        ("version https://git-lfs.example/spec/v1\n", "git lfs pull"),
        ("CRAM\3\0", "CRAM"),
        ("a.fa".ljust(257, "\0") + "ustar", "tar"),
        (">a\nACGT\n\0\0\0\0", "NUL"),
    ],
)
def test_what_is_refused_and_why(content, phrase):
    with pytest.raises(InputError, match=re.escape(phrase)):
        read(content)


@pytest.mark.parametrize("piece", [30, 1000])
def test_lines_are_joined_with_a_note_or_read_one_by_one(monkeypatch, piece):
    monkeypatch.setattr(text, "CHUNK_SIZE", piece)
    content = "CASSLGQAYEQYF\n\n# a remark\nCASSLGTDTQYF\nCASRPGQGYEQYF"
    assert read(content).named == [("bare", "CASSLGQAYEQYFCASSLGTDTQYFCASRPGQGYEQYF")]
    assert "--lines" in read(content).notes[0]
    assert read(content, by_line=True).named == [
        ("line1", "CASSLGQAYEQYF"),
        ("line4", "CASSLGTDTQYF"),
        ("line5", "CASRPGQGYEQYF"),
    ]


def test_lines_needs_a_file_without_headers(quick):
    Path("peptides.txt").write_text("peptide\nCASSLGQAYEQYF\nCASSLGTDTQYF\n")
    assert quick("score peptides.txt --lines").columns("query", "target") == ["line2 line3"]
    quick("score data/hba_human.fa MKV --lines").fails(2, "--lines", "without headers")


def test_numbered_lines_with_tabs_are_one_sequence_and_no_table():
    assert read(f"1\t{FWD}\n21\t{REV}\n").named == [("bare", INSERT)]
    assert read(f"1\t{FWD}\n2\t{REV}\n").named == [("1", FWD), ("2", REV)]


def test_a_record_past_the_limit_is_refused_before_its_end_is_read(monkeypatch):
    monkeypatch.setattr(validation, "MAX_RECORD_LENGTH", 1000)
    assert len(read(">a\n" + "A" * 1000).records[0].sequence) == 1000
    with pytest.raises(InputError, match=r"record 1 .* longer than the limit of 2,147,483,647"):
        read(">a\n" + "A" * 1001)
    monkeypatch.setattr(entries, "MAX_RECORD_LENGTH", 1000)
    with pytest.raises(InputError, match="longer than the limit"):
        read(">a\n" + "A" * 5_000_000 + "\0\0")

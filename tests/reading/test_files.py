"""Files as people save them give the clean file's result, and broken ones a clear error."""

import bz2
import codecs
import gzip
import io
import lzma
import random
import re
from contextlib import ExitStack
from pathlib import Path

import generators
import pytest
from Bio import SeqIO
from Bio.Seq import Seq
from Bio.SeqRecord import SeqRecord
from command import UNIT, nwsw, write_fasta
from xopen import xopen

from nwsw.errors import InputError, ignore_note
from nwsw.options.values import Options
from nwsw.reading import text
from nwsw.reading.matrices import load_matrix
from nwsw.reading.sources import FileSource
from nwsw.reading.validation import RecordValidator
from nwsw.run.resolve_scoring import resolve_scoring
from nwsw.scoring.alphabet import evidence_of

ONE, TWO = "ACGTTGCAACGGTTACCATG", "ACGTTGCTACGGTACCATG"
FASTA = f">café first\n{ONE[:10]}\n{ONE[10:]}\n>two\n{TWO}\n"
FASTQ = f"@café first\n{ONE}\n+\n{'@' * 20}\n@two\n{TWO}\n+two\n{'+' * 19}\n"
EXPECTED = f"café two 16 {ONE} ACGTTGCTACGG-TACCATG"


def flat_file(kind):
    records = [
        SeqRecord(Seq(letters), name, name, annotations={"molecule_type": "DNA"})
        for name, letters in (("one", ONE), ("two", TWO))
    ]
    return "".join(record.format(kind) for record in records)


SWISS = """ID   ONE_TEST                Reviewed;           6 AA.
AC   P00001;
DT   01-JAN-2000, integrated into UniProtKB/Swiss-Prot.
DT   01-JAN-2000, sequence version 1.
DT   01-JAN-2000, entry version 1.
DE   RecName: Full=A made-up peptide;
OS   synthetic construct.
SQ   SEQUENCE   6 AA;  636 MW;  0000000000000000 CRC64;
     MKVAST
//
"""


def zstd(data):
    with xopen("packed.zst", "wb", threads=0) as file:
        file.write(data)
    return Path("packed.zst").read_bytes()


def result(outcome):
    (row,) = outcome.json
    return " ".join(
        str(row[key]) for key in ("query", "target", "score", "query_aligned", "target_aligned")
    )


def from_file(data, options="", run=nwsw):
    Path("input.dat").write_bytes(data if isinstance(data, bytes) else data.encode())
    return run(f"global input.dat {UNIT} --format jsonl {options}")


ANY_FORMAT = {
    "clean": str.encode,
    "byte-order mark": lambda content: content.encode("utf-8-sig"),
    "UTF-16": lambda content: content.encode("utf-16"),
    "UTF-16 big-endian": lambda content: codecs.BOM_UTF16_BE + content.encode("utf-16-be"),
    "UTF-16 unmarked": lambda content: content.encode("utf-16-le"),
    "Windows-1252": lambda content: content.encode("cp1252"),
    "CRLF": lambda content: content.replace("\n", "\r\n").encode(),
    "CR": lambda content: content.replace("\n", "\r").encode(),
    "blank lines": lambda content: ("\n" + content.replace("\n", "\n \n")).encode(),
    "trailing spaces": lambda content: content.replace("\n", " \u00a0\n").encode(),
    "zero-width spaces": lambda content: content.replace("\n", "\u200b\n\ufeff").encode(),
    "no last newline": lambda content: content.rstrip().encode(),
    "title": lambda content: f"My two sequences\n# saved today\n{content}".encode(),
    "gzip": lambda content: (
        gzip.compress(content[:30].encode(), mtime=0)
        + gzip.compress(content[30:].encode(), mtime=0)
    ),
    "bzip2": lambda content: bz2.compress(content.encode()),
    "xz": lambda content: lzma.compress(content.encode("utf-16")),
    "zstd": lambda content: zstd(content.encode()),
}


@pytest.mark.parametrize("change", ANY_FORMAT)
def test_every_format_however_it_is_saved(quick, change):
    save = ANY_FORMAT[change]
    assert result(from_file(save(FASTQ), run=quick)) == EXPECTED
    for kind in ("genbank", "embl"):
        assert result(from_file(save(flat_file(kind)), run=quick)) == EXPECTED.replace(
            "café", "one"
        )
    assert from_file(save(SWISS), "MKVAST", quick).json[0]["query_aligned"] == "MKVAST"
    assert from_file(save(f"{ONE[:10]}\n{ONE[10:]}\n"), ONE, quick).json[0]["cigar"] == "20="
    assert result(nwsw(f"global - {UNIT} --format jsonl", stdin=save(FASTA))) == EXPECTED


@pytest.mark.parametrize(
    "content",
    [
        FASTA.replace(">", "> "),
        FASTA.replace(">two", "  >two"),
        FASTA.replace("\n", "\n; a comment\n"),
        FASTA.replace(TWO, TWO.lower()),
        FASTA.replace(TWO, "        1 acgttgctac ggtaccatg"),
        FASTA.replace(TWO, "ACGTTGCTAC\t10\nGGTAC\u00a0CATG19"),
        FASTA.replace(TWO, f"~~{TWO[:5]}-.{TWO[5:]}"),
        FASTQ.replace(TWO, TWO.lower()),
        FASTQ.replace(ONE, f"{ONE[:10]}\n{ONE[10:]}").replace("@" * 20, f"{'@' * 10}\n{'+' * 10}"),
    ],
)
def test_untidy_lines(content):
    assert result(from_file(content)) == EXPECTED


def test_nameless_repeated_and_empty_records_are_all_kept():
    Path("odd.fa").write_text(">\nACGT\n>a\n>a\nAC\n> \nA")
    outcome = nwsw("global odd.fa ACGT --format tsv")
    assert outcome.columns("query", "query_length") == ["unnamed1 4", "a 0", "a 2", "unnamed4 1"]
    assert "no name" in outcome.err


@pytest.mark.parametrize(
    ("first", "rest", "length"),
    [
        ("MKV", "LSPEEKSAVTALWGKVNVDE", 23),
        ("ACG", ONE, 23),
        ("Insulin", "LSPEEKSAVTALWGKVNVDE", 20),
        ("PLASMID", ONE, 20),
    ],
)
def test_a_bare_sequence_loses_its_title_but_not_a_short_first_line(quick, first, rest, length):
    assert from_file(f"{first}\n{rest}\n", "A", quick).json[0]["query_length"] == length


def test_an_empty_read_may_end_a_fastq_file():
    assert from_file("@a\nAC\n+\nII\n@b\n\n+\n\n").json[0]["cigar"] == "2I"


def test_digits_are_letters_where_there_are_no_others(quick):
    assert from_file(">a\n0110\n>b\n010\n", run=quick).json[0]["query_aligned"] == "0110"
    assert (
        from_file(">a\n1 A1B2\n>b\nA1\n", "--alphabet text", quick).json[0]["query_aligned"]
        == "A1B2"
    )
    from_file(">a\nACGT\n>b\n0110\n", run=quick).fails(1, "record 2", "'0'")


def test_content_decides_and_not_the_extension():
    Path("plain.fa.gz").write_text(FASTA)
    assert result(nwsw(f"global plain.fa.gz {UNIT} --format jsonl")) == EXPECTED


def test_a_named_pipe():
    assert (
        result(
            nwsw(
                f"global /dev/stdin {UNIT} --format jsonl",
                stdin=gzip.compress(FASTA.encode(), mtime=0),
            )
        )
        == EXPECTED
    )


@pytest.mark.parametrize(
    ("data", "phrases"),
    [
        (b"", ["no sequence"]),
        (b"\n; only a comment\n", ["no sequence"]),
        (gzip.compress(FASTA.encode(), mtime=0)[:-9], ["gzip", "truncated"]),
        (gzip.compress(FASTA.encode(), mtime=0)[:-8] + bytes(8), ["gzip", "damaged"]),
        (bz2.compress(FASTA.encode())[:-9], ["bzip2", "truncated"]),
        (lzma.compress(FASTA.encode())[:-9], ["xz", "truncated"]),
        (FASTA.encode("utf-16")[:-1], ["UTF-16", "truncated"]),
        (b"PK\x03\x04word/document.xml", ["Word"]),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", ["Word"]),
        (b"{\\rtf1 >a\\par ACGT}", ["RTF"]),
        (b"\x7fELF\x02\x01\x01\0\0\0", ["binary"]),
        (b"Dear all, here are the results\nthat you asked for\n", ["no header"]),
        (f"{ONE}\n>b\n{TWO}\n".encode(), ["before the first header"]),
        (b">a\nACGT\n>b x\nACGT\nAC5GT\n", ["record 2 (b)", "position 7", "'5'"]),
        (b"@a\nACGT\n+\nIIII\n@b\nACGT\n+\nII\n", ["record 2 (b)", "FASTQ", "4 and 2"]),
        (b"@a\nACGT\n+\nIIII\n@b\nACGT\n", ["FASTQ"]),
        (flat_file("genbank")[:-20].encode(), ["record 2", "truncated"]),
        (flat_file("genbank").replace("20 bp", "25 bp").encode(), ["record 1", "25"]),
        (re.sub(r".*\n//\n", "", flat_file("embl"), count=1).encode(), ["record 1", "truncated"]),
    ],
    ids=lambda value: value[-1] if isinstance(value, list) else "",
)
def test_a_broken_file_is_named_with_the_cause(data, phrases):
    from_file(data).fails(1, "input.dat", *phrases)


def test_truncated_zstd():
    from_file(zstd(FASTA.encode())[:-5]).fails(1, "input.dat", "zstd", "truncated")


def test_skip_invalid_reports_each_bad_record_and_keeps_the_rest():
    Path("reads.fq").write_text(
        "@a\nACGT\n+\nIIII\n@short\nACGT\n+\nI\n@c\nACGT\n+\n@III\n@odd\nAC!T\n+\nIIII\n@e\nAC\n+\nII\n"
    )
    outcome = nwsw("score reads.fq ACGT --skip-invalid --quiet")
    assert outcome.columns("query") == ["a", "c", "e"]
    assert re.findall(r"skipped reads.fq, record (\d) \((\w+)\)", outcome.err) == [
        ("2", "short"),
        ("4", "odd"),
    ]


def test_a_skipped_record_takes_its_partner_along():
    write_fasta("left.fa", ["AAAA", "A!A", "CCC", "GG"])
    write_fasta("right.fa", ["AAAA", "TTT", "C?C", "GG"])
    assert nwsw("score left.fa right.fa --paired --skip-invalid").columns("query", "target") == [
        "r0 r0",
        "r3 r3",
    ]


def read(path):
    with ExitStack() as resources:
        source = FileSource(path, "bare", ignore_note, resources)
        scoring = resolve_scoring(Options(), evidence_of(source.samples()[:1]), ignore_note)
        return [
            record
            for block in source.blocks(RecordValidator(scoring, ignore_note))
            for record in map(block.__getitem__, range(len(block)))
        ]


@pytest.mark.parametrize("kind", ["fasta", "fasta-2line", "fastq", "genbank", "embl"])
@pytest.mark.parametrize("piece", [97, 256, 1000])
def test_records_survive_chunk_boundaries(monkeypatch, kind, piece):
    monkeypatch.setattr(text, "CHUNK_SIZE", piece)
    rng = random.Random(kind)
    records = []
    for number in range(120):
        letters = generators.sequence(rng, rng.choice([1, 5, 70, 300]))
        quality = {"phred_quality": rng.choices([10, 31, 32, 34], k=len(letters))}  # + @ A C
        records.append(
            SeqRecord(
                Seq(letters),
                f"r{number}",
                f"r{number}",
                "a >b",
                annotations={"molecule_type": "DNA"},
                letter_annotations=quality,
            )
        )
    saved = io.StringIO()
    SeqIO.write(records, saved, kind)
    Path("many").write_text(saved.getvalue(), newline="\r\n")
    assert [record[:2] for record in read("many")] == [
        (record.id, record.seq) for record in records
    ]


MATRIX = "query\\target,A,C\nA,1.5,-2\nC,-3,4\n"


@pytest.mark.parametrize(
    "content",
    [
        MATRIX,
        "# comment\n   A   C\nA 1.5 -2\nC  -3  4\n",
        "A C\n1.5 -2\n-3 4\n",
        "\tA  C\nA\t1,5  -2\nC\t-3  4\n",
        ",A,C\nA, 1.5, -2\nC, -3, 4\n",
        "\tA\tC\r\nC\t-3\t4\r\nA\t1,5\t\u22122\r\n",
        "\ufeffsep=;\n;a;c;;\na;1,5;-2;;\nc;\u22123;+4,0;;\n;;;;\n",
        'My matrix,,\n,,\n"","A","C"\n"A","1,5","-2"\n"C","-3","4"',
        ",,A,C,Remarks\n,A,1.5,-2,checked\n,C,-3,4\n",
        "| | A | C |\n|---|---|---|\n| A | 1.5 | -2 |\n| C | -3 | 4 |\n",
    ],
)
def test_matrix_files_keep_their_rows_for_the_query(content):
    for encoding in ("utf-8", "utf-16"):
        Path("m.csv").write_bytes(content.encode(encoding))
        assert nwsw("score AAC ACC --aligned --matrix m.csv").text == "3.5\n"
    assert load_matrix("m.csv").scores == {
        ("A", "A"): 1500,
        ("A", "C"): -2000,
        ("C", "A"): -3000,
        ("C", "C"): 4000,
    }


@pytest.mark.parametrize(
    "content", ["  A C\nA 1\nC -2 3\n", "A 1\nC -2 3\n  A C\n", "A 1\nC -2 3\n"]
)
def test_a_lower_triangle(content):
    Path("m").write_text(content)
    assert load_matrix("m").scores == {
        ("A", "A"): 1000,
        ("A", "C"): -2000,
        ("C", "A"): -2000,
        ("C", "C"): 3000,
    }


def test_the_sample_matrices_agree():
    assert load_matrix("data/triangle.mat").scores == load_matrix("data/transitions.csv").scores


@pytest.mark.parametrize("gap", ["-", "_", "φ"])
def test_each_side_has_its_own_gap_scores(quick, gap):
    Path("m").write_text(f",A,C,{gap}\nA,1,-9,-2\nC,-9,1,-3\n{gap},-4,-5,\n", encoding="utf-8")
    assert quick("score AC A --matrix m").text == "-2\n"
    assert quick("score A AC --matrix m").text == "-4\n"


@pytest.mark.parametrize(
    ("content", "phrases"),
    [
        ("", ["not a matrix"]),
        ("  A C\nA 1 2\nC 3\n", ["line 3", "1 score", "needs 2"]),
        ("  A C\nA 1 x\nC 3 4\n", ["line 2", "column C", "'x'"]),
        ("  A C\nA 1 2\n", ["no row for C"]),
        ("  A C\nA 1 2\nA 3 4\n", ["line 3", "repeated"]),
        ("  A a\nA 1 2\nC 3 4\n", ["line 1", "repeated"]),
        ("  A C\nA 1 2\nG 3 4\n", ["line 3", "'G'"]),
        ("  A C\nA 1 2.0001\nC 3 4\n", ["line 2", "three decimal"]),
        ("A 1 2\nC 3 4\n", ["line 1", "column letters"]),
    ],
)
def test_a_malformed_matrix(content, phrases):
    Path("bad.mat").write_text(content)
    nwsw("global A C --matrix bad.mat").fails(1, "bad.mat", *phrases)


def spliced(good_files):
    """Arbitrary bytes, alone or in the place of part of a good file."""
    rng = random.Random(1)
    for _ in range(800):
        good = rng.choice([b"", *good_files])
        marks = "".join(rng.choices("\n\r >@+;/,-1AC\ufeff", k=rng.randint(0, 12)))
        noise = rng.choice([rng.randbytes(rng.randint(0, 30)), marks.encode()])
        at, cut = rng.randint(0, len(good)), rng.choice([0, 1, 9, 10_000])
        yield good[:at] + noise + good[at + cut :]


TEXTS = [FASTA, FASTQ, flat_file("genbank"), flat_file("embl"), SWISS, ONE]


def test_any_bytes_give_records_or_a_clean_error():
    packed = gzip.compress(FASTA.encode(), mtime=0)
    for data in spliced([*map(str.encode, TEXTS), FASTA.encode("utf-16"), packed]):
        Path("any").write_bytes(data)
        try:
            records = read("any")
        except InputError as error:
            assert str(error).startswith("any") and "\n" not in str(error), data
            continue
        assert records, data
        for name, letters, quality, *_ in records:
            assert name.split() == [name], data
            assert re.fullmatch(r"[A-Z*]*", letters), data
            assert len(quality) in (0, len(letters)), data


def test_any_bytes_give_a_whole_matrix_or_a_clean_error():
    matrices = [MATRIX.encode(), b" A C -\nA 1\nC 2 3\n- -1 -2 NA\n", b"A C\n1 2\n3 4\n"]
    for data in spliced(matrices):
        Path("any").write_bytes(data)
        try:
            matrix = load_matrix("any")
        except InputError as error:
            assert str(error).startswith("any"), data
            continue
        assert matrix.letters, data
        assert all((a, b) in matrix.scores for a in matrix.letters for b in matrix.letters), data

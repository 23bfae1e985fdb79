"""Seeded damage: a run gives the intact records unchanged and reports the rest, or it fails."""

import bz2
import gzip
import lzma
import random
import re
import signal
from contextlib import suppress
from pathlib import Path

import generators
import pytest
from Bio import bgzf
from reading.samples import WRITERS, abi, pieces, read, snapgene
from xopen import xopen

from nwsw.errors import InputError
from nwsw.reading import text
from nwsw.reading.sheets import read_sheet


@pytest.fixture(autouse=True)
def no_hang():
    def stop(number, frame):
        pytest.fail("a reader hangs")

    previous = signal.signal(signal.SIGALRM, stop)
    signal.alarm(120)
    yield
    signal.alarm(0)
    signal.signal(signal.SIGALRM, previous)


def fastq_reads(rng, count, mate=""):
    """The qualities are those that look like headers, + lines and letters."""
    lengths = [rng.choice([1, 2, 5, 6, 7, 8, 21, 40]) for _ in range(count)]
    return [
        (f"read{k}{mate}", generators.sequence(rng, size), generators.sequence(rng, size, "@+AI>#"))
        for k, size in enumerate(lengths)
    ]


def fastq(name, letters, quality, width=99):
    return "\n".join([f"@{name}", *pieces(letters, width), "+", *pieces(quality, width), ""])


def every_cut(record):
    """Each line dropped, and the record cut after each character, with a newline or without."""
    lines = record.splitlines(keepends=True)
    for at in range(len(lines)):
        yield "".join(lines[:at] + lines[at + 1 :])
    for at in range(1, len(record) - 1):
        if record[at - 1] != "\n":
            yield record[:at] + "\n"
        # A header that runs into the next is only a longer name, and nothing shows the loss.
        if "\n" in record[:at]:
            yield record[:at]


@pytest.mark.slow
@pytest.mark.parametrize("piece", [90, 131, 10_000])
def test_only_the_damaged_fastq_record_is_skipped(monkeypatch, piece):
    monkeypatch.setattr(text, "CHUNK_SIZE", piece)
    reads = fastq_reads(random.Random(piece), 14)
    texts = [fastq(*one) for one in reads]
    for at in range(1, len(reads)):
        for damaged in every_cut(texts[at]):
            found = read("".join([*texts[:at], damaged, *texts[at + 1 :]]), skip_invalid=True)
            assert [record[:3] for record in found.records] == reads[:at] + reads[at + 1 :], damaged
            (report,) = found.skipped
            assert f"record {at + 1}" in report
            assert f"({reads[at][0]})" in report or not damaged.startswith(f"@{reads[at][0]}\n")


def test_the_first_fastq_record_may_be_the_damaged_one():
    rest = "@r2\nACGT\n+\nIIII\n"
    for damaged in every_cut("@r1\nACGT\n+\n>III\n"):
        found = read(damaged + rest, skip_invalid=True)
        assert (found.named, len(found.skipped)) == ([("r2", "ACGT")], 1)


def test_a_line_lost_from_wrapped_fastq_costs_only_its_record():
    rng = random.Random(1)
    reads = [
        (f"r{k}", generators.sequence(rng, 50), generators.sequence(rng, 50, "@+I5"))
        for k in range(9)
    ]
    lines = "".join(fastq(*one, width=20) for one in reads).splitlines(keepends=True)
    for at in range(8, len(lines)):
        if at % 8 == 0:  # Without the header, a quality line that begins with @ passes for one.
            continue
        found = read("".join(lines[:at] + lines[at + 1 :]), skip_invalid=True)
        assert [record[:3] for record in found.records] == reads[: at // 8] + reads[at // 8 + 1 :]
        assert found.skipped


def test_cut_mates_keep_their_partners(quick):
    for mate, cut in (1, 2), (2, 5):
        records = (f"@r{k}/{mate}\nACGTACGT\n" + "+\nIIIIIIII\n" * (k != cut) for k in range(1, 7))
        Path(f"{mate}.fq").write_text("".join(records))
    kept = quick("score 1.fq 2.fq --paired --skip-invalid").columns("query", "target")
    assert kept == [f"r{k}/1 r{k}/2" for k in (1, 3, 4, 6)]
    quick("score 1.fq 2.fq --paired").fails(1, "record 2 (r2/1)")


@pytest.mark.slow
def test_paired_files_stay_in_step_whatever_is_lost(quick, monkeypatch):
    monkeypatch.setattr(text, "CHUNK_SIZE", 200)
    rng = random.Random(2)
    finished = 0
    for _ in range(300):
        size = rng.choice([1, 5, 20, 60, 150])
        for mate in (1, 2):
            whole = "".join(fastq(*one) for one in fastq_reads(rng, 30, f"/{mate}"))
            at = rng.randrange(200, len(whole) - 200)
            Path(f"{mate}.fq").write_text(whole[:at] + whole[at + size :])
        outcome = quick("score 1.fq 2.fq --paired --skip-invalid --no-header")
        finished += outcome.status == 0
        for query, target in re.findall(r"(?m)^read(\d+)/1\tread(\d+)/2\t", outcome.out):
            assert query == target
    assert finished > 50


def test_a_run_stops_where_names_cannot_show_that_mates_still_meet(quick):
    Path("1.fq").write_text("@a\nAC\n+\nII\nAC\n+\nII\n@c\nAC\n+\nII\n")
    Path("2.fq").write_text("@x\nAC\n+\nII\n@y\nAC\n+\nII\n@z\nAC\n+\nII\n")
    quick("score 1.fq 2.fq --paired --skip-invalid").fails(1, "mates cannot be kept")


def damaged_copies(rng, content, count):
    """Each line dropped, cuts anywhere, and characters flipped to one that is no letter."""
    lines = content.splitlines(keepends=True)
    for at in range(len(lines)):
        yield "drop", "".join(lines[:at] + lines[at + 1 :])
    for at in rng.sample(range(len(lines[0] + lines[1]), len(content)), count):
        yield "cut", content[:at]
        if content[at] != "\n":
            yield "flip", content[:at] + "!" + content[at + 1 :]


# Damage that leaves a valid file: nothing in these formats says how long a record is.
UNSEEN = {
    "fasta": ("drop", "cut"),
    "csv": ("cut",),
    "tsv": ("cut",),
    "pir": ("drop",),
    "ig": ("drop",),
    "clustal": ("cut",),
}


@pytest.mark.slow
@pytest.mark.parametrize("kind", WRITERS)
def test_damage_never_changes_a_record_in_silence(monkeypatch, kind):
    rng = random.Random(kind)
    named = [(f"toy{k}", generators.sequence(rng, 130)) for k in range(4)]
    sequences = [letters for _, letters in named]
    content = WRITERS[kind](named)
    refused = 0
    for how, damaged in damaged_copies(rng, content, 120):
        monkeypatch.setattr(text, "CHUNK_SIZE", rng.choice([400, 477, 10_000]))
        try:
            found = read(damaged, skip_invalid=True)
        except InputError:
            refused += 1
            continue
        refused += bool(found.skipped)
        got = [record.sequence for record in found.records]
        # Without its heading a file is in no format, and one cut between records is whole.
        if how in UNSEEN.get(kind, ()) or (found.records[:1] and found.records[0].name == "bare"):
            continue
        assert got == [letters for letters in sequences if letters in got], (how, damaged)
        is_shorter_file = how == "cut" or (how == "drop" and kind in ("csv", "tsv"))
        assert got == sequences or found.skipped or found.notes or is_shorter_file, (how, damaged)
        if found.skipped and how != "cut" and kind in ("genbank", "embl", "swiss", "csv", "tsv"):
            assert len(got) >= 3, (how, damaged)
    assert refused > 20


def through_file(write):
    def pack(data):
        with write("packed") as file:
            file.write(data)
        return Path("packed").read_bytes()

    return pack


PACKERS = {
    "gzip": lambda data: gzip.compress(data, mtime=0),
    "bgzip": through_file(lambda name: bgzf.BgzfWriter(name)),
    "bzip2": bz2.compress,
    "xz": lzma.compress,
    "zstd": through_file(lambda name: xopen(name, "wb", threads=0, format="zst")),
}
FIRST, SECOND = b">a\nACGTACGT\n", b">b\nGGGGCCCC\n"
BOTH = [("a", "ACGTACGT"), ("b", "GGGGCCCC")]


@pytest.mark.parametrize("kind", ["gzip", "bgzip", "bzip2", "xz"])
@pytest.mark.parametrize("zeros", [0, 4, 200_000])
def test_every_stream_of_a_padded_archive_is_read(kind, zeros):
    first, second = map(PACKERS[kind], (FIRST, SECOND))
    assert read(first + bytes(zeros) + second + bytes(zeros)).named == BOTH


@pytest.mark.parametrize("kind", PACKERS)
def test_a_joined_archive_is_read_whole_or_fails(kind):
    first, second = map(PACKERS[kind], (FIRST, SECOND))
    assert read(first + second).named == BOTH
    for rest in [SECOND, *(second[:size] for size in range(1, len(second)))]:
        with pytest.raises(InputError, match=r"truncated|damaged"):
            read(first + rest)
    # zstd's own checksum is optional, and so only its frame can be seen to be damaged.
    for at in range(4 if kind == "zstd" else len(second)):
        with suppress(InputError):
            flipped = second[:at] + bytes([second[at] ^ 0x55]) + second[at + 1 :]
            assert read(first + flipped).named == BOTH
    with suppress(InputError):
        assert read(first + bytes(4) + second).named == BOTH


@pytest.mark.parametrize("before", [b"", PACKERS["gzip"](FIRST)], ids=["alone", "after gzip"])
def test_bgzip_cut_between_two_blocks_fails(before):
    packed = PACKERS["bgzip"](b">a\n" + b"ACGT" * 50_000)
    borders = [found.start() for found in re.finditer(b"\x1f\x8b\x08\x04", packed)]
    assert len(borders) > 3
    for border in borders[1:]:
        with pytest.raises(InputError, match="end marker is missing"):
            read(before + packed[:border])


def scrambled(rng, data):
    junk = [
        b"",
        b"\n",
        b" ",
        b"\0",
        b"9" * 5000,
        b" " * 3000,
        b";\n" * 500,
        b"A" * 3000,
        b'"',
        b"[",
    ]
    for _ in range(rng.randint(1, 4)):
        at, other = (rng.randint(0, len(data)) for _ in range(2))
        new = rng.choice([*junk, rng.randbytes(2), data[other : other + 40], "²5'".encode()])
        data = data[:at] + new + data[at + rng.choice([0, 1, 8, 80]) :]
    return data


@pytest.mark.slow
@pytest.mark.parametrize("kind", [*WRITERS, "fastq", "abi", "snapgene", "bare", "primer"])
def test_scrambled_files_give_records_or_a_clean_error(kind):
    rng = random.Random(kind)
    named = [(f"toy{k}", generators.sequence(rng, 70)) for k in range(3)]
    others = {
        "fastq": "".join(fastq(*one) for one in fastq_reads(rng, 5)).encode(),
        "abi": abi("toy 1", "ACGTACGT", range(8)),
        "snapgene": snapgene("ACGTACGT"),
        "bare": b"My gene\n1 ACGTACGTAC GTACGTACGT\n21 ACGT\n",
        "primer": b">a\n5'-ACGT-3'\n>b\nMet-Lys-Trp\n",
    }
    data = others.get(kind) or WRITERS[kind](named).encode()
    for _ in range(200):
        try:
            records = read(scrambled(rng, data), rng.random() < 0.5, rng.random() < 0.2).records
        except InputError as error:
            assert str(error).startswith("input")
            continue
        for name, letters, quality, *_ in records:
            assert name.split() == [name]
            assert re.fullmatch(r"[A-Z*-]*", letters)
            assert len(quality) in (0, len(letters))


@pytest.mark.slow
def test_scrambled_matrices_and_answer_sheets_end_in_a_result_or_a_message(quick):
    rng = random.Random(3)
    exercise = "global ACG AG --match 1 --gap-open 2 --gap-extend 1"
    quick(f"{exercise} --table-out sheet.csv")
    for path, option in ("sheet.csv", f"{exercise} --check"), ("data/letter_gaps.mat", "matrix"):
        assert read_sheet(path)
        for _ in range(400):
            Path("any").write_bytes(scrambled(rng, Path(path).read_bytes()))
            outcome = quick(f"{option} any")
            assert outcome.out or outcome.err.startswith("nwsw: error: any")


@pytest.mark.parametrize(
    ("opening", "repeated"),
    [("@a\n", "A\n"), ("#NEXUS\n", "begin data;"), ("!!NA_MULTIPLE_ALIGNMENT", "\n"), ("A", "9")],
)
@pytest.mark.slow
def test_a_long_run_of_one_thing_does_not_hang(opening, repeated):
    with pytest.raises(InputError):
        read(opening + repeated * 400_000 + "A")

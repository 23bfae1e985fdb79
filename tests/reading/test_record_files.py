"""Each record knows its file, and its label shows the file where the name does not."""

from contextlib import ExitStack

import pytest

from nwsw.errors import ignore_note
from nwsw.model.records import InputFile, Record, Records
from nwsw.reading.arguments import open_argument
from nwsw.reading.multi_source import MultiSource
from nwsw.reading.sources import ReadOptions
from nwsw.reading.validation import _ANY_BASES, RecordValidator

FILES = {
    "isolates/a.fa": ["contig_1", "contig_2"],
    "isolates/b.fa": ["contig_1"],
    "isolates/c1.fa": ["c1", "c1_rev", "c10"],
    "other/c1.fa": ["c1"],
}


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for path, names in FILES.items():
        (tmp_path / path).parent.mkdir(exist_ok=True)
        (tmp_path / path).write_text("".join(f">{name}\nACGT\n" for name in names))


def read(*arguments):
    with ExitStack() as resources:
        sources = [
            open_argument(argument, "typed", ReadOptions(), ignore_note, resources)
            for argument in arguments
        ]
        source = MultiSource("", sources, ReadOptions()) if sources[1:] else sources[0]
        records = Records.join(source.blocks(RecordValidator(_ANY_BASES, ignore_note)))
    return [records[index] for index in range(len(records))]


def test_a_record_has_its_path_as_given():
    records = read("./isolates/b.fa", "ACGT", "isolates/a.fa:contig_2", "other")
    paths = [record.file.replace("\\", "/") for record in records]
    assert paths == ["./isolates/b.fa", "", "isolates/a.fa", "other/c1.fa"]


@pytest.mark.parametrize(
    ("arguments", "labels"),
    [
        (["isolates/a.fa"], "contig_1 contig_2"),
        (["isolates/a.fa:contig_2", "isolates/a.fa:contig_1", "ACGT"], "contig_2 contig_1 typed"),
        (["isolates"], "a.fa:contig_1 a.fa:contig_2 b.fa:contig_1 c1 c1_rev c1.fa:c10"),
        (["isolates/c1.fa:c1", "other"], "isolates/c1.fa:c1 other/c1.fa:c1"),
    ],
)
def test_a_label_shows_the_file_only_where_the_name_does_not(arguments, labels):
    assert [record.label.replace("\\", "/") for record in read(*arguments)] == labels.split()


def test_packing_and_joining_keep_each_records_file():
    paths = ["a", "a", "", "b", "a"]
    block = Records.of([Record("x", "A", input_file=InputFile(path)) for path in paths])
    joined = Records.join([block, Records.of([]), Records.of([Record("y", "C")]), block])
    assert [joined.file(index) for index in range(len(joined))] == [*paths, "", *paths]

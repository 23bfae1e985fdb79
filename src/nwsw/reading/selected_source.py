"""The part of a file that `FILE:NAME`, `FILE:FROM-TO` or `FILE:NAME:FROM-TO` names.

In a workbook, the name of a sheet may come before any of these.
"""

import re
from collections.abc import Iterator, Mapping, Set
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

from nwsw.errors import InputError, with_noun
from nwsw.model.records import InputFile, Records
from nwsw.reading.entries import TextBlock
from nwsw.reading.parsers.format import Entry, MalformedRecord, spaces_to_underscores
from nwsw.reading.selection import EVERYTHING, Selection
from nwsw.reading.sources import FileSource, Source
from nwsw.reading.validation import RecordValidator

_NAMES_TO_COMPARE = 20_000  # when suggesting a name in place of an unknown one


class _RecordLocation(NamedTuple):
    """The location of the record that was selected by name."""

    block: TextBlock
    index_in_block: int
    records_before: int  # the number of earlier records in the file


def _name_of(entry: Entry | MalformedRecord) -> str:
    return "".join(entry[0].split(None, 1)[:1])


def _entries(block: TextBlock) -> list[Entry] | list[Entry | MalformedRecord]:
    return block.parse_strict() or block.parse_lenient()


class SelectedSource(Source):
    """A file of which only one record, one table column or one region is read."""

    def __init__(self, file: FileSource, selection: Selection) -> None:
        self._file = file
        file.reader.select(selection)
        self.label, self.paths = f"{file.label}:{selection.text}", file.paths

    @cached_property
    def _selection(self) -> Selection:
        """The selection without any sheet name, which is known only once the file is open."""
        self._file.first_block()
        return self._file.reader.remaining_selection or EVERYTHING

    @cached_property
    def _record_and_region(self) -> tuple[_RecordLocation | None, range | None]:
        """The selected record (None for all records) and region (None for the whole sequence)."""
        text, name, region = self._selection
        if not text:
            return None, None
        first_block = self._file.first_block()
        if self._file.reader.is_column_selected or (
            name is None and text not in map(_name_of, _entries(first_block))
        ):
            return None, self._check_region(region)
        locations, names = self._find(
            {spaces_to_underscores(text), spaces_to_underscores(name or text)}
        )
        full_text_match = locations.get(spaces_to_underscores(text))
        if region is None or not full_text_match:
            if not (location := locations.get(spaces_to_underscores(name or text))):
                raise self._unknown_name_error(names)
            return location, self._check_region(region)
        if len(locations) > 1 or (name is None and _is_within_all_records(region, first_block)):
            raise self._ambiguity_error()
        return full_text_match, None

    def _find(self, requested_names: set[str]) -> tuple[dict[str, _RecordLocation], list[str]]:
        """Return the records that have the given names, and other names to suggest after a typo."""
        locations: dict[str, _RecordLocation] = {}
        known_names, records_before = [*self._file.reader.headers], 0
        for block in self._file.text_blocks():
            names = list(map(_name_of, _entries(block)))
            for name in requested_names.intersection(names):
                if name in locations or names.count(name) > 1:
                    raise InputError(
                        f"{self.label}: several records are called {name}; rename them"
                    )
                locations[name] = _RecordLocation(
                    block, names.index(name), records_before + names.index(name)
                )
            known_names += names[: max(_NAMES_TO_COMPARE - len(known_names), 0)]
            records_before += len(names)
        return locations, known_names

    def _check_region(self, region: range | None) -> range | None:
        if region is not None and not 0 <= region.start < region.stop:
            raise InputError(
                f"{self.label}: a region counts from 1, with its lower end first, as in 101-250; "
                "for the other strand, add --strand"
            )
        return region

    def _unknown_name_error(self, known_names: list[str]) -> InputError:
        from difflib import get_close_matches

        name = self._selection.name or self._selection.text
        sheets = self._file.reader.sheets
        records, known_names = known_names, [*known_names, *map(spaces_to_underscores, sheets)]
        containing = [candidate for candidate in known_names if name.lower() in candidate.lower()]
        suggestions = containing[:3] or get_close_matches(name, known_names)
        advice = (
            f"did you mean {' or '.join(suggestions)}?"
            if suggestions
            else f"the first are {', '.join(records[:3])}"
        )
        noun = "record or column" if self._file.reader.headers else "record"
        if sheets:
            separator = ", " if self._file.reader.headers else " or "
            noun = f"sheet{separator}{noun}"
            advice = f"the sheets are {', '.join(map(repr, sheets))}; {advice}"
        return InputError(f"{self._file.label}: no {noun} is called {name}; {advice}")

    def _ambiguity_error(self) -> InputError:
        # A leading zero leaves the region the same, but no longer matches the record's name.
        padded = re.sub(r"[\d,]+$", r"0\g<0>", self.label)
        return InputError(
            f"{self.label} is both a record's name and a region; for the record, add its own "
            f"region from 1 to its length, and for the region, write {padded}"
        )

    def first_entries(self) -> Iterator[Entry]:
        location, _ = self._record_and_region
        if not location:
            return self._file.first_entries()
        entry = _entries(location.block)[location.index_in_block]
        return iter([] if isinstance(entry, MalformedRecord) else [entry])

    def blocks(self, validator: RecordValidator) -> Iterator[Records]:
        location, region = self._record_and_region
        blocks = self._read_record(location, validator) if location else self._read_all(validator)
        for records in blocks:
            yield self._with_region(records, region, validator) if region else records

    def _read_record(
        self, location: _RecordLocation, validator: RecordValidator
    ) -> Iterator[Records]:
        block, index = location.block, location.index_in_block
        records = validator.fast_path(block.parse_strict()[index : index + 1])
        if not records:
            entry = block.parse_lenient(digits_are_letters=validator.scoring.can_score("1"))[index]
            records = validator.validate_each([entry], self._file.label, location.records_before)
        return iter([records.in_file(self._file.input_file)] if records else [])

    def _read_all(self, validator: RecordValidator) -> Iterator[Records]:
        for records in self._file.blocks(validator):
            if self._selection.text and self._selection.text in records.names:
                if self._file.reader.is_column_selected:
                    raise InputError(f"{self.label} is both a record and a column; rename one")
                raise self._ambiguity_error()
            yield records

    def _with_region(self, records: Records, region: range, validator: RecordValidator) -> Records:
        for index, name in enumerate(records.names):
            if records.length(index) < region.stop and name.strip():
                alphabet = validator.scoring.alphabet
                unit = {"dna": "base", "protein": "residue"}.get(alphabet, "letter")
                raise InputError(
                    f"{self.label}: the region lies outside {name}, which has "
                    f"{with_noun(records.length(index), unit)}; "
                    "end it there, or name one record"
                )
        return replace(records, regions=[region] * len(records))

    def regions(self) -> set[range]:
        _, region = self._record_and_region
        return {region} if region else set()

    def fraction_read(self) -> float | None:
        return self._file.fraction_read()

    def allow_rereading(self) -> None:
        self._file.allow_rereading()

    def release(self) -> None:
        self._file.release()

    def size(self) -> int | None:
        return self._file.size()

    def is_headerless(self) -> bool:
        return self._file.is_headerless()

    def circular_names(self) -> Set[str]:
        return frozenset() if self.regions() else self._file.circular_names()

    def name_file(self, input_files: Mapping[str, InputFile]) -> None:
        self._file.name_file(input_files)


def _is_within_all_records(region: range, block: TextBlock) -> bool:
    return bool(region) and all(len(entry[1]) >= region.stop for entry in _entries(block))

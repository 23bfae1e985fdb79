"""The part of a file that `FILE:NAME`, `FILE:FROM-TO` or `FILE:NAME:FROM-TO` names.

In a workbook, the name of a sheet may come before any of these.
"""

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

from nwsw.errors import InputError, with_noun
from nwsw.model.records import Records
from nwsw.reading.entries import TextBlock
from nwsw.reading.parsers.format import Entry, Malformed, as_name
from nwsw.reading.selection import EVERYTHING, Selection
from nwsw.reading.sources import FileSource, Source
from nwsw.reading.validation import RecordValidator

_NAMES_TO_COMPARE = 20_000  # for the nearest to an unknown one


class _Named(NamedTuple):
    block: TextBlock
    place: int  # within the block
    before: int  # records in the file


def _name_of(entry: Entry | Malformed) -> str:
    return "".join(entry[0].split(None, 1)[:1])


def _entries(block: TextBlock) -> list[Entry] | list[Entry | Malformed]:
    return block.parse_strict() or block.parse_lenient()


class SelectedSource(Source):
    def __init__(self, file: FileSource, choice: Selection) -> None:
        self._file = file
        file.reader.choose(choice)
        self.label, self.paths = f"{file.label}:{choice.text}", file.paths

    @cached_property
    def _choice(self) -> Selection:
        """What is chosen, less the name of a sheet, which only the opened file can tell."""
        self._file.first_block()
        return self._file.reader.choice_left or EVERYTHING

    @cached_property
    def _reading(self) -> tuple[_Named | None, range | None]:
        """The one record, unless all are meant, and the stretch."""
        text, name, region = self._choice
        if not text:
            return None, None
        first = self._file.first_block()
        if self._file.reader.took_column or (
            name is None and text not in map(_name_of, _entries(first))
        ):
            return None, self._checked(region)
        found, names = self._find({as_name(text), as_name(name or text)})
        whole = found.get(as_name(text))
        if region is None or not whole:
            if not (named := found.get(as_name(name or text))):
                raise self._unknown(names)
            return named, self._checked(region)
        if len(found) > 1 or (name is None and _fits_all(region, first)):
            raise self._ambiguous()
        return whole, None

    def _find(self, wanted: set[str]) -> tuple[dict[str, _Named], list[str]]:
        found: dict[str, _Named] = {}
        known, before = [*self._file.reader.heads], 0
        for block in self._file.text_blocks():
            names = list(map(_name_of, _entries(block)))
            for name in wanted.intersection(names):
                if name in found or names.count(name) > 1:
                    raise InputError(
                        f"{self.label}: several records are called {name}; rename them"
                    )
                found[name] = _Named(block, names.index(name), before + names.index(name))
            known += names[: max(_NAMES_TO_COMPARE - len(known), 0)]
            before += len(names)
        return found, known

    def _checked(self, region: range | None) -> range | None:
        if region is not None and not 0 <= region.start < region.stop:
            raise InputError(
                f"{self.label}: a stretch counts from 1, with its lower end first, as in 101-250; "
                "for the other strand, add --strand"
            )
        return region

    def _unknown(self, known: list[str]) -> InputError:
        from difflib import get_close_matches

        name = self._choice.name or self._choice.text
        sheets = self._file.reader.sheets
        records, known = known, [*known, *map(as_name, sheets)]
        holding = [one for one in known if name.lower() in one.lower()]
        near = holding[:3] or get_close_matches(name, known)
        advice = (
            f"did you mean {' or '.join(near)}?"
            if near
            else f"the first are {', '.join(records[:3])}"
        )
        what = "record or column" if self._file.reader.heads else "record"
        if sheets:
            what = f"sheet{', ' if self._file.reader.heads else ' or '}{what}"
            advice = f"the sheets are {', '.join(map(repr, sheets))}; {advice}"
        return InputError(f"{self._file.label}: no {what} is called {name}; {advice}")

    def _ambiguous(self) -> InputError:
        padded = re.sub(r"[\d,]+$", r"0\g<0>", self.label)
        return InputError(
            f"{self.label} is both a record's name and a stretch; for the record, add its own "
            f"stretch from 1 to its length, and for the stretch, write {padded}"
        )

    def first_entries(self) -> Iterator[Entry]:
        named, _ = self._reading
        if not named:
            return self._file.first_entries()
        entry = _entries(named.block)[named.place]
        return iter([] if isinstance(entry, Malformed) else [entry])

    def blocks(self, validator: RecordValidator) -> Iterator[Records]:
        named, region = self._reading
        for records in self._one(named, validator) if named else self._all(validator):
            yield self._stretched(records, region, validator) if region else records

    def _one(self, named: _Named, validator: RecordValidator) -> Iterator[Records]:
        tidy = named.block.parse_strict()[named.place : named.place + 1]
        if not (records := validator.fast_path(tidy)):
            entry = named.block.parse_lenient(validator.scoring.can_score("1"))[named.place]
            records = validator.validate_each([entry], self._file.label, named.before)
        return iter([records] if records else [])

    def _all(self, validator: RecordValidator) -> Iterator[Records]:
        for records in self._file.blocks(validator):
            if self._choice.text and self._choice.text in records.names:
                if self._file.reader.took_column:
                    raise InputError(f"{self.label} is both a record and a column; rename one")
                raise self._ambiguous()
            yield records

    def _stretched(self, records: Records, region: range, validator: RecordValidator) -> Records:
        for index, name in enumerate(records.names):
            if records.length(index) < region.stop and name.strip():
                raise InputError(
                    f"{self.label}: the stretch lies outside {name}, which has "
                    f"{with_noun(records.length(index), 'letter')}; "
                    "end it there, or name one record"
                )
        return replace(records, regions=[region] * len(records))

    def regions(self) -> set[range]:
        return set(filter(None, [self._reading[1]]))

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

    def is_circular(self, name: str) -> bool:
        return not self.regions() and self._file.is_circular(name)


def _fits_all(region: range, block: TextBlock) -> bool:
    return bool(region) and all(len(entry[1]) >= region.stop for entry in _entries(block))

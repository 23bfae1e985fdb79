"""Makes parsed entries into records that the scoring can score, or says what is wrong."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

from nwsw.errors import InputError, Notify
from nwsw.reading.entries import Malformed
from nwsw.reading.parsers import Entry
from nwsw.records import Record, Records
from nwsw.scoring.alphabet import GAP_CHARACTERS
from nwsw.scoring.matrix import GAP, Matrix
from nwsw.scoring.scheme import Scoring

GapPolicy = Literal["remove", "keep", "refuse"]

_NO_GAPS = dict.fromkeys(map(ord, GAP_CHARACTERS))
_ONE_GAP = dict.fromkeys(map(ord, GAP_CHARACTERS), GAP)


def upper(letters: str) -> str:
    """Upper case, except for the few letters that would become two."""
    raised = letters.upper()
    if len(raised) == len(letters):
        return raised
    return "".join(letter if len(letter.upper()) > 1 else letter.upper() for letter in letters)


def without_gaps(letters: str) -> str:
    return letters.translate(_NO_GAPS)


@dataclass(frozen=True)
class Checker:
    scoring: Scoring
    notify: Notify
    gaps: GapPolicy = "remove"
    skip_invalid: bool = False
    report: Notify | None = None  # for skipped records, which are more than a note
    keep_places: bool = False  # leave a record with no name where one was skipped

    @cached_property
    def _usual(self) -> bytes:
        """The ASCII letters that need no remark. Digits may be numbering, so they are not."""
        letters = (chr(code) for code in range(ord("!"), 128))
        return "".join(
            letter
            for letter in letters
            if (letter.isupper() or letter == "*")
            and self.scoring.can_score(letter)
            and not self._stands_in(letter)
        ).encode()

    def _stands_in(self, letter: str) -> bool:
        return letter != "X" and self.scoring.matrix_letters.get(letter) == "X"

    def at_a_glance(self, entries: list[Entry]) -> Records | None:
        """The whole block at once, if it has nothing to clean, report or name."""
        if not entries:
            return None
        try:
            names = [entry[0].split(None, 1)[0] for entry in entries]
        except IndexError:
            return None
        qualities = "".join([entry[2] for entry in entries]) if len(entries[0]) > 2 else ""
        block = Records.pack(names, [entry[1] for entry in entries], qualities)
        if not block.letters.isascii():
            return None
        if block.letters.encode().translate(None, self._usual):
            block = replace(block, letters=block.letters.upper())
            odd = block.letters.encode().translate(None, self._usual)
            if not all(map(self._stands_in, map(chr, set(odd)))):
                return None
            if odd:
                self._note_stand_ins()
        return block

    def one_by_one(self, entries: Iterable[Entry | Malformed], label: str, before: int) -> Records:
        records = []
        for number, entry in enumerate(entries, before + 1):
            name = "".join(entry[0].split(None, 1)[:1])
            where = f"{label}, record {number} ({name})" if label else name
            try:
                if isinstance(entry, Malformed):
                    raise InputError(
                        f"{label}, record {number} ({entry.first_line[:60]}): {entry.cause}"
                    )
                if not name:
                    name, where = f"unnamed{number}", f"{label}, record {number}"
                    self.notify(
                        f"{label}: a record with no name is called 'unnamed' and its number"
                    )
                record = self._record(where, name, *entry[1:])
            except InputError as error:
                if not self.skip_invalid:
                    raise
                (self.report or self.notify)(f"skipped {error}")
                records += [Record("", "")] * self.keep_places
                continue
            if self.gaps == "refuse" and len(record.letters) < len(entry[1]):
                raise InputError(
                    f"{where}: holds gaps; add --aligned to score the rows as written, "
                    "or --degap to remove the gaps and align afresh"
                )
            records.append(record)
        return Records.of(records)

    def _record(self, where: str, name: str, letters: str, quality: str = "") -> Record:
        letters = upper(letters)
        present = set(letters)
        if bad := [x for x in present - set(GAP_CHARACTERS) if not self.scoring.can_score(x)]:
            position = min(map(letters.index, bad))
            raise InputError(
                f"{where}, position {position + 1}: {self._cannot_score(letters[position])}"
            )
        if any(map(self._stands_in, present)):
            self._note_stand_ins()
        if present.isdisjoint(GAP_CHARACTERS):
            return Record(name, letters, quality)
        if self.gaps == "keep":
            return Record(name, letters.translate(_ONE_GAP), quality)
        if self.gaps == "remove":
            self.notify("removed the gap characters (- _ . ~) before aligning")
        kept = (
            mark
            for letter, mark in zip(letters, quality, strict=False)
            if letter not in GAP_CHARACTERS
        )
        return Record(name, without_gaps(letters), "".join(kept))

    def _note_stand_ins(self) -> None:
        letters = ", ".join(filter(self._stands_in, self.scoring.matrix_letters))
        self.notify(f"the letters that {self.scoring.pairs.name} lacks ({letters}) are scored as X")

    def _cannot_score(self, letter: str) -> str:
        if not letter.isalpha():
            return f"{letter!r} is not a letter; remove it, or use --alphabet text with --match"
        assert isinstance(self.scoring.pairs, Matrix)
        return (
            f"{letter!r} cannot be scored by {self.scoring.pairs.name}; "
            "correct it, or choose another --alphabet, --matrix or --match"
        )

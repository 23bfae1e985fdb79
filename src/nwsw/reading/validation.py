"""Makes parsed entries into records that the scoring can score, or says what is wrong."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

from nwsw.errors import InputError, Notify
from nwsw.model.records import (
    LONGEST,
    SKIPPED_ONE,
    SKIPPED_SOME,
    Record,
    Records,
    bounds_of,
    description_in,
)
from nwsw.reading.entries import too_long
from nwsw.reading.parsers.annotated import Annotated, annotation_of
from nwsw.reading.parsers.format import Entry, Malformed
from nwsw.reading.spellings import (
    THREE_LETTER_CODES,
    is_as_ordered,
    one_letter_form,
    primer_letters,
    three_letter_codes,
)
from nwsw.scoring.alphabet import BASES_OF, GAP_CHARACTERS
from nwsw.scoring.matrix import GAP, Matrix
from nwsw.scoring.scheme import Scoring

GapPolicy = Literal["remove", "keep", "refuse"]

_GAPS_REMOVED = "removed the gap characters (- _ . ~) before aligning"
_ANY_BASES = Scoring(Matrix("bases", "".join(BASES_OF), {}), None, "dna")
_NO_GAPS = dict.fromkeys(map(ord, GAP_CHARACTERS))
_ONE_GAP = dict.fromkeys(map(ord, GAP_CHARACTERS), GAP)


def upper(letters: str) -> str:
    """Upper case, except for the few letters that would become two."""
    raised = letters.upper()
    if len(raised) == len(letters):
        return raised
    return "".join(letter if len(letter.upper()) > 1 else letter.upper() for letter in letters)


def _placeholder(entry: Entry | Malformed) -> Record:
    is_one = entry.is_one_record if isinstance(entry, Malformed) else ">" not in entry[1]
    return Record(SKIPPED_ONE if is_one else SKIPPED_SOME, "")


def without_gaps(letters: str) -> str:
    return letters.translate(_NO_GAPS)


@dataclass(frozen=True)
class RecordValidator:
    scoring: Scoring
    notify: Notify
    gaps: GapPolicy = "remove"
    skip_invalid: bool = False
    report: Notify | None = None  # for skipped records, which are more than a note
    keep_placeholders: bool = False  # leave a placeholder where one was skipped
    reads_genes: bool = False
    is_translated: bool = False

    def for_translation(self) -> "RecordValidator":
        """Its letters must be bases, whatever scores their residues."""
        return replace(self, scoring=_ANY_BASES, is_translated=True)

    @cached_property
    def _usual(self) -> bytes:
        """The ASCII letters that need no remark. Digits may be numbering, so they are not."""
        scoring = self.scoring
        letters = map(chr, range(ord(" "), 127))
        plain = (
            letter for letter in letters if scoring.verbatim or letter.isupper() or letter == "*"
        )
        usual = "".join(
            x for x in plain if scoring.can_score(x) and x not in scoring.fallback_letters
        )
        return (usual + GAP if self.gaps == "keep" else usual).encode()

    @property
    def _gap_characters(self) -> str:
        if self.scoring.verbatim:  # Aligned rows need one all the same.
            return GAP if self.gaps == "keep" else ""
        return GAP_CHARACTERS

    def fast_path(self, entries: list[Entry]) -> Records | None:
        """The whole block at once, if it has nothing to clean, report or name."""
        if not entries or (self.reads_genes and Annotated in map(type, entries)):
            return None
        headers, sequences = [entry[0] for entry in entries], [entry[1] for entry in entries]
        try:
            names = [header.split(None, 1)[0] for header in headers]
        except IndexError:
            return None
        qualities = ""
        if sum(map(len, entries)) > 2 * len(entries):
            qualities = "".join([entry[2] for entry in entries if len(entry) > 2])
        block = Records(names, headers, "".join(sequences), bounds_of(sequences), qualities)
        if not block.joined.isascii() or len(block.joined) > LONGEST:
            return None
        if qualities and len(qualities) != len(block.joined):  # Only some records have any.
            return None
        if self.is_clean(block.joined):
            return block
        if self.scoring.verbatim or any(letters[:3] in THREE_LETTER_CODES for letters in sequences):
            return None
        if self.gaps == "remove" and GAP in block.joined and not qualities:
            ungapped = self.fast_path([(entry[0], entry[1].replace(GAP, "")) for entry in entries])
            if ungapped:
                self.notify(_GAPS_REMOVED)
            return ungapped
        block = replace(block, joined=block.joined.upper())
        odd = block.joined.encode().translate(None, self._usual)
        if odd.translate(None, "".join(self.scoring.fallback_letters).encode()):
            return None
        if odd:
            self._note_stand_ins()
        return block

    def is_clean(self, letters: str) -> bool:
        return letters.isascii() and not letters.encode().translate(None, self._usual)

    def validate_each(
        self, entries: Iterable[Entry | Malformed], label: str, before: int
    ) -> Records:
        records = []
        for number, entry in enumerate(entries, before + 1):
            name = "".join(entry[0].split(None, 1)[:1])
            where = f"{label}, record {number} ({name})" if label else name
            try:
                if isinstance(entry, Malformed):
                    title = entry.title and f" ({entry.title[:60]})"
                    raise InputError(f"{label}, record {number}{title}: {entry.cause}")
                if not name:
                    name, where = f"unnamed{number}", f"{label}, record {number}"
                    self.notify(
                        f"{label}: a record with no name is called 'unnamed' and its number"
                    )
                letters = self._letters(where, entry[1])
            except InputError as error:
                if not self.skip_invalid:
                    raise
                (self.report or self.notify)(f"skipped {error}")
                if self.keep_placeholders:
                    records.append(_placeholder(entry))
                continue
            record = self._record(where, name, letters, *entry[2:])
            if self.reads_genes:
                annotation = annotation_of(entry, len(record.sequence), self.notify)
                record = record._replace(annotation=annotation)
            records.append(record._replace(description=description_in(entry[0])))
        return Records.of(records)

    def _letters(self, where: str, written: str) -> str:
        """In upper case, a letter for each base or amino acid, and all of them fit to score."""
        if len(written) > LONGEST:
            raise too_long(where)
        letters = written if self.scoring.alphabet == "text" else self._respelled(where, written)
        letters = letters if self.scoring.verbatim else upper(letters)
        present = set(letters)
        if bad := [x for x in present - set(self._gap_characters) if not self.scoring.can_score(x)]:
            position = min(map(letters.index, bad))
            raise InputError(
                f"{where}, position {position + 1}: {self._cannot_score(letters[position])}"
            )
        if not present.isdisjoint(self.scoring.fallback_letters):
            self._note_stand_ins()
        return letters

    def _respelled(self, where: str, written: str) -> str:
        if is_as_ordered(written):
            try:
                return primer_letters(written)
            except ValueError as error:
                raise InputError(f"{where}: {error}") from None
        if self.scoring.alphabet != "protein":
            return written
        if letters := one_letter_form(written):
            self.notify("read the three-letter amino acids (Met, Lys) as single letters (M, K)")
            return letters
        if codes := three_letter_codes(written):
            odd = next(code for code in codes if code not in THREE_LETTER_CODES)
            self.notify(f"{odd!r} is no amino acid, so its sequence is read letter by letter")
        return written

    def _record(self, where: str, name: str, letters: str, quality: str = "") -> Record:
        if self.scoring.verbatim or not any(gap in letters for gap in GAP_CHARACTERS):
            return Record(name, letters, quality)
        if self.gaps == "refuse":
            raise InputError(
                f"{where}: holds gaps; add --aligned to score the rows as written, "
                "or --degap to remove the gaps and align afresh"
            )
        if self.gaps == "keep":
            return Record(name, letters.translate(_ONE_GAP), quality)
        self.notify(_GAPS_REMOVED)
        kept = (
            mark
            for letter, mark in zip(letters, quality, strict=False)
            if letter not in GAP_CHARACTERS
        )
        return Record(name, without_gaps(letters), "".join(kept))

    def _note_stand_ins(self) -> None:
        stand_ins, matrix = self.scoring.fallback_letters, self.scoring.substitution.name
        self.notify(
            f"the letters that {matrix} lacks ({', '.join(stand_ins)}) "
            f"are scored as {min(stand_ins.values())}"
        )

    def _cannot_score(self, letter: str) -> str:
        if letter == ">" and not self.scoring.verbatim:
            return "a '>' among the letters; a header needs a line of its own"
        if not letter.isprintable():
            return f"{letter!r} cannot be a letter; remove it"
        if self.is_translated:
            return f"{letter!r} is no base, so it cannot be translated; check --translate"
        if not (letter.isalpha() or self.scoring.verbatim):
            return f"{letter!r} is not a letter; remove it, or use --alphabet text with --match"
        assert isinstance(self.scoring.substitution, Matrix)
        return (
            f"{letter!r} cannot be scored by {self.scoring.substitution.name}; "
            "correct it, or choose another --alphabet, --matrix or --match"
        )

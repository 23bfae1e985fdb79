"""Validates parsed entries, and cleans them into records that the scoring scheme can score."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

from nwsw.errors import InputError, Notify
from nwsw.model.records import (
    MAX_RECORD_LENGTH,
    SKIPPED_RECORD,
    SKIPPED_UNKNOWN_COUNT,
    Record,
    Records,
    bounds_of,
    description_in,
)
from nwsw.reading.entries import too_long_error
from nwsw.reading.notations import (
    THREE_LETTER_CODES,
    is_oligo_notation,
    oligo_bases,
    one_letter_form,
    three_letter_codes,
)
from nwsw.reading.parsers.annotated import Annotated, annotation_of
from nwsw.reading.parsers.format import Entry, MalformedRecord
from nwsw.scoring.alphabet import BASES_OF, GAP_CHARACTERS
from nwsw.scoring.matrix import GAP, Matrix
from nwsw.scoring.scheme import Scoring

GapPolicy = Literal["remove", "keep", "refuse"]

_GAPS_REMOVED = "removed the gap characters (- _ . ~) before aligning"
_ANY_BASES = Scoring(Matrix("bases", "".join(BASES_OF), {}), None, "dna")
_DELETE_GAPS = dict.fromkeys(map(ord, GAP_CHARACTERS))
_NORMALIZE_GAPS = dict.fromkeys(map(ord, GAP_CHARACTERS), GAP)


def upper(text: str) -> str:
    """Convert to upper case, except for the few letters (such as ß) that would become two."""
    upper_case = text.upper()
    if len(upper_case) == len(text):
        return upper_case
    return "".join(letter if len(letter.upper()) > 1 else letter.upper() for letter in text)


def _placeholder(entry: Entry | MalformedRecord) -> Record:
    is_one_record = (
        entry.is_one_record if isinstance(entry, MalformedRecord) else ">" not in entry[1]
    )
    return Record(SKIPPED_RECORD if is_one_record else SKIPPED_UNKNOWN_COUNT, "")


def without_gaps(sequence: str) -> str:
    return sequence.translate(_DELETE_GAPS)


@dataclass(frozen=True, eq=False, repr=False)  # Each generated method slows start-up.
class RecordValidator:
    """Converts entries (tuples of a header, a sequence and perhaps qualities) to records."""

    scoring: Scoring
    notify: Notify
    gaps: GapPolicy = "remove"
    skip_invalid: bool = False
    report: Notify | None = None  # reports skipped records; `notify` is used if this is None
    keep_placeholders: bool = False  # leave a placeholder for each skipped record
    reads_genes: bool = False  # attach the CDS features of annotated records
    genetic_code: int = 1  # for checking the genes that name none
    is_translated: bool = False

    def for_translation(self) -> "RecordValidator":
        """Return a validator that accepts only bases, for DNA that will be translated."""
        return replace(self, scoring=_ANY_BASES, is_translated=True)

    @cached_property
    def _clean_letters(self) -> bytes:
        """The ASCII letters that need no cleaning or note; digits do, as possible positions."""
        scoring = self.scoring
        printable = map(chr, range(ord(" "), 127))
        candidates = (
            letter for letter in printable if scoring.verbatim or letter.isupper() or letter == "*"
        )
        clean = "".join(
            letter
            for letter in candidates
            if scoring.can_score(letter) and letter not in scoring.fallback_letters
        )
        return (clean + GAP if self.gaps == "keep" else clean).encode()

    @property
    def _gap_characters(self) -> str:
        if self.scoring.verbatim:  # Aligned rows still need a gap character.
            return GAP if self.gaps == "keep" else ""
        return GAP_CHARACTERS

    def fast_path(self, entries: list[Entry]) -> Records | None:
        """Validate a whole block at once; return None if it needs `validate_each`."""
        if not entries or (self.reads_genes and Annotated in map(type, entries)):
            return None
        headers, sequences = [entry[0] for entry in entries], [entry[1] for entry in entries]
        try:
            names = [header.split(None, 1)[0] for header in headers]
        except IndexError:
            return None
        qualities = ""
        if sum(map(len, entries)) > 2 * len(entries):  # Some entry has a third item, qualities.
            qualities = "".join([entry[2] for entry in entries if len(entry) > 2])
        block = Records(names, headers, "".join(sequences), bounds_of(sequences), qualities)
        if not block.joined.isascii() or len(block.joined) > MAX_RECORD_LENGTH:
            return None
        if qualities and len(qualities) != len(block.joined):  # Only some records have any.
            return None
        if self.is_clean(block.joined):
            return block
        if self.scoring.verbatim or any(
            sequence[:3] in THREE_LETTER_CODES for sequence in sequences
        ):
            return None
        if self.gaps == "remove" and GAP in block.joined and not qualities:
            ungapped = self.fast_path([(entry[0], entry[1].replace(GAP, "")) for entry in entries])
            if ungapped:
                self.notify(_GAPS_REMOVED)
            return ungapped
        block = replace(block, joined=block.joined.upper())
        other_letters = block.joined.encode().translate(None, self._clean_letters)
        if other_letters.translate(None, "".join(self.scoring.fallback_letters).encode()):
            return None
        if other_letters:
            self._note_fallback_letters()
        return block

    def is_clean(self, sequence: str) -> bool:
        return sequence.isascii() and not sequence.encode().translate(None, self._clean_letters)

    def validate_each(
        self, entries: Iterable[Entry | MalformedRecord], label: str, records_before: int
    ) -> Records:
        """Validate entries one by one; `records_before` counts the file's earlier records."""
        records = []
        for number, entry in enumerate(entries, records_before + 1):
            name = "".join(entry[0].split(None, 1)[:1])
            location = f"{label}, record {number} ({name})" if label else name
            try:
                if isinstance(entry, MalformedRecord):
                    title = f" ({entry.title[:60]})" if entry.title else ""
                    raise InputError(f"{label}, record {number}{title}: {entry.cause}")
                if not name:
                    name, location = f"unnamed{number}", f"{label}, record {number}"
                    self.notify(
                        f"{label}: a record with no name is called 'unnamed' and its number"
                    )
                sequence = self._clean_sequence(location, entry[1])
            except InputError as error:
                if not self.skip_invalid:
                    raise
                (self.report or self.notify)(f"skipped {error}")
                if self.keep_placeholders:
                    records.append(_placeholder(entry))
                continue
            record = self._record(location, name, sequence, *entry[2:])
            if self.reads_genes:
                annotation = annotation_of(entry, record.sequence, self.genetic_code, self.notify)
                record = record._replace(annotation=annotation)
            records.append(record._replace(description=description_in(entry[0])))
        return Records.of(records)

    def _clean_sequence(self, location: str, raw_sequence: str) -> str:
        """Return the sequence in upper-case one-letter codes, checking that each can be scored."""
        if len(raw_sequence) > MAX_RECORD_LENGTH:
            raise too_long_error(location)
        sequence = (
            raw_sequence
            if self.scoring.alphabet == "text"
            else self._from_notation(location, raw_sequence)
        )
        sequence = sequence if self.scoring.verbatim else upper(sequence)
        present = set(sequence)
        non_gaps = present - set(self._gap_characters)
        if unscorable := [letter for letter in non_gaps if not self.scoring.can_score(letter)]:
            position = min(map(sequence.index, unscorable))
            raise InputError(
                f"{location}, position {position + 1}: {self._cannot_score(sequence[position])}"
            )
        if not present.isdisjoint(self.scoring.fallback_letters):
            self._note_fallback_letters()
        return sequence

    def _from_notation(self, location: str, raw_sequence: str) -> str:
        """Convert oligo notation or three-letter amino acid codes to a bare sequence."""
        if is_oligo_notation(raw_sequence):
            try:
                return oligo_bases(raw_sequence)
            except ValueError as error:
                raise InputError(f"{location}: {error}") from None
        if self.scoring.alphabet != "protein":
            return raw_sequence
        if sequence := one_letter_form(raw_sequence):
            self.notify("read the three-letter amino acids (Met, Lys) as single letters (M, K)")
            return sequence
        if codes := three_letter_codes(raw_sequence):
            unknown_code = next(code for code in codes if code not in THREE_LETTER_CODES)
            self.notify(
                f"{unknown_code!r} is not an amino acid, so its sequence is read letter by letter"
            )
        return raw_sequence

    def _record(self, location: str, name: str, sequence: str, quality: str = "") -> Record:
        """Build a record, removing, keeping or refusing its gaps as the gap policy says."""
        if self.scoring.verbatim or not any(gap in sequence for gap in GAP_CHARACTERS):
            return Record(name, sequence, quality)
        if self.gaps == "refuse":
            raise InputError(
                f"{location}: holds gaps; add --aligned to score the rows as written, "
                "or --degap to remove the gaps and align afresh"
            )
        if self.gaps == "keep":
            return Record(name, sequence.translate(_NORMALIZE_GAPS), quality)
        self.notify(_GAPS_REMOVED)
        kept = (
            base_quality
            for letter, base_quality in zip(sequence, quality, strict=False)
            if letter not in GAP_CHARACTERS
        )
        return Record(name, without_gaps(sequence), "".join(kept))

    def _note_fallback_letters(self) -> None:
        """Note that letters which the matrix lacks are scored as another letter."""
        fallbacks, matrix = self.scoring.fallback_letters, self.scoring.substitution.name
        self.notify(
            f"the letters that {matrix} lacks ({', '.join(fallbacks)}) "
            f"are scored as {min(fallbacks.values())}"
        )

    def _cannot_score(self, letter: str) -> str:
        if letter == ">" and not self.scoring.verbatim:
            return "a '>' inside the sequence; a header needs a line of its own"
        if not letter.isprintable():
            return f"{letter!r} cannot be a letter; remove it"
        if self.is_translated:
            return f"{letter!r} is not a base, so it cannot be translated; check --translate"
        if not (letter.isalpha() or self.scoring.verbatim):
            return f"{letter!r} is not a letter; remove it, or use --alphabet text with --match"
        assert isinstance(self.scoring.substitution, Matrix)
        return (
            f"{letter!r} cannot be scored by {self.scoring.substitution.name}; "
            "correct it, or choose another --alphabet, --matrix or --match"
        )

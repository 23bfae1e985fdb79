"""Converts the sequences that the Python API accepts (str, Seq, SeqRecord) to parsed entries.

Biopython's objects are recognised by their attributes, so that strings never pay for its import.
"""

import os
from collections.abc import Iterable
from copy import copy
from numbers import Integral
from typing import Any

from nwsw.errors import InputError, Notify
from nwsw.model.qualities import PHRED_OFFSET
from nwsw.model.records import description_in
from nwsw.options.values import Options
from nwsw.reading.arguments import is_plainly_a_path
from nwsw.reading.parsers.annotated import with_features
from nwsw.reading.parsers.format import Entry, spaces_to_underscores
from nwsw.reading.sources import clean_typed_sequence

_MAX_PHRED = 93


def to_entry(item: Any, default_name: str, options: Options, notify: Notify) -> Entry:
    """Convert one sequence, which is called `default_name` if it has no name of its own."""
    if isinstance(item, str):
        if item.isalpha() or options.verbatim:
            return default_name, item
        if is_plainly_a_path(item, options.takes_any_symbols):
            _report_file_name(item, options.takes_any_symbols, notify)
        return default_name, clean_typed_sequence(item, options.takes_any_symbols, notify)
    if not is_sequence(item) or getattr(item, "seq", "") is None:
        raise TypeError(
            f"{default_name}: a sequence is a str, a Seq or a SeqRecord that holds a sequence, "
            f"not {type(item).__name__}"
        )
    header = _header(item, default_name)
    try:
        sequence = str(getattr(item, "seq", item))
    except ValueError:  # Biopython's UndefinedSequenceError
        raise InputError(f"{header.split()[0]}: its length is known, but not its letters") from None
    if not options.verbatim:
        sequence = clean_typed_sequence(sequence, options.takes_any_symbols, notify)
    entry: Entry = header, sequence
    qualities = getattr(item, "letter_annotations", {}).get("phred_quality", ())
    # The preset for a task may stand for --trim.
    may_trim = options.trim is not None or options.task
    if may_trim and len(qualities) == len(sequence):
        entry = (*entry, _as_fastq_qualities(qualities))
    features = tuple(getattr(item, "features", None) or ())
    circular = str(getattr(item, "annotations", {}).get("topology")).lower() == "circular"
    return with_features(entry, features, circular) if features or circular else entry


def _report_file_name(text: str, compares_text: bool, notify: Notify) -> None:
    """Refuse a str that looks like a file's name, or only warn if it may be meant as text."""
    message = (
        f"{text!r} looks like a file's name, but a str is always a sequence; "
        f"use pathlib.Path({text!r}) to read the file"
    )
    if compares_text:
        message += ", or --verbatim to compare it as text"
    if not compares_text or os.path.isfile(text):
        raise InputError(message)
    notify(message)


def to_named_entry(key: object, item: Any, options: Options, notify: Notify) -> Entry:
    """Convert one item of a mapping. Its key is its name, even if a SeqRecord has another."""
    if not isinstance(key, str | Integral):
        raise TypeError(f"a sequence's name is a str or an int, not {type(key).__name__}: {key!r}")
    name = spaces_to_underscores(str(key).strip())
    if not name:
        raise InputError(f"the key {key!r} is blank, so it cannot be a sequence's name")
    if item is None or isinstance(item, Integral):
        raise TypeError(
            f"{name}: a mapping's value must be a sequence, not {type(item).__name__}; "
            "if its keys are the sequences, pass a list of them"
        )
    if hasattr(item, "id") and is_sequence(item) and item.id != name:
        description = description_in(_header(item, name))
        item = copy(item)
        item.id, item.description = name, description
    return to_entry(item, name, options, notify)


def is_sequence(item: object) -> bool:
    """Return whether an object is a str, a Seq, a MutableSeq or a SeqRecord."""
    # Biopython's alignments have `reverse_complement` too, but cannot be translated.
    return isinstance(item, str) or (
        hasattr(item, "reverse_complement") and hasattr(item, "translate")
    )


def _header(record: Any, default_name: str) -> str:
    """Return a record's name and description, as they would stand in a FASTA header."""
    identifier = (getattr(record, "id", None) or "").strip()
    name = default_name if identifier in ("", "<unknown id>") else identifier.split()[0]
    # Biopython's FASTA parser puts the whole header in the description, name included.
    words = (getattr(record, "description", None) or "").split(None, 1)
    description = " ".join(words[1:] if words[:1] == [name] else words)
    return name if description in ("", "<unknown description>") else f"{name} {description}"


def _as_fastq_qualities(qualities: Iterable[float]) -> str:
    return "".join(
        chr(PHRED_OFFSET + min(max(round(quality), 0), _MAX_PHRED)) for quality in qualities
    )

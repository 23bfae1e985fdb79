"""Decides whether a call of `nwsw.align` can use a cached aligner, and keeps those aligners."""

import os
from functools import lru_cache

from nwsw.options.values import Options
from nwsw.python.alignment import Alignment
from nwsw.python.messages import warn
from nwsw.python.sequences import is_sequence, to_entry
from nwsw.reading.parsers.format import Entry
from nwsw.run.single_pair import SinglePairAligner, plain_sequences
from nwsw.scoring.alphabet import AlphabetEvidence, evidence_of


def align_short_pair(query: object, target: object, options: Options) -> Alignment | None:
    """Align a short pair with a cached aligner, or return None if it needs the batch pipeline."""
    # Qualities and topology belong to the records, which a cached aligner does not look at.
    if options.trim is not None or options.task:
        return None
    # A file may change between calls, so what is read from one must not be cached.
    if options.gap_profile or (isinstance(options.matrix, str) and os.path.exists(options.matrix)):
        return None
    entries: tuple[Entry, Entry]
    if type(query) is str and type(target) is str and query.isalpha() and target.isalpha():
        entries = ("seq1", query), ("seq2", target)
    elif converted := _entries_without_notes(query, target, options):
        entries = converted
    else:
        return None
    # The fast path takes only short sequences that need no cleaning beyond a change of case.
    sequences = plain_sequences(entries[0][1], entries[1][1], options.verbatim)
    if sequences is None:
        return None
    aligner = _cached_aligner(options, evidence_of([*sequences]), os.environ.get("NWSW_KERNEL"))
    if aligner is None:
        return None
    pair = aligner.align(sequences[0], sequences[1], entries)
    return None if pair is None else Alignment(pair, len(sequences[1]))


def _entries_without_notes(
    query: object, target: object, options: Options
) -> tuple[Entry, Entry] | None:
    """Convert two sequences. Return None for a file, or a note that the pipeline would repeat."""
    if not (is_sequence(query) and is_sequence(target)):
        return None
    notes: list[str] = []
    query_entry = to_entry(query, "seq1", options, notes.append)
    target_entry = to_entry(target, "seq2", options, notes.append)
    return None if notes else (query_entry, target_entry)


@lru_cache(maxsize=64)
def _cached_aligner(
    options: Options, evidence: AlphabetEvidence, kernel: str | None
) -> SinglePairAligner | None:
    # Equal keywords give the same `Options` object, which is compared by identity.
    # `kernel` is only part of the cache key: the engine reads NWSW_KERNEL itself.
    return SinglePairAligner.create(options, evidence, warn)

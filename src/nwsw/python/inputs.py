"""Opens an argument of a Python call as a source of records: sequences, a mapping or files."""

import os
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack
from itertools import chain, islice
from typing import Any

from nwsw.errors import InputError
from nwsw.options.values import Options
from nwsw.python.messages import warn
from nwsw.python.sequences import is_sequence, to_entry, to_named_entry
from nwsw.reading.arguments import open_path
from nwsw.reading.multi_source import MultiSource
from nwsw.reading.parsers.format import Entry
from nwsw.reading.python_objects import ObjectSource
from nwsw.reading.sources import ReadOptions, Source

_EXPECTED = "a sequence, an iterable of sequences, a mapping from names to sequences, or a Path"


def _read_options(options: Options) -> ReadOptions:
    return ReadOptions(options.takes_any_symbols, verbatim=options.verbatim)


def open_one(item: object, default_name: str, options: Options, resources: ExitStack) -> Source:
    """Open one sequence, or the path of a file that should hold one."""
    if isinstance(item, os.PathLike):
        return _open_path(item, default_name, options, resources)
    return ObjectSource([to_entry(item, default_name, options, warn)])


def open_many(items: Any, side: str, options: Options, resources: ExitStack) -> Source:
    """Open the queries or the targets of a batch. `side` is "query" or "target"."""
    if isinstance(items, os.PathLike):
        # The command line gives these names to a file's sequence if it has no header.
        return _open_path(items, "seq1" if side == "query" else "seq2", options, resources)
    if is_sequence(items):
        items = [items]
    _check_collection(items, side, options)
    if _has_names_as_keys(items):
        return ObjectSource(to_named_entry(key, item, options, warn) for key, item in items.items())
    remaining = iter(items)
    first = list(islice(remaining, 1))
    if first and isinstance(first[0], os.PathLike):
        files = [_open_path(path, "", options, resources) for path in chain(first, remaining)]
        return MultiSource(f"the {side} files", files, _read_options(options))
    return ObjectSource(_numbered_entries(chain(first, remaining), side, options))


def _numbered_entries(items: Iterable[object], side: str, options: Options) -> Iterator[Entry]:
    for number, item in enumerate(items, 1):
        if options.no_self and side == "target" and number == 1 and not hasattr(item, "id"):
            warn(
                "--no-self compares names as well as sequences, and the targets have no names, so "
                "no pair is skipped; pass mappings of names to sequences, or leave out the targets"
            )
        yield to_entry(item, f"{side}{number}", options, warn)


def _check_collection(items: object, side: str, options: Options) -> None:
    """Refuse what cannot be iterated, and what would yield something other than its sequences."""
    if isinstance(items, bytes | bytearray | memoryview):
        advice = "; decode it first"
    elif options.paired and isinstance(items, set | frozenset):
        advice = ", which has no order to pair by"
    elif hasattr(items, "columns") and not isinstance(items, Mapping):
        advice = "; choose the column that holds the sequences"
    elif isinstance(items, Iterable) or hasattr(items, "__getitem__"):
        return
    else:
        advice = ""
    argument = "queries" if side == "query" else "targets"
    raise TypeError(f"{argument} must be {_EXPECTED}, not {type(items).__name__}{advice}")


def _has_names_as_keys(items: Any) -> bool:
    """Return whether this maps names to sequences, as a dict or a labelled pandas Series does."""
    if isinstance(items, Mapping):
        return not isinstance(items, Counter)  # A Counter's keys are the sequences that it counts.
    return hasattr(items, "iloc") and all(isinstance(label, str) for label in items.index)


def _open_path(item: object, default_name: str, options: Options, resources: ExitStack) -> Source:
    if not isinstance(item, os.PathLike):
        raise TypeError(
            f"an iterable that starts with a Path must hold only Paths, not {type(item).__name__}"
        )
    path = os.fsdecode(item)
    source = open_path(path, default_name, _read_options(options), warn, resources)
    if source is None:
        raise InputError(f"{path}: no such file")
    return source

"""Opens a command-line argument as a file, a part of a file, a folder or a literal sequence."""

import os
import re
import stat
import sys
from contextlib import ExitStack

from nwsw.errors import InputError, Notify
from nwsw.reading.multi_source import MultiSource
from nwsw.reading.notations import is_oligo_notation
from nwsw.reading.sources import (
    FileSource,
    InMemorySource,
    ReadOptions,
    Source,
    clean_typed_sequence,
)

_MAX_PATH_LENGTH = 4096
_EXTENSIONS = (
    r"fa|fas|fasta|fna|faa|ffn|frn|mfa|afa|fq|fastq|gb|gbk|gbff|genbank|embl|dat|seq|pep|aln|txt"
    r"|a2m|a3m|sto|sth|phy|msf|nex|nxs|pir|ig|ab1|abi|dna|rna|prot|csv|tsv|xlsx|gz|bz2|xz|zst"
)


def open_argument(
    argument: str,
    default_name: str,
    read_options: ReadOptions,
    notify: Notify,
    resources: ExitStack,
) -> Source:
    """Open what an argument names; `default_name` is for a sequence without a header."""
    if source := open_path(argument, default_name, read_options, notify, resources):
        return source
    if argument.isalpha():  # The usual typed sequence, which needs none of the slow patterns below.
        return InMemorySource([(default_name, argument)])
    if _looks_like_path(argument, read_options):
        raise InputError(f"{argument}: no such file")
    if match := re.match(rf"(?i)(\S+?\.(?:{_EXTENSIONS})):\S", argument):
        raise InputError(f"{match[1]}: no such file")
    sequence = argument
    if not read_options.verbatim:
        sequence = clean_typed_sequence(argument, read_options.any_symbols, notify)
    return InMemorySource([(default_name, sequence)])


def open_path(
    argument: str,
    default_name: str,
    read_options: ReadOptions,
    notify: Notify,
    resources: ExitStack,
) -> Source | None:
    """Open a file, a part of a file or a folder, or return None if there is none of that name."""
    if os.path.isdir(argument):
        files = [
            FileSource(path, "", notify, resources, read_options) for path in _files_in(argument)
        ]
        return MultiSource(argument, files, read_options)
    if argument == "-" or os.path.lexists(argument):
        return FileSource(argument, default_name, notify, resources, read_options)
    colons = re.compile(":").finditer(argument, len(os.path.splitdrive(argument)[0]))
    for colon in reversed([match.start() for match in colons]):
        path = argument[:colon]
        if os.path.exists(path) and not os.path.isdir(path):
            from nwsw.reading.selected_source import SelectedSource
            from nwsw.reading.selection import Selection

            selection = Selection.of(path, argument[colon + 1 :])
            return SelectedSource(
                FileSource(path, default_name, notify, resources, read_options, selection.name),
                selection,
            )
    return None


def is_plainly_a_path(text: str, any_symbols: bool) -> bool:
    """Return whether a Python string, which is otherwise always a sequence, is a file's name."""
    if len(text) > _MAX_PATH_LENGTH or not re.search(r"[./\\]", text):
        return False
    # Only a lower-case extension counts, since MKV.FA may be a protein with a gap.
    if re.search(rf"[^.]\.({_EXTENSIONS})(:\S.*)?$", text):
        return True
    if any(map(str.isalnum, text)) and os.path.exists(text):
        return True
    return not any_symbols and "/" in text and not is_oligo_notation(text)


def _files_in(folder: str) -> list[str]:
    try:
        with os.scandir(folder) as listing:
            paths = [entry.path for entry in listing if not (_is_hidden(entry) or entry.is_dir())]
    except OSError as error:
        raise InputError(f"{folder}: cannot be read: {error.strerror}") from None
    if not paths:
        raise InputError(
            f"{folder}: this folder holds no files (hidden files and subfolders are not read); "
            "name the files, or the folder that they are in"
        )
    return sorted(paths)


def _is_hidden(entry: os.DirEntry[str]) -> bool:
    """Return whether a file's name begins with a dot, or Windows marks the file as hidden."""
    if sys.platform == "win32" and entry.stat().st_file_attributes & stat.FILE_ATTRIBUTE_HIDDEN:
        return True
    return entry.name.startswith(".")


def _looks_like_path(argument: str, read_options: ReadOptions) -> bool:
    """Return whether an argument that names no file is a mistyped path, and not a sequence."""
    has_extension = bool(re.search(rf"(?i)\.({_EXTENSIONS})$", argument))
    if read_options.verbatim or has_extension:
        return has_extension
    if is_oligo_notation(argument):
        return False
    if "/" in argument or "\\" in argument:
        return True
    if re.fullmatch(r"[ACGTUNacgtun._~-]*", argument):
        return False
    if re.search(r"[^.]\.[a-z][a-z0-9]*$", argument):
        return True
    return not read_options.any_symbols and bool(re.fullmatch(r"[A-Za-z_-]+[0-9]+", argument))

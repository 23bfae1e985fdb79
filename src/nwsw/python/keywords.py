"""The keyword arguments of the public functions, and how their values become `Options`."""

import os
from collections.abc import Mapping
from contextlib import suppress
from decimal import Decimal
from functools import lru_cache
from numbers import Real
from typing import Any, Literal, Protocol, TypeAlias, TypedDict

from nwsw.errors import OptionError
from nwsw.options.conflicts import check_conflicts
from nwsw.options.tasks import task_named
from nwsw.options.values import DECLARED_OPTIONS, Options
from nwsw.python.messages import warn
from nwsw.reading.matrix_objects import MatrixCells, cells_of

Number: TypeAlias = float | Decimal | str
Mode: TypeAlias = Literal["global", "local"]

# What the options that name a file accept.
_FILE_OPTIONS = {
    "matrix": "a name, a path, Biopython's substitution_matrices.Array, "
    "or a mapping from pairs of letters to scores",
    "gap_profile": "the path of a file",
}


class MatrixArray(Protocol):
    """Biopython's `substitution_matrices.Array`, described so that NumPy need not be imported."""

    @property
    def alphabet(self) -> Any: ...

    def tolist(self) -> Any: ...


class Keywords(TypedDict, total=False):
    """The keyword options, which `align` documents. Each is the command-line option of its name."""

    match: Number
    mismatch: Number
    transition: Number
    transversion: Number
    matrix: str | os.PathLike[str] | Mapping[Any, Number] | MatrixArray
    gap: Number
    gap_open: Number
    gap_extend: Number
    gap_style: Literal["emboss", "blast"]
    gap_function: Literal["log", "square"]
    gap_profile: str | os.PathLike[str]
    preset: Literal[
        "sanger", "plasmid", "primer", "needle", "water", "blastn", "blastp", "edit", "lcs"
    ]
    minimize: bool
    verbatim: bool
    recurrence: Literal["gotoh", "mxy", "durbin"]
    ties: str
    optima: Literal["trimmed", "traceback"]
    free_ends: str
    alphabet: Literal["dna", "protein", "text"]
    circular: bool
    rotate: bool
    missing: bool
    iupac: Literal["query", "target", "both"]
    identity_of: Literal["alignment", "whole", "shorter", "query", "target"]
    strand: Literal["plus", "minus", "both"]
    trim: Number
    translate: Literal["query", "target", "both"]
    genetic_code: int
    max_memory: int


def pair_options(mode: object, keywords: Mapping[str, Any]) -> Options:
    """Return the options of `align`. Equal keywords give the same object, which speeds up loops."""
    try:
        return _cached_options(mode, **keywords)
    except TypeError:  # A keyword is unknown, which is reported below, or a value is unhashable.
        pass
    if cells := cells_of(keywords.get("matrix")):
        with suppress(TypeError):
            return _cached_options(mode, **{**keywords, "matrix": cells})
    return batch_options(mode, keywords)


@lru_cache(maxsize=64, typed=True)
def _cached_options(mode: object, /, **keywords: object) -> Options:
    return batch_options(mode, keywords)


def batch_options(mode: object, keywords: Mapping[str, object], **batch: object) -> Options:
    """Return the options of `align_many`. `batch` holds the keywords that `align` lacks."""
    if unknown := keywords.keys() - Keywords.__annotations__.keys():
        raise TypeError(f"unknown option {min(unknown)!r}")
    values = parse_values({**keywords, **batch, "mode": mode})
    if mode is None and values.get("preset") == "needle" and _default_mode(values) == "local":
        warn('preset="needle" does not choose the mode, so this is local; add mode="global"')
    values.setdefault("mode", _default_mode(values))
    options = Options(**values)
    check_conflicts(options, warn)
    return options


def triple_options(keywords: Mapping[str, object]) -> Options:
    supported = {
        name for name in Keywords.__annotations__ if DECLARED_OPTIONS[name].for_command("triple")
    }
    if unknown := keywords.keys() - supported:
        raise TypeError(f"triple has no option {min(unknown)!r}")
    return Options("triple", **parse_values(keywords))


def _default_mode(values: Mapping[str, Any]) -> str:
    if task := task_named(values.get("preset")):
        return task.mode
    if values.get("minimize") or values.get("rotate") or values.get("preset") in ("edit", "lcs"):
        return "global"
    return "local"


def parse_values(keywords: Mapping[str, object]) -> dict[str, Any]:
    """Check and convert each value. None stands for an option that is not given."""
    return {name: _parse(name, value) for name, value in keywords.items() if value is not None}


def parse_flag(name: str, value: object) -> bool:
    """Accept True, False, 1, 0 and NumPy's forms of them, but nothing that is merely truthy."""
    is_numpy_bool = getattr(value, "shape", None) == () and getattr(value, "dtype", None) == "bool"
    if is_numpy_bool or (isinstance(value, Real) and value in (0, 1)):
        return bool(value)
    raise OptionError(f"{name} is True or False, not {value!r}")


def _parse(name: str, value: object) -> object:
    option = DECLARED_OPTIONS[name]
    if option.is_flag:
        return parse_flag(name, value)
    if name in _FILE_OPTIONS:
        return _parse_file_option(name, value)
    if option.choices and not (isinstance(value, str) and value in option.choices):
        raise OptionError(f"{name} is one of {', '.join(option.choices)}; not {value!r}")
    if name == "max_memory" and str(value) == "0":  # It asks for the least memory possible.
        return 0
    try:
        return option.parse(str(value))
    except ValueError as error:
        raise OptionError(f"{name}: {error}") from None


def _parse_file_option(name: str, value: object) -> str | MatrixCells:
    if isinstance(value, str | os.PathLike):
        return os.fsdecode(value)
    if name == "matrix" and (cells := value if isinstance(value, MatrixCells) else cells_of(value)):
        return cells
    raise OptionError(f"{name} is {_FILE_OPTIONS[name]}; not {type(value).__name__}")

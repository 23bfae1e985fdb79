"""Passes errors and notes to a Python caller, with keywords in place of command-line flags.

Every message in the package is written once, with flags, and is reworded here on its way out.
"""

import re
import sys
import warnings
from collections.abc import Callable
from functools import wraps
from types import FrameType
from typing import ParamSpec, TypeVar

from nwsw.errors import InputError, OptionError
from nwsw.options.values import DECLARED_OPTIONS

Parameters = ParamSpec("Parameters")
Result = TypeVar("Result")

# Advice for which Python has something other than a keyword of the same name, by pattern.
_PHRASES = {
    "--count and --all": "count_optimal and all_optimal",
    "drop the option to get one alignment": "keep the one alignment",
    "add --lines": "pass a list of the lines",
    "`nwsw local`": 'mode="local"',
    "`local --hits 2`": 'mode="local" with hits=2',
    "global --rotate": "--rotate",
    r"use (?:--format tsv )?--columns query,target,(\S+),score": r"read each result's \1",
    "use global with": 'use mode="global" with',
}
# A flag, and the next word, which may be its value.
_FLAG = re.compile(r"(?<![^\s(])--(?P<flag>[a-z]+(?:-[a-z]+)*)(?: (?P<word>-?\w+(?:[.-]\w+)*))?")
# The standard library's frames can lie between two of nwsw's, as with a cached property.
_INNER_PACKAGES = ("nwsw", "functools", "contextlib")


def with_keywords(message: str) -> str:
    """Return a message with each flag written as a keyword argument.

    >>> with_keywords("add --strand both --gap-open 5, or --missing")
    'add strand="both", gap_open=5, or missing=True'
    """
    for phrase, replacement in _PHRASES.items():
        message = re.sub(phrase, replacement, message)
    return _FLAG.sub(_as_keyword, message)


def _as_keyword(match: re.Match[str]) -> str:
    name, word = match["flag"].replace("-", "_"), match["word"] or ""
    option = DECLARED_OPTIONS.get(name)
    if option is None:
        return match[0]
    is_matrix_name = name == "matrix" and word.isupper()
    is_end = name == "free_ends" and word.startswith(("all", "query", "target"))
    if word in option.choices or is_matrix_name or is_end:
        keyword, rest = f'{name}="{word}"', ""
    elif not option.is_flag and re.fullmatch(r"-?[\d.]+", word):
        keyword, rest = f"{name}={word}", ""
    else:
        keyword, rest = f"{name}=True" if option.is_flag else name, f" {word}".rstrip()
    another_follows = not rest and match.string.startswith(" --", match.end())
    return keyword + ("," if another_follows else rest)


def reword(error: InputError | OptionError) -> None:
    """Change an error's message to name keywords. The error keeps its class and its traceback."""
    error.args = (with_keywords(str(error)),)


def errors_name_keywords(function: Callable[Parameters, Result]) -> Callable[Parameters, Result]:
    """Decorate a public function, so that the errors that it raises name keywords."""

    @wraps(function)
    def reworded(*arguments: Parameters.args, **keywords: Parameters.kwargs) -> Result:
        try:
            return function(*arguments, **keywords)
        except (InputError, OptionError) as error:
            reword(error)
            raise

    return reworded


def warn(note: str) -> None:
    """Issue a note as a warning at the line that called nwsw, or that asked it for a result."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame and frame.f_globals.get("__name__", "").partition(".")[0] in _INNER_PACKAGES:
        frame, level = frame.f_back, level + 1
    warnings.warn(with_keywords(note), stacklevel=level)

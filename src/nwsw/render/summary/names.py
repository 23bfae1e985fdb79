"""Escaping and shortening sequence names for display."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable
from itertools import groupby
from os.path import commonprefix

from nwsw.render.terminal import ELLIPSIS, display_width, escape_controls


def escape_name(name: str, unicode: bool = True) -> str:
    """Escape control characters, and also non-ASCII characters unless `unicode` is set."""
    if name.isascii() and name.isprintable():
        return name
    escaped = escape_controls(name)
    return escaped if unicode else escaped.encode("ascii", "backslashreplace").decode()


def shorten(name: str, max_width: int, unicode: bool = True) -> str:
    """Cut out the middle of a long name, since similar names usually differ at an end."""
    if display_width(name) <= max_width:
        return name
    kept = min(max_width - 1, len(name))
    while True:
        prefix, suffix = name[: kept // 2], name[len(name) - (kept + 1) // 2 :]
        if display_width(prefix + suffix) < max_width:
            return prefix + (ELLIPSIS if unicode else "~") + suffix
        kept -= 1


def shorten_distinctly(
    names: Iterable[str], max_width: int, unicode: bool = True
) -> dict[str, str]:
    """Map each name to an escaped form that fits the width, and that no other name has.

    If cutting out the middles makes two alike, the parts where the names differ are kept instead.
    Names that are still alike are numbered.
    """
    escaped = {name: escape_name(name, unicode) for name in names}
    short = {name: shorten(text, max_width, unicode) for name, text in escaped.items()}
    if len(set(short.values())) == len(short):
        return short
    differing = _differing_positions(set(escaped.values()))
    for name, text in escaped.items():
        if display_width(text) > max_width:
            short[name] = _keeping(text, differing[text], max_width, ELLIPSIS if unicode else "~")
    counts = Counter(short.values())
    alike = [name for name in sorted(short) if counts[short[name]] > 1]
    for number, name in enumerate(alike, 1):
        suffix = f"#{number}"
        short[name] = shorten(escaped[name], max(max_width - len(suffix), 1), unicode) + suffix
    return short


def _differing_positions(names: set[str]) -> dict[str, list[int]]:
    """Return the positions at which each name parts from others that begin as it does."""
    positions: dict[str, list[int]] = {name: [] for name in names}
    groups = [list(names)]
    while groups:
        group = groups.pop()
        if len(group) > 1:
            position = len(commonprefix(group))  # noqa: RUF071 (these are not paths)
            by_character = defaultdict(list)
            for name in group:
                by_character[name[position : position + 1]].append(name)
                positions[name].append(min(position, len(name) - 1))
            groups += by_character.values()
    return positions


def _keeping(name: str, positions: list[int], max_width: int, ellipsis: str) -> str:
    """Shorten a name, keeping the given positions, then the words around them, then the ends."""
    words = [range(*word.span()) for word in re.finditer(r"[^\W_]+", name)]
    around = [
        sorted(word, key=lambda k: abs(k - position))
        for position in positions
        for word in words
        if position in word
    ]
    from_the_ends = sorted(range(len(name)), key=lambda k: min(k, len(name) - k - 0.5))
    kept: set[int] = set()
    short = ellipsis
    for candidates in (positions, *around, from_the_ends):
        for position in candidates:
            runs = groupby(range(len(name)), key=(kept | {position}).__contains__)
            longer = "".join(
                "".join(name[k] for k in run) if is_kept else ellipsis for is_kept, run in runs
            )
            if display_width(longer) > max_width:
                break
            kept.add(position)
            short = longer
    return short

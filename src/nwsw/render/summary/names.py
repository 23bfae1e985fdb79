"""Escaping and shortening sequence names for display."""

from nwsw.render.terminal import display_width, escape_controls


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
            return prefix + ("…" if unicode else "~") + suffix
        kept -= 1

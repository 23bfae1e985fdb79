"""Names made safe to show, and cut to the room that they have."""

from nwsw.render.terminal import display_width, escape_controls


def spelled_out(name: str, unicode: bool = True) -> str:
    if name.isascii() and name.isprintable():
        return name
    return (
        escape_controls(name)
        if unicode
        else escape_controls(name).encode("ascii", "backslashreplace").decode()
    )


def shortened(name: str, room: int, unicode: bool = True) -> str:
    """Without its middle, since names that are alike differ at one end or the other."""
    if display_width(name) <= room:
        return name
    kept = min(room - 1, len(name))
    while True:
        head, tail = name[: kept // 2], name[len(name) - (kept + 1) // 2 :]
        if display_width(head + tail) < room:
            return head + ("…" if unicode else "~") + tail
        kept -= 1

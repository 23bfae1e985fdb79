"""The names and positions printed beside an alignment's rows."""

from collections.abc import Sequence

from nwsw.render.terminal import Terminal, display_width, escape_controls


def padded_names(
    names: Sequence[str], fallback_names: Sequence[str], terminal: Terminal
) -> tuple[list[str], int]:
    """Return the names for the left margin, all padded to one width, and that width."""
    names = list(map(escape_controls, names))
    width = max(map(display_width, names))
    # Long names are already shown above the alignment, so leave the width to the sequences.
    if width > 6 and width > terminal.width // 4:
        names, width = fallback_names, max(map(len, fallback_names))
    return [name + " " * (width - display_width(name)) for name in names], width


class Margins:
    """The margins of each row, for names and positions of the given widths."""

    def __init__(self, name_width: int, position_digits: int, terminal: Terminal) -> None:
        first, last = (terminal.paint(slot, "quiet") for slot in (f"%{position_digits}d", "%d"))
        # The template takes a padded name, the first position, the letters and the last position.
        self.row_template = f"%s {first} %s {last}"
        self.indent = " " * (name_width + position_digits + 2)
        self._room = max(terminal.width - len(self.indent) - position_digits - 1, 1)

    def columns_per_line(self, alignment_length: int) -> int:
        """Return how many alignment columns to put between the margins."""
        # Wrap at a multiple of ten columns, which makes positions easier to count.
        return self._room - self._room % 10 if alignment_length > self._room > 10 else self._room

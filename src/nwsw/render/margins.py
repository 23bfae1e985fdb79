"""The names and positions printed beside an alignment's rows."""

from collections.abc import Sequence

from nwsw.model.layout import BlockLine
from nwsw.render.terminal import Terminal, display_width, escape_controls


class Margins:
    """The margins of each row. `columns_per_line` alignment columns fit between them."""

    def __init__(
        self,
        names: Sequence[str],
        fallback_names: Sequence[str],
        position_digits: int,
        alignment_length: int,
        terminal: Terminal,
    ) -> None:
        names = list(map(escape_controls, names))
        # Long names are already shown above the alignment, so leave the width to the sequences.
        if max(map(display_width, names)) > max(terminal.width // 4, 6):
            names = fallback_names
        width = max(map(display_width, names))
        self._names = [name + " " * (width - display_width(name)) for name in names]
        self._digits, self._terminal = position_digits, terminal
        self.indent = " " * (width + position_digits + 2)
        self.columns_per_line = max(terminal.width - len(self.indent) - position_digits - 1, 1)
        # Wrap at a multiple of ten columns, which makes positions easier to count.
        if alignment_length > self.columns_per_line > 10:
            self.columns_per_line -= self.columns_per_line % 10

    def row(self, row_index: int, line: BlockLine) -> str:
        first = self._terminal.paint(f"{line.first:>{self._digits}}", "quiet")
        last = self._terminal.paint(str(line.last), "quiet")
        return f"{self._names[row_index]} {first} {line.text} {last}"

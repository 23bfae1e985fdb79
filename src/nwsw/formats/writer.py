"""Fills templates from the columns, a chunk of results at a time."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

from nwsw.alignment import Alignment, Path
from nwsw.engine import Engine, Texts
from nwsw.formats.columns import FIELDS
from nwsw.records import Records
from nwsw.results import Results

_NO_PATH = Path(0, 0, 0, 0, 0, 0, 0, 0, "*")


class Quoting(NamedTuple):
    """How a format guards text that may hold anything."""

    special: str  # a pattern, searched in texts that each stand after a newline
    quote: Callable[[str], str]  # for a text that matches it

    def apply(self, texts: list[str]) -> list[str]:
        if not re.search(self.special, "\n" + "\n".join(texts)):
            return texts
        return [
            self.quote(text) if re.search(self.special, f"\n{text}") else text for text in texts
        ]


class Writer:
    """A template is text in which `<name>` stands for a field. Rows may choose among several."""

    def __init__(
        self, templates: Sequence[str], engine: Engine, quoting: Quoting | None = None
    ) -> None:
        # Literals and names take turns, with a literal first and last.
        self._templates = [re.split(r"<(\w+)>", template) for template in templates]
        self._names = {name for parts in self._templates for name in parts[1::2]}
        self._engine, self._quoting = engine, quoting
        self._of_block: dict[str, tuple[Records, list[str]]] = {}

    def write_all(self, stream: Iterable[Results]) -> Iterator[bytes]:
        return (piece for results in stream for piece in self.write(results))

    def write(self, results: Results, choices: list[int] | None = None) -> Iterator[bytes]:
        """The rows in pieces, each by the template that it chooses, or else by the first."""
        compiled = self._engine.compiled_fields(results)
        if not compiled:
            return self._write_in_python(results, choices)
        given = {
            name: self._texts(name, results)
            for name in self._names
            if name not in compiled or self._needs_quoting(name)
        }
        return self._engine.write_rows(self._templates, choices or [], given, results)

    def _needs_quoting(self, name: str) -> bool:
        """Of ASCII letters, only those of the text alphabet can."""
        is_text = self._engine.scoring.alphabet == "text"
        return bool(self._quoting) and is_text and FIELDS[name].kind == "letters"

    def _quoted(self, name: str, texts: list[str]) -> list[str]:
        is_free = FIELDS[name].kind in ("words", "letters")
        return self._quoting.apply(texts) if self._quoting and is_free else texts

    def _texts(self, name: str, results: Results) -> Texts:
        field = FIELDS[name]
        if not field.of_records:
            return "row", self._quoted(name, list(map(field.text, self._alignments(results))))
        side, values = field.of_records
        block = results.pairs.queries if side == "query" else results.pairs.targets
        # One block of targets may serve every chunk of a run.
        if name not in self._of_block or self._of_block[name][0] is not block:
            self._of_block[name] = block, self._quoted(name, values(block))
        return side, self._of_block[name][1]

    def _alignments(self, results: Results) -> Iterator[Alignment]:
        paths = results.paths or [_NO_PATH] * len(results.scores)
        return results._replace(paths=paths).alignments(self._engine.scoring)

    def _write_in_python(self, results: Results, choices: list[int] | None) -> Iterator[bytes]:
        for row, found in enumerate(self._alignments(results)):
            parts = list(self._templates[choices[row] if choices else 0])
            parts[1::2] = [
                self._quoted(name, [FIELDS[name].text(found)])[0] for name in parts[1::2]
            ]
            yield "".join(parts).encode(errors="backslashreplace")

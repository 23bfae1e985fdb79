"""Fills templates from the columns, a chunk of results at a time."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache, partial
from itertools import repeat
from typing import NamedTuple

from nwsw.alignment import Alignment, Path
from nwsw.engine import Engine, Texts
from nwsw.formats.columns import FIELDS
from nwsw.records import Records
from nwsw.results import Results

_READY = "ready"
_NO_PATH = Path(0, 0, 0, 0, 0, 0, 0, 0, "*")


class Quoting(NamedTuple):
    """How a format guards text that may hold anything."""

    special: str  # a pattern, searched in texts that each stand after a newline
    quote: Callable[[str], str]  # for a text that matches it
    only: str | None = None  # the one field that it is for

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
        self._templates = list(map(_parts, templates))
        self._names = {name for parts in self._templates for name in parts[1::2]}
        self._engine, self._quoting = engine, quoting
        self._of_block: dict[str, tuple[Records, list[str]]] = {}

    def write_all(self, stream: Iterable[Results]) -> Iterator[bytes]:
        return (piece for results in stream for piece in self.write(results))

    def write(
        self, results: Results, choices: list[int] | None = None, ready: list[str] | None = None
    ) -> Iterator[bytes]:
        """The rows in pieces, each by the template that it chooses, or else by the first.

        `<ready>` stands for a row's text in `ready`.
        """
        ready = ready or [""] * len(results.scores) if _READY in self._names else []
        compiled = self._engine.compiled_fields(results)
        if not compiled:
            return self._write_in_python(results, choices, ready)
        given = {
            name: ("row", ready) if name == _READY else self._texts(name, results)
            for name in self._names
            if name not in compiled or self._needs_quoting(name)
        }
        return self._engine.write_rows(self._templates, choices or [], given, results)

    def _needs_quoting(self, name: str) -> bool:
        """Of ASCII letters, only those of the text alphabet can."""
        is_text = self._engine.scoring.alphabet == "text"
        return bool(self._quoting) and is_text and FIELDS[name].kind in ("letters", "list")

    def _quoted(self, name: str, texts: list[str]) -> list[str]:
        quoting = self._quoting
        is_free = FIELDS[name].kind in ("words", "letters") or self._needs_quoting(name)
        return (
            quoting.apply(texts) if quoting and is_free and quoting.only in (None, name) else texts
        )

    def _texts(self, name: str, results: Results) -> Texts:
        field = FIELDS[name]
        if field.of_score:
            # A run has counted all its targets, so no one target's length is needed.
            text = cache(partial(field.of_score, self._engine.scoring))
            lengths = map(results.pairs.queries.length, results.pairs.query_index)
            return "row", list(map(text, results.scores, lengths, repeat(0)))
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

    def _write_in_python(
        self, results: Results, choices: list[int] | None, ready: list[str]
    ) -> Iterator[bytes]:
        for row, found in enumerate(self._alignments(results)):
            parts = self._templates[choices[row] if choices else 0]
            text = ready[row] if _READY in parts[1::2] else self._filled(parts, found)
            yield text.encode(errors="backslashreplace")

    def fill(self, template: str, found: Alignment) -> str:
        return self._filled(_parts(template), found)

    def _filled(self, parts: list[str], found: Alignment) -> str:
        names, texts = parts[1::2], list(parts)
        texts[1::2] = [self._quoted(name, [FIELDS[name].text(found)])[0] for name in names]
        for at, name in enumerate(names):
            if FIELDS[name].kind == "lines":
                before, after = "".join(texts[: 2 * at + 1]), "".join(texts[2 * at + 2 :])
                return "".join(before + line + after for line in texts[2 * at + 1].splitlines())
        return "".join(texts)


def _parts(template: str) -> list[str]:
    """Literals and names take turns, with a literal first and last."""
    return re.split(r"<(\w+)>", template)

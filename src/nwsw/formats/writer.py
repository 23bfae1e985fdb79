"""Fills templates from the columns, a chunk of results at a time."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache, partial
from itertools import repeat
from typing import NamedTuple

from nwsw.engine.rows import Texts, compiled_fields, write_rows
from nwsw.formats.columns import FIELDS, OfRecord, OfRow, OfScore
from nwsw.model.aligned_pair import AlignedPair
from nwsw.model.alignment import COLUMN_DEFINITIONS
from nwsw.model.parts import split_at_origin
from nwsw.model.records import Records
from nwsw.model.results import Results
from nwsw.run.plan import Plan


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
        self,
        templates: Sequence[str],
        plan: Plan,
        quoting: Quoting | None = None,
        split_at_origin: bool = False,
    ) -> None:
        """`split_at_origin` gives an alignment that crosses an origin a row for each side of it."""
        # Literals and names take turns, with a literal first and last.
        self._templates = [re.split(r"<(\w+)>", template) for template in templates]
        self._names = {name for words in self._templates for name in words[1::2]}
        self._plan, self._quoting, self._in_parts = plan, quoting, split_at_origin
        self._of_block: dict[str, tuple[Records, list[str]]] = {}

    def write_all(self, stream: Iterable[Results]) -> Iterator[bytes]:
        return (piece for results in stream for piece in self.write(results))

    def write(self, results: Results, choices: Sequence[int] = ()) -> Iterator[bytes]:
        """The rows in pieces, each by the template that it chooses, or else by the first."""
        compiled = compiled_fields(self._plan.engine.kernel, results)
        if not compiled:
            return self._write_in_python(results, choices)
        given = {
            name: self._requoted(name, results) if name in compiled else self._texts(name, results)
            for name in self._names
            if name not in compiled or self._needs_quoting(name)
        }
        rules = self._plan.rules
        return write_rows(self._templates, choices, given, results, rules, self._in_parts)

    def _needs_quoting(self, name: str) -> bool:
        """Of ASCII letters, only those of the text alphabet can."""
        is_text, kind = self._plan.rules.scoring.alphabet == "text", FIELDS[name].kind
        is_free = kind == "words" or (is_text and kind in ("letters", "list"))
        return bool(self._quoting) and is_free

    def _requoted(self, name: str, results: Results) -> Texts:
        """A compiled field that holds no line end."""
        lines = write_rows([["", name, "\n"]], (), {}, results, self._plan.rules, False)
        return "row", self._quoted(name, b"".join(lines).decode().split("\n"))

    def _quoted(self, name: str, texts: list[str]) -> list[str]:
        quoting = self._quoting
        is_free = FIELDS[name].kind in ("words", "letters") or self._needs_quoting(name)
        return (
            quoting.apply(texts) if quoting and is_free and quoting.only in (None, name) else texts
        )

    def _texts(self, name: str, results: Results) -> Texts:
        field, pairs, plan = FIELDS[name], results.pairs, self._plan
        if isinstance(field, OfRow):
            return "row", self._quoted(name, list(map(field.text, results.alignments(plan.rules))))
        if isinstance(field, OfScore):
            sizes = map(pairs.queries.size, pairs.query_index)
            text = cache(partial(field.text, plan.rules.scoring))
            return "row", list(map(text, results.scores, sizes, repeat(plan.database_length)))
        block = (pairs.queries if field.side == "query" else pairs.targets).records
        # One block of targets may serve every chunk of a run.
        if name not in self._of_block or self._of_block[name][0] is not block:
            self._of_block[name] = block, self._quoted(name, list(field.texts(block)))
        return field.side, self._of_block[name][1]

    def _write_in_python(self, results: Results, choices: Sequence[int]) -> Iterator[bytes]:
        for row, found in enumerate(results.alignments(self._plan.rules)):
            template = self._templates[choices[row] if choices else 0]
            for part in split_at_origin(found) if self._in_parts else [found]:
                yield self._filled(template, part).encode(errors="backslashreplace")

    def _filled(self, template: list[str], found: AlignedPair) -> str:
        names, texts = template[1::2], list(template)
        texts[1::2] = [self._quoted(name, [self._text(name, found)])[0] for name in names]
        for at, name in enumerate(names):
            if FIELDS[name].kind == "lines":
                before, after = "".join(texts[: 2 * at + 1]), "".join(texts[2 * at + 2 :])
                return "".join(before + line + after for line in texts[2 * at + 1].splitlines())
        return "".join(texts)

    def _text(self, name: str, found: AlignedPair) -> str:
        field = FIELDS[name]
        if isinstance(field, OfRecord):
            return str(COLUMN_DEFINITIONS[name].of(found))
        if isinstance(field, OfScore):
            return field.text(
                found.scoring, found.scaled_score, found.query.size, self._plan.database_length
            )
        return field.text(found)

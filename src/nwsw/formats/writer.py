"""The `OutputFormat` type, and the `Writer` that fills a format's templates from results.

The fields are defined in `columns.py`. The C++ writer computes those that it implements, and is
handed the rest as text.
"""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache, partial
from itertools import repeat
from typing import NamedTuple

from nwsw.engine.rows import PythonField, compiled_fields, write_rows
from nwsw.formats.columns import FIELDS, AlignmentField, RecordField, ScoreField
from nwsw.model.aligned_pair import AlignedPair
from nwsw.model.parts import split_at_origin
from nwsw.model.records import Records
from nwsw.model.results import Results
from nwsw.run.plan import OutputRequirements, Plan


def _no_header(plan: Plan) -> list[str]:
    return []


class OutputFormat(NamedTuple):
    """How a format writes its header, rows and footer, and what the run must compute for it."""

    rows: Callable[[Iterable[Results], Plan], Iterable[str | bytes]]  # bytes are UTF-8
    header: Callable[[Plan], list[str]] = _no_header
    footer: str = ""
    requirements: OutputRequirements = OutputRequirements()


class Quoting(NamedTuple):
    """How a format escapes user-supplied text, such as sequence names."""

    pattern: str  # finds text that needs quoting; a newline marks the start of each text
    quote: Callable[[str], str]  # applied to each text that matches
    only_field: str | None = None  # if set, no other field is quoted

    def apply(self, texts: list[str]) -> list[str]:
        if not re.search(self.pattern, "\n" + "\n".join(texts)):
            return texts
        return [
            self.quote(text) if re.search(self.pattern, f"\n{text}") else text for text in texts
        ]


class Writer:
    """Writes a row for each alignment from templates, in which `<name>` stands for a field."""

    def __init__(
        self,
        templates: Sequence[str],
        plan: Plan,
        quoting: Quoting | None = None,
        split_at_origin: bool = False,
    ) -> None:
        """With `split_at_origin`, an alignment across a circle's origin gets a row per part."""
        # Literal text and field names alternate, with a literal first and last.
        self._templates = [re.split(r"<(\w+)>", template) for template in templates]
        self._names = {name for tokens in self._templates for name in tokens[1::2]}
        self._plan, self._quoting, self._split_at_origin = plan, quoting, split_at_origin
        self._record_field_cache: dict[str, tuple[Records, list[str]]] = {}

    def write_all(self, stream: Iterable[Results]) -> Iterator[bytes]:
        return (piece for results in stream for piece in self.write(results))

    def write(self, results: Results, template_indices: Sequence[int] = ()) -> Iterator[bytes]:
        """Return the rows as bytes. Row k uses template `template_indices[k]`, by default 0."""
        compiled = compiled_fields(self._plan.engine.kernel, results)
        if not compiled:
            return self._write_in_python(results, template_indices)
        precomputed = {
            name: self._quoted_compiled_field(name, results)
            if name in compiled
            else self._field_texts(name, results)
            for name in self._names
            if name not in compiled or self._needs_quoting(name)
        }
        rules = self._plan.rules
        return write_rows(
            self._templates, template_indices, precomputed, results, rules, self._split_at_origin
        )

    def _needs_quoting(self, name: str) -> bool:
        """Return whether a compiled field may need quoting. DNA and protein never do."""
        is_text = self._plan.rules.scoring.alphabet == "text"
        kind = FIELDS[name].kind
        is_free_text = kind == "free_text" or (is_text and kind in ("sequence", "list"))
        return bool(self._quoting) and is_free_text

    def _quoted_compiled_field(self, name: str, results: Results) -> PythonField:
        """Compute a single-line field in C++, and quote its values in Python."""
        lines = write_rows(
            [["", name, "\n"]], (), {}, results, self._plan.rules, split_at_origin=False
        )
        return "row", self._quoted(name, b"".join(lines).decode().split("\n"))

    def _quoted(self, name: str, texts: list[str]) -> list[str]:
        quoting = self._quoting
        if quoting and FIELDS[name].kind == "path":
            # The "-" of standard input is no spreadsheet formula, so it stays as it is.
            quoted = {path: quoting.apply([path])[0] for path in set(texts) - {"-"}}
            return [quoted.get(path, path) for path in texts]
        is_free_text = FIELDS[name].kind in ("free_text", "sequence") or self._needs_quoting(name)
        if quoting and is_free_text and quoting.only_field in (None, name):
            return quoting.apply(texts)
        return texts

    def _field_texts(self, name: str, results: Results) -> PythonField:
        field, pairs, plan = FIELDS[name], results.pairs, self._plan
        if isinstance(field, AlignmentField):
            return "row", self._quoted(name, list(map(field.text, results.alignments(plan.rules))))
        if isinstance(field, ScoreField):
            sizes = map(pairs.queries.size, pairs.query_index)
            text = cache(partial(field.text, plan.rules.scoring))
            return "row", list(map(text, results.scores, sizes, repeat(plan.database_length)))
        block = (pairs.queries if field.side == "query" else pairs.targets).records
        # One block of targets may serve the whole run, so its texts are cached.
        if name not in self._record_field_cache or self._record_field_cache[name][0] is not block:
            self._record_field_cache[name] = block, self._quoted(name, list(field.texts(block)))
        return field.side, self._record_field_cache[name][1]

    def _write_in_python(
        self, results: Results, template_indices: Sequence[int]
    ) -> Iterator[bytes]:
        for row, alignment in enumerate(results.alignments(self._plan.rules)):
            template = self._templates[template_indices[row] if template_indices else 0]
            for part in split_at_origin(alignment) if self._split_at_origin else [alignment]:
                yield self._fill_template(template, part).encode(errors="backslashreplace")

    def _fill_template(self, template: list[str], alignment: AlignedPair) -> str:
        names, texts = template[1::2], list(template)
        texts[1::2] = [self._quoted(name, [self._field_text(name, alignment)])[0] for name in names]
        for index, name in enumerate(names):
            if FIELDS[name].kind == "lines":
                slot = 2 * index + 1
                before, after = "".join(texts[:slot]), "".join(texts[slot + 1 :])
                return "".join(before + line + after for line in texts[slot].splitlines())
        return "".join(texts)

    def _field_text(self, name: str, alignment: AlignedPair) -> str:
        field = FIELDS[name]
        if isinstance(field, RecordField):
            prepared = alignment.query if field.side == "query" else alignment.target
            return field.text(prepared.record)
        if isinstance(field, ScoreField):
            return field.text(
                alignment.scoring,
                alignment.scaled_score,
                alignment.query.size,
                self._plan.database_length,
            )
        return field.text(alignment)

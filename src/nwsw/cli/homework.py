"""`nwsw global` and `nwsw local` with homework options."""

import json
from collections.abc import Iterable, Iterator

from nwsw.cli.invocation import Invocation
from nwsw.cli.output import Output
from nwsw.homework.answer_sheets import marked
from nwsw.homework.exercise import Exercise, exercises, within_limits
from nwsw.homework.options import NEED_TABLE
from nwsw.homework.pages import pages, table_file
from nwsw.homework.steps import verdict
from nwsw.results import Results
from nwsw.scoring_options import GAP_OPTIONS


class Homework:
    def __init__(self, call: Invocation) -> None:
        self._call, self._options = call, call.request.homework
        self._found_mistake = False

    def write(self) -> int:
        """Returns the exit status."""
        call = self._call
        self._options.check_scoring(call.scoring)
        given = call.request.scoring
        has_own_gaps = given.given(*GAP_OPTIONS, "preset", "minimize", "recurrence")
        if (
            self._options.given(*NEED_TABLE)
            and given.given("match", "mismatch")
            and not has_own_gaps
        ):
            call.messages.note(
                "the default gaps are affine, which takes three tables; for one table, give --gap"
            )
        pairing = call.pairing()
        stream = call.align(
            pairing, within_limits(pairing.chunks(), call.scoring, self._options), paths=True
        )
        found = self._with_table_files(exercises(stream, call.scoring, self._options))
        if call.request.format == "pretty":
            call.write(self._pages(found), for_people=True)
        elif call.request.format == "jsonl":
            call.write(self._json_lines(found))
        else:
            call.write_rows(results for exercise in found for results in self._rows(exercise))
        return int(self._found_mistake)

    def _with_table_files(self, found: Iterable[Exercise]) -> Iterator[Exercise]:
        for exercise in found:
            for note in exercise.notes_on_size():
                self._call.messages.note(note)
            if path := self._options.table_out:
                Output(path, self._call.messages).write(table_file(exercise), for_people=False)
            yield exercise

    def _rows(self, exercise: Exercise) -> Iterator[Results]:
        if self._options.all:
            names = f"{exercise.alignment.query} and {exercise.alignment.target}"
            self._call.messages.note(f"{names}: {exercise.tally()}")
        return (Results.of(found, exercise.query_number) for found in exercise.alignments())

    def _json_lines(self, found: Iterable[Exercise]) -> Iterator[bytes]:
        for exercise in found:
            keys = exercise.json_keys()
            ending = f", {json.dumps(keys)[1:]}\n" if keys else "}\n"
            for results in self._rows(exercise):
                (line,) = self._call.rows([results])
                assert isinstance(line, bytes)
                yield line.removesuffix(b"}\n") + ending.encode()

    def _pages(self, found: Iterable[Exercise]) -> Iterator[str]:
        terminal = self._call.terminal
        for exercise in found:
            verdicts = []
            if self._options.check is not None:
                answers, marking = marked(self._options.check, exercise.sheet)
                self._found_mistake = bool(marking.wrong or marking.mirrored)
                verdicts = [verdict(exercise.sheet, answers, marking, terminal)]
            yield from pages(exercise, terminal)
            yield from verdicts

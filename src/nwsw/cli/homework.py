"""`nwsw global` and `nwsw local` with homework options."""

import json
from collections.abc import Iterable, Iterator

from nwsw.cli.invocation import Invocation
from nwsw.cli.output import Output
from nwsw.homework.answer_sheets import read_answers
from nwsw.homework.exercise import Exercise, exercises, within_limits
from nwsw.homework.marking import mark
from nwsw.homework.pages import pages, table_file
from nwsw.homework.steps import verdict
from nwsw.results import Results


class Homework:
    def __init__(self, call: Invocation) -> None:
        self._call, self._options = call, call.request.homework
        self._found_mistake = False

    def write(self) -> int:
        """Returns the exit status."""
        call = self._call
        pairing = call.pairing()
        stream = call.align(pairing, within_limits(pairing.chunks(), self._options), paths=True)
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
            if path := self._options.table_out:
                Output(path, self._call.messages).write([table_file(exercise)], for_people=False)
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
            marked = []
            if self._options.check is not None:
                answers = read_answers(self._options.check, exercise.sheet)
                marking = mark(exercise.sheet, answers)
                self._found_mistake = bool(marking.wrong)
                marked = [verdict(exercise.sheet, answers, marking, terminal)]
            yield from pages(exercise, terminal)
            yield from marked

"""The report on one student's marked DP table (--check FILE)."""

from nwsw.errors import with_noun
from nwsw.homework.answer_sheets import MarkedSheet
from nwsw.homework.marking import Marking
from nwsw.homework.notation import Notation
from nwsw.homework.steps import explanation
from nwsw.homework.worksheet import Worksheet
from nwsw.render.terminal import Terminal, paragraph


def _convention_advice(marking: Marking, minimize: bool) -> str:
    advice = {
        "negated": "its numbers are scores, so negate the pairs' numbers and drop --minimize"
        if minimize
        else "its numbers are costs, so give the pairs' costs and add --minimize",
        "transposed": "its query runs across, so swap the two sequences",
    }
    return (
        f"The sheet is right, but {' and '.join(marking.convention_differences)}: "
        f"{'; '.join(advice[difference] for difference in marking.convention_differences)}."
    )


def marking_report(sheet: Worksheet, marked: MarkedSheet, terminal: Terminal) -> str:
    """Return the report on a marked table, which explains its first wrong cell."""
    answers, marking, diagnosis = marked
    if not marking.filled:
        return paragraph(terminal.wrap("The sheet is blank: no cell is filled in."))
    notation = Notation(sheet, terminal.unicode)
    empty_note = f" {with_noun(marking.empty, 'cell')} left empty." if marking.empty else ""
    if marking.convention_differences and not marking.contradicts_headers:
        return paragraph(
            terminal.wrap(_convention_advice(marking, notation.scoring.minimize) + empty_note)
        )
    if not marking.wrong:
        return paragraph(
            terminal.wrap(f"No wrong cell among the {marking.filled:,} filled in.{empty_note}")
        )
    first, *other_wrong = marking.wrong
    position = sheet.flip_if_backward(first)
    row, column = sheet.row_letters[position.i], sheet.column_letters[position.j]
    row_label = f" ({row})" if row else ""
    column_label = f" ({column})" if column else ""
    first_mistake = (
        f"The first wrong cell is {notation.name(first)}, in row {position.i}{row_label} "
        f"and column {position.j}{column_label}: it holds {answers[position].text}, "
        f"and should be {notation.number(sheet.table.value(first))}."
    )
    follow_on_count = len(marking.follow_on)
    other_mistakes = (
        f"Other wrong cells: {len(other_wrong):,}. Of these, {follow_on_count:,} only "
        f"{'follows' if follow_on_count == 1 else 'follow'} from earlier errors."
        if other_wrong
        else "No other cell is wrong."
    )
    return (
        paragraph(terminal.wrap(first_mistake))
        + paragraph(explanation(notation, first, terminal))
        + paragraph(terminal.wrap(other_mistakes + empty_note))
        + (paragraph(terminal.wrap(diagnosis, first="Diagnosis: ", indent=2)) if diagnosis else "")
    )

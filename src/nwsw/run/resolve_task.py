"""Fits a task's preset to the inputs, on which its --trim and --circular depend."""

from collections.abc import Sequence
from contextlib import suppress

from nwsw.errors import InputError, Notify, ignore_note
from nwsw.options.conflicts import options_against
from nwsw.options.tasks import TASKS, When
from nwsw.options.values import Options
from nwsw.reading.python_objects import is_circle
from nwsw.reading.sources import Source, reread_quietly
from nwsw.reading.validation import RecordValidator
from nwsw.run.resolve_scoring import resolve_scoring
from nwsw.scoring.alphabet import AlphabetEvidence


def needs_topology(options: Options) -> bool:
    """Return whether the preset would add --circular if the targets turned out to be circular."""
    return bool(options.task) and "circular" in options.for_inputs(When.CIRCULAR).from_task


def resolve_task(
    options: Options, evidence: AlphabetEvidence, sources: Sequence[Source], notify: Notify
) -> Options:
    """Return the options for these inputs. If `needs_topology`, the targets must be rereadable."""
    if not options.task:
        return options
    if "alphabet" in options.from_task and evidence.any_protein:
        raise InputError(f"--preset {options.task} is for DNA, but a sequence looks like protein")
    conditions = []
    if When.QUALITIES in TASKS[options.task].conditional and sources[0].has_qualities():
        conditions.append(When.QUALITIES)
    is_circular = needs_topology(options) and _align_as_circles(
        options, evidence, sources[-1], notify
    )
    return options.for_inputs(*conditions, When.CIRCULAR if is_circular else When.LINEAR)


def _align_as_circles(
    options: Options, evidence: AlphabetEvidence, targets: Source, notify: Notify
) -> bool:
    """Return whether to align the targets as circles, with a note if a circle is left linear."""
    if targets.regions():  # A region of a circle is linear.
        return False
    scoring = resolve_scoring(options, evidence, ignore_note)
    validator = RecordValidator(scoring, ignore_note, skip_invalid=options.skip_invalid)
    first_name: dict[bool, str] = {}  # of a circular target (True), and of a linear one (False)
    # Files may share record names, as assemblies do, so a name alone could hide a linear record.
    for entry in targets.first_entries():
        if not is_circle(entry):
            first_name.setdefault(False, entry[0].partition(" ")[0])
    with suppress(InputError):  # A bad record is reported later, when it is aligned.
        for block in reread_quietly(targets, validator):
            circular_names = targets.circular_names()
            for name in block.names:
                first_name.setdefault(name in circular_names, name)
    circle, line = first_name.get(True), first_name.get(False)
    if circle is None:
        return False
    if obstacles := options_against(options.for_inputs(When.CIRCULAR), "circular"):
        notify(
            f"{circle} is circular, but with {obstacles[0]}, --preset {options.task} aligns it "
            "as linear, so no alignment crosses its origin"
        )
        return False
    if line is not None:
        notify(
            f"{circle} is circular but {line} is not, so --preset {options.task} aligns every "
            "target as linear; to cross an origin, give the circular targets in a run of their own"
        )
        return False
    return True

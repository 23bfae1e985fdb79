"""The plan of a run, as the chosen format needs it."""

from collections.abc import Sequence

from nwsw.cli.messages import Messages
from nwsw.formats.registry import requirements_of
from nwsw.options.values import Options
from nwsw.reading.sources import Source
from nwsw.run.plan import OutputRequirements, Plan, make_plan


def plan_for(options: Options, sources: Sequence[Source], messages: Messages) -> Plan:
    needs = (
        OutputRequirements()
        if options.chosen_format in ("pretty", "summary")
        else requirements_of(options)
    )
    needs = needs._replace(genes=options.shows_protein_changes)
    if options.max_evalue is not None:
        needs = needs._replace(evalues=True)
    plan = make_plan(options, sources, needs, messages.note, messages.report)
    if needs.evalues:
        plan.count_targets()
    return plan

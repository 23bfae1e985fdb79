"""`nwsw global` and `nwsw local`."""

from contextlib import ExitStack
from dataclasses import replace

from nwsw.cli.given_options import Request
from nwsw.cli.invocation import Invocation
from nwsw.results import each_alignment


def run(request: Request, resources: ExitStack) -> int:
    format = request.format or "pretty"
    request.homework.check_against(
        format, request.batch.hits, bool(request.batch.shard), request.scoring.circular
    )
    if request.homework.direction == "backward":
        request.scoring.forbid(("gap_profile",), "is for the forward table alone")
    if not request.homework.given("all", "count"):
        request.scoring.forbid(("optima",), "needs --all or --count")
    call = Invocation(replace(request, format=format), resources)
    if request.homework.given():
        request.forbid(("differences",), "does not go with the homework options, which show it all")
        from nwsw.cli.homework import Homework

        return Homework(call).write()
    pairing = call.pairing()
    if format == "pretty":
        from nwsw.cli.hints import with_hints
        from nwsw.render.pretty import pretty

        stream = call.align(pairing, with_hints(call, pairing.chunks()), paths=True)
        alignments = each_alignment(stream, call.scoring)
        texts = (
            text
            for found in alignments
            for text in pretty(found, call.terminal, request.differences)
        )
        call.write(texts, for_people=True)
    else:
        call.write_rows(call.align(pairing, pairing.chunks(), paths=call.needs_paths))
    return 0

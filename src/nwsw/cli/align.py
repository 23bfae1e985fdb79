"""`nwsw global` and `nwsw local`."""

from contextlib import ExitStack
from dataclasses import replace

from nwsw.cli.given_options import Request
from nwsw.cli.invocation import Invocation
from nwsw.results import each_alignment


def run(request: Request, resources: ExitStack) -> int:
    format = request.format or "pretty"
    request.homework.check_against(format, request.batch.hits, bool(request.batch.shard))
    call = Invocation(replace(request, format=format), resources)
    if request.homework.given():
        from nwsw.cli.homework import Homework

        return Homework(call).write()
    pairing = call.pairing()
    stream = call.align(pairing, pairing.chunks(), paths=True)
    if format == "pretty":
        from nwsw.render.pretty import pretty

        alignments = each_alignment(stream, call.scoring)
        texts = (text for found in alignments for text in pretty(found, call.terminal))
        call.write(texts, for_people=True)
    else:
        call.write_rows(stream)
    return 0

"""`nwsw global` and `nwsw local`."""

from collections.abc import Iterator
from contextlib import ExitStack

from nwsw.batch.pairing import Pairing
from nwsw.cli.click_options import HOMEWORK
from nwsw.cli.given_options import Request
from nwsw.cli.invocation import Run
from nwsw.formats import emboss, fasta, jsonl, paf, tsv
from nwsw.reading.sources import quietly
from nwsw.render.pretty import pretty
from nwsw.results import Results, each_alignment


def align(request: Request, resources: ExitStack) -> int:
    if request.given(*(str(option.name) for option in HOMEWORK)):
        return _with_homework(request, resources)
    run = Run(request, resources)
    pairing = run.pairing()
    _write(run, _head(run, pairing), run.align(pairing, pairing.chunks(), paths=True))
    return 0


def _with_homework(request: Request, resources: ExitStack) -> int:
    from nwsw.cli.homework import Homework, check_options

    check_options(request)
    run = Run(request, resources)
    pairing = run.pairing()
    homework = Homework(run)
    stream = run.align(pairing, homework.within_limits(pairing.chunks()), paths=True)
    if request.format == "pretty":
        run.write(homework.pages(stream), for_people=True)
    elif request.format == "jsonl":
        run.write(homework.json_lines(stream))
    else:
        _write(run, _head(run, pairing), homework.rows(stream))
    return int(homework.found_mistake)


def _head(run: Run, pairing: Pairing) -> list[str]:
    head = []
    if run.request.format == "emboss":
        return [emboss.HEADER]
    if run.request.format == "tsv":
        head = [tsv.header(tsv.COLUMNS)]
    elif run.request.format == "sam":
        from nwsw.formats import sam

        # Made even where it is not written, since making it checks the references.
        head = sam.header(quietly(run.references, pairing.checker), run.scoring)
    return [] if run.request.no_header else head


def _write(run: Run, head: list[str], stream: Iterator[Results]) -> None:
    alignments, note = each_alignment(stream, run.scoring), run.messages.note
    match run.request.format:
        case "pretty":
            run.write(
                (text for found in alignments for text in pretty(found, run.terminal)),
                for_people=True,
            )
        case "tsv":
            run.write(tsv.alignment_rows(stream, run.scoring), head)
        case "jsonl":
            run.write(map(jsonl.alignment_line, alignments))
        case "fasta":
            run.write(map(fasta.alignment_records, alignments))
        case "emboss":
            run.write(
                (emboss.alignment_report(found, note) for found in alignments), head, emboss.FOOTER
            )
        case "paf":
            run.write(paf.lines(stream, run.scoring, note))
        case "sam":
            from nwsw.formats import sam

            run.write(sam.records(stream, run.scoring, note), head)

"""`nwsw matrix`."""

from contextlib import ExitStack
from dataclasses import replace

from nwsw.cli.given_options import Request
from nwsw.cli.messages import Messages
from nwsw.cli.output import Output, refuse_overwriting
from nwsw.errors import OptionError
from nwsw.formats.matrix_file import matrix_text
from nwsw.reading.matrices import ALIASES, matrix_names, named_matrix
from nwsw.render.terminal import harmless
from nwsw.scoring.alphabet import AMINO_ACIDS, Evidence
from nwsw.scoring.matrix import Matrix
from nwsw.scoring_in_force import scoring_in_force

_LETTERS = {"dna": "ACGT", "protein": AMINO_ACIDS, "text": "ABCDEFGHIJKLMNOPQRSTUVWXYZ"}


def run(request: Request, resources: ExitStack) -> None:
    options = request.scoring
    if request.name is not None:
        if options.matrix is not None:
            raise OptionError("name the matrix once: as the argument, or with --matrix")
        options = replace(options, matrix=request.name)
    refuse_overwriting([request.output], [options.matrix])
    messages = Messages(request.quiet)
    if not options.given():
        text = "".join(map(_listed, matrix_names()))
    else:
        scoring = scoring_in_force(options, Evidence(), messages.note)
        letters = (
            scoring.pairs.letters
            if isinstance(scoring.pairs, Matrix)
            else _LETTERS[scoring.alphabet]
        )
        comments = [*scoring.clauses()[:2], "Rows are query letters, and columns target letters."]
        text = matrix_text(
            scoring, letters, [harmless(" ".join(comment.split())) for comment in comments]
        )
    Output(request.output, messages).write([text], for_people=False)


def _listed(name: str) -> str:
    aliases = [alias for alias, meant in ALIASES.items() if meant == name]
    also = f"also {', '.join(aliases)}" if aliases else ""
    return f"{name:<12}{named_matrix(name).alphabet:<9}{also}".rstrip() + "\n"

"""`nwsw matrix`."""

from collections.abc import Sequence

from nwsw.cli.output import Output, refuse_overwriting
from nwsw.errors import OptionError
from nwsw.formats.matrix_file import matrix_text
from nwsw.options.given import Options
from nwsw.reading.matrices import ALIASES, matrix_names, named_matrix
from nwsw.reading.sources import Source
from nwsw.render.terminal import harmless
from nwsw.run.rules_in_force import rules_in_force
from nwsw.scoring.alphabet import AMINO_ACIDS, Evidence
from nwsw.scoring.matrix import Matrix

_LETTERS = {"dna": "ACGT", "protein": AMINO_ACIDS, "text": "ABCDEFGHIJKLMNOPQRSTUVWXYZ"}


def run(options: Options, sources: Sequence[Source], output: Output, name: str | None) -> None:
    if name is not None:
        if options.matrix is not None:
            raise OptionError("name the matrix once: as the argument, or with --matrix")
        refuse_overwriting([options.output], [name])
        options = options.but(matrix=name)
    if set(options.changed) <= {"output", "quiet"}:
        text = "".join(map(_listed, matrix_names()))
    else:
        scoring = rules_in_force(options, Evidence(), output.messages.note).scoring
        letters = (
            scoring.pairs.letters
            if isinstance(scoring.pairs, Matrix)
            else _LETTERS[scoring.alphabet]
        )
        comments = [*scoring.clauses()[:2], "Rows are query letters, and columns target letters."]
        text = matrix_text(
            scoring, letters, [harmless(" ".join(comment.split())) for comment in comments]
        )
    output.write([text], for_people=False)


def _listed(name: str) -> str:
    aliases = [alias for alias, meant in ALIASES.items() if meant == name]
    also = f"also {', '.join(aliases)}" if aliases else ""
    return f"{name:<12}{named_matrix(name).alphabet:<9}{also}".rstrip() + "\n"

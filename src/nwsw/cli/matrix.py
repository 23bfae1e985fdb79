"""The `nwsw matrix` command, which lists the substitution matrices or prints one."""

from collections.abc import Sequence

from nwsw.cli.output import Output, refuse_overwriting
from nwsw.errors import OptionError
from nwsw.formats.matrix_file import matrix_text
from nwsw.options.values import Options
from nwsw.reading.matrices import ALIASES, matrix_names, named_matrix
from nwsw.reading.sources import Source
from nwsw.render.terminal import escape_controls
from nwsw.run.resolve_rules import resolve_rules
from nwsw.scoring.alphabet import AMINO_ACIDS, AlphabetEvidence
from nwsw.scoring.matrix import Matrix

_ALPHABET_LETTERS = {"dna": "ACGT", "protein": AMINO_ACIDS, "text": "ABCDEFGHIJKLMNOPQRSTUVWXYZ"}


def run(options: Options, sources: Sequence[Source], output: Output, name: str | None) -> None:
    if name is not None:
        if options.matrix is not None:
            raise OptionError("name the matrix once: as the argument, or with --matrix")
        refuse_overwriting([options.output], [name])
        options = options.replace(matrix=name)
    # With no matrix or scoring option, list the built-in matrices.
    if set(options.changed) <= {"output", "quiet"} and not options.task:
        text = "".join(map(_listing_line, matrix_names()))
    else:
        scoring = resolve_rules(options, AlphabetEvidence(), output.messages.note).scoring
        letters = (
            scoring.substitution.letters
            if isinstance(scoring.substitution, Matrix)
            else _ALPHABET_LETTERS[scoring.alphabet]
        )
        comments = [*scoring.clauses()[:2], "Rows are query letters, and columns target letters."]
        text = matrix_text(
            scoring, letters, [escape_controls(" ".join(comment.split())) for comment in comments]
        )
    output.write([text], human_readable=False)


def _listing_line(name: str) -> str:
    aliases = [alias for alias, full_name in ALIASES.items() if full_name == name]
    alias_text = f"also {', '.join(aliases)}" if aliases else ""
    return f"{name:<12}{named_matrix(name).alphabet:<9}{alias_text}".rstrip() + "\n"

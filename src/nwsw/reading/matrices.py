"""Loads a substitution matrix by its name or from a file."""

import os
from functools import cache

from nwsw.errors import InputError
from nwsw.reading.biopython import matrix_files
from nwsw.scoring.matrix import Matrix
from nwsw.scoring.numbers import parse_score

ALIASES = {"EDNAFULL": "NUC.4.4", "DNAFULL": "NUC.4.4", "EBLOSUM62": "BLOSUM62"}
_CODON_MATRICES = ("SCHNEIDER",)


def matrix_names() -> list[str]:
    return [name for name in matrix_files() if name not in _CODON_MATRICES]


@cache
def named_matrix(name: str) -> Matrix:
    """Read one of Biopython's matrices, which are square and need no guessing of their layout."""
    with open(matrix_files()[name], encoding="utf-8") as file:
        letters, *rows = (line.split() for line in file if line.strip() and line[0] != "#")
    score_of = cache(parse_score)  # A matrix has few distinct scores.
    scores = {
        (row[0], letter): score_of(cell)
        for row in rows
        for letter, cell in zip(letters, row[1:], strict=True)
    }
    return Matrix(name, "".join(letters), scores, is_published=True)


def load_matrix(name_or_path: str, keep_case: bool = False) -> Matrix:
    if os.path.exists(name_or_path) and not os.path.isdir(name_or_path):
        from nwsw.reading.matrix_file import MatrixFile

        return MatrixFile(name_or_path, keep_case).read(os.path.basename(name_or_path))
    name = ALIASES.get(name_or_path.upper(), name_or_path.upper())
    if name in _CODON_MATRICES:
        raise InputError(
            f"{name} scores codons, not single letters; `nwsw matrix` lists the others"
        )
    if name not in matrix_files():
        from difflib import get_close_matches

        hint = "".join(
            f"did you mean {suggestion}? "
            for suggestion in get_close_matches(name, matrix_names(), 1)
        )
        raise InputError(
            f"{name_or_path}: no such matrix or file; {hint}`nwsw matrix` lists the names"
        )
    return named_matrix(name)

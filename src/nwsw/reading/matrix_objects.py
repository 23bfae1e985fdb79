"""Converts Biopython's `Array`, or a mapping from pairs of letters to scores, to a `Matrix`."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from itertools import chain, product
from typing import Any

from nwsw.errors import InputError
from nwsw.reading.matrices import matrix_names, named_matrix
from nwsw.reading.matrix_file import matrix_letter
from nwsw.scoring.matrix import GAP, Matrix
from nwsw.scoring.numbers import parse_score

Scores = dict[tuple[str, str], int]


@dataclass(frozen=True)
class MatrixCells:
    """An unchecked copy of a caller's matrix. Unlike the original, it can be a cache's key."""

    keys: tuple[Any, ...]
    scores: tuple[str, ...]


def cells_of(matrix: Any) -> MatrixCells | None:
    """Copy a mapping or a two-dimensional `Array`, or return None for any other object."""
    if isinstance(matrix, Mapping):
        return MatrixCells(tuple(matrix), tuple(map(str, matrix.values())))
    if hasattr(matrix, "alphabet") and getattr(matrix, "ndim", None) == 2:
        scores = chain.from_iterable(matrix.tolist())
        return MatrixCells(tuple(product(matrix.alphabet, repeat=2)), tuple(map(str, scores)))
    return None


@lru_cache(maxsize=16)
def matrix_from_cells(cells: MatrixCells, keep_case: bool) -> Matrix:
    """Check the cells and build the matrix. A published one is recognised, for its E-values."""
    scores = _with_other_triangle(_parse_cells(cells, keep_case))
    letters = list(dict.fromkeys(chain.from_iterable(scores)))
    scores.pop((GAP, GAP), None)  # The score of a gap against a gap is never used.
    if not scores:
        raise InputError("matrix: it holds no letters")
    for pair in product(letters, repeat=2):
        if pair not in scores and pair != (GAP, GAP):
            raise InputError(f"matrix: there is no score for {pair}")
    for published in map(named_matrix, matrix_names()):
        if published.scores == scores:
            return published
    return Matrix("custom matrix", "".join(letters).replace(GAP, ""), scores)


def _parse_cells(cells: MatrixCells, keep_case: bool) -> Scores:
    scores: Scores = {}
    for key, text in zip(cells.keys, cells.scores, strict=True):
        is_pair = isinstance(key, str | tuple) and len(key) == 2
        if not is_pair or not all(isinstance(letter, str) and len(letter) == 1 for letter in key):
            raise InputError(f"matrix: a key is a pair of letters, such as ('A', 'C'); not {key!r}")
        pair = matrix_letter(key[0], keep_case), matrix_letter(key[1], keep_case)
        try:
            score = parse_score(text)
        except ValueError as error:
            raise InputError(f"matrix: the score of {key!r}: {error}") from None
        if scores.setdefault(pair, score) != score:
            raise InputError(f"matrix: {pair} has two different scores")
    return scores


def _with_other_triangle(scores: Scores) -> Scores:
    """Give (b, a) the score of (a, b) where it has none, unless the scores are asymmetric."""
    mirrored = {(b, a): score for (a, b), score in scores.items()}
    is_symmetric = all(mirrored.get(pair, score) == score for pair, score in scores.items())
    return scores | mirrored if is_symmetric else scores

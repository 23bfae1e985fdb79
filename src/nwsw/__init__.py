"""Exact pairwise sequence alignment: Needleman-Wunsch, Smith-Waterman and affine gaps."""

from nwsw.api import align, align_many, all_optimal, count_optimal, table, triple
from nwsw.errors import InputError, OptionError
from nwsw.model.alignment import Alignment
from nwsw.version import __version__

__all__ = [
    "Alignment",
    "InputError",
    "OptionError",
    "__version__",
    "align",
    "align_many",
    "all_optimal",
    "count_optimal",
    "table",
    "triple",
]

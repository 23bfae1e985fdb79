"""Exact pairwise sequence alignment: Needleman-Wunsch, Smith-Waterman and affine gaps.

`align` aligns one pair, and `align_many` a batch. Both give `Alignment` objects, which `table`,
`all_optimal` and `count_optimal` can examine further. `triple` aligns three sequences.

>>> import nwsw
>>> nwsw.align("GATTACA", "TTAC").target_aligned
'TTAC'
"""

from typing import TYPE_CHECKING

from nwsw.errors import InputError, OptionError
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

if TYPE_CHECKING:
    from nwsw.api import align, align_many, all_optimal, count_optimal, table, triple
    from nwsw.python.alignment import Alignment
else:
    # The command line is in this package too, and would start more slowly if it loaded the API.
    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        from nwsw import api

        globals()[name] = getattr(api, name)
        return globals()[name]

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})

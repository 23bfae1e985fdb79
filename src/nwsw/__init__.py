"""Exact pairwise sequence alignment: Needleman-Wunsch, Smith-Waterman and affine gaps.

`align` aligns one pair, and `align_many` a batch. Both give `Alignment` objects, which `table`,
`all_optimal` and `count_optimal` can examine further. `triple` aligns three sequences.

>>> import nwsw
>>> nwsw.align("GATTACA", "TTAC").target_aligned
'TTAC'
"""

from nwsw.api import align, align_many, all_optimal, count_optimal, table, triple
from nwsw.errors import InputError, OptionError
from nwsw.model.aligned_pair import AlignedPair
from nwsw.model.alignment import Alignment
from nwsw.python.messages import reword as _reword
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


def _html_figure(pair: AlignedPair) -> str:
    from nwsw.render.html_figure import html_fragment  # Loading rich is slow.

    return html_fragment(pair)


Alignment._render_html = _html_figure
Alignment._reword_error = _reword

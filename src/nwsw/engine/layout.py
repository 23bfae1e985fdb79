"""The values that views lay out, from compiled code if possible, and else from `model/`."""

from collections.abc import Callable, Sequence
from functools import partial

from nwsw.engine.kernels import COMPILED, REFERENCE, kernel_name
from nwsw.model.aligned_pair import AlignedPair
from nwsw.model.bins import binned_operations
from nwsw.model.layout import NO_STYLES, Block, MarkStyles, blocks_of
from nwsw.scoring.scheme import Scoring

if COMPILED:
    from nwsw._kernel import native

CutBlocks = Callable[[AlignedPair, Sequence[int]], list[Block]]
BinOperations = Callable[[AlignedPair, int, int, int], str]


def block_cutter(scoring: Scoring, styles: MarkStyles = NO_STYLES) -> CutBlocks:
    """Return the fastest equivalent of `blocks_of`, for alignments with the given scoring."""
    in_python = partial(blocks_of, styles=styles)
    if kernel_name() == REFERENCE:
        return in_python
    compiled = native.BlockCutter(scoring.pair_score, styles).cut

    def cut(alignment: AlignedPair, starts: Sequence[int]) -> list[Block]:
        (_, query, query_map), (_, target, target_map) = alignment.query, alignment.target
        if not (query.isascii() and target.isascii()):
            return in_python(alignment, starts)
        path = alignment.path
        return compiled(
            (query, query_map, path.query_from),
            (target, target_map, path.target_from),
            path.cigar,
            starts,
        )

    return cut


def operation_binner() -> BinOperations:
    """Return the fastest equivalent of `binned_operations`."""
    return binned_operations if kernel_name() == REFERENCE else _compiled_bins


def _compiled_bins(alignment: AlignedPair, offset: int, size: int, bins: int) -> str:
    path, coordinates = alignment.path, alignment.target.coordinates
    return native.binned_operations(
        path.cigar, path.target_from, path.target_to, coordinates, offset, size, bins
    )

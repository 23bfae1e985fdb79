"""The values that views lay out, from compiled code if possible, and else from `model/`."""

from collections.abc import Callable, Sequence

from nwsw.engine.kernels import COMPILED, REFERENCE, kernel_name
from nwsw.model.aligned_pair import AlignedPair
from nwsw.model.bins import binned_operations
from nwsw.model.coordinates import CoordinateMap
from nwsw.model.layout import NO_STYLES, Block, MarkStyles, blocks_of
from nwsw.scoring.scheme import Scoring

if COMPILED:
    from nwsw._kernel import native

_Aligned = tuple[str, CoordinateMap, int]  # a sequence, and where its alignment begins
BinOperations = Callable[[AlignedPair, int, int, int], str]


class BlockCutter:
    """Cuts alignments that have one scoring into blocks, as `blocks_of` does."""

    def __init__(self, scoring: Scoring, styles: MarkStyles = NO_STYLES) -> None:
        self._styles = styles
        is_compiled = kernel_name() != REFERENCE
        self._compiled = native.BlockCutter(scoring.pair_score, styles) if is_compiled else None

    def cut(self, alignment: AlignedPair, starts: Sequence[int]) -> list[Block]:
        if self._compiled and (arguments := _ascii_arguments(alignment)):
            return self._compiled.cut(*arguments, starts)
        return blocks_of(alignment, starts, self._styles)

    def fill(self, alignment: AlignedPair, starts: Sequence[int], template: str) -> str:
        """Fill in a template for each block. It may hold %s, %d with any width, and %%."""
        if self._compiled and template.isascii() and (arguments := _ascii_arguments(alignment)):
            return self._compiled.fill(*arguments, starts, template)
        return "".join([template % block for block in self.cut(alignment, starts)])


def _ascii_arguments(alignment: AlignedPair) -> tuple[_Aligned, _Aligned, str] | None:
    """Return what the compiled cutter reads of an alignment, unless a letter is not ASCII."""
    (_, query, query_map), (_, target, target_map), _, _, path, _ = alignment
    if not (query.isascii() and target.isascii()):
        return None
    return (query, query_map, path.query_from), (target, target_map, path.target_from), path.cigar


def operation_binner() -> BinOperations:
    """Return the fastest equivalent of `binned_operations`."""
    return binned_operations if kernel_name() == REFERENCE else _compiled_bins


def _compiled_bins(alignment: AlignedPair, offset: int, size: int, bins: int) -> str:
    path, coordinates = alignment.path, alignment.target.coordinates
    return native.binned_operations(
        path.cigar, path.target_from, path.target_to, coordinates, offset, size, bins
    )

"""DNA as the protein that it encodes, in each of a strand's three frames."""

from functools import cache
from itertools import pairwise

from nwsw.model.coordinates import CODON, CoordinateMap
from nwsw.model.prepared import PreparedBlock, SequenceAndMap
from nwsw.scoring.genetic_codes import genetic_code


def three_frames(code: int, block: PreparedBlock) -> list[SequenceAndMap]:
    """Frame 1 comes first. Frames count from the record's end, even in a stretch of it."""
    residues = genetic_code(code).translate_every_offset(block.joined)
    indices = range(len(block))
    lengths = map(block.records.length, block.record_indices_of(indices))
    framed = cache(_framed)  # Most reads are alike in this.
    return [
        (residues[start + skipped : max(stop - 2, 0) : CODON], placement)
        for (start, stop), before, length in zip(
            pairwise(block.bounds), map(block.coordinate_map, indices), lengths, strict=True
        )
        for skipped, placement in framed(before, length)
    ]


def _framed(before: CoordinateMap, length: int) -> list[tuple[int, CoordinateMap]]:
    frames = [(skipped, before.starting_at(skipped, CODON)) for skipped in range(CODON)]
    return sorted(frames, key=lambda frame: abs(frame[1].frame(length)))

"""Quality trimming by Mott's algorithm. It is a module of its own because NumPy is slow to import.

Each base scores the cutoff's error probability minus the base's own error probability. The region
with the highest sum is kept.
"""

from decimal import Decimal

import numpy

from nwsw.model.prepared import PreparedBlock, SequenceAndMap
from nwsw.model.qualities import PHRED_OFFSET, are_placeholders
from nwsw.model.records import NO_QUALITY

_SCALE = 10**12  # Probabilities are scaled to integers, so that equal sums tie exactly.


def _error_probability(quality: float) -> int:
    return round(10 ** (-quality / 10) * _SCALE)


_ERROR_BY_CHARACTER = numpy.array(
    [_error_probability(max(code - PHRED_OFFSET, 0)) for code in range(128)]
)


def trim_by_quality(cutoff: Decimal, block: PreparedBlock) -> list[SequenceAndMap]:
    """Trim each read at the Phred quality `cutoff`. A read without real qualities stays whole."""
    records, derived = block.records, block.sequences_and_maps()
    score_by_character = _error_probability(float(cutoff)) - _ERROR_BY_CHARACTER
    for index, record_index in enumerate(block.record_indices_of(range(len(block)))):
        sequence, coordinates = derived[index]
        of_read = records.qualities[records.bounds[record_index] : records.bounds[record_index + 1]]
        qualities = of_read[coordinates.offset : coordinates.offset + len(sequence)]
        if qualities and qualities[0] != NO_QUALITY and not are_placeholders(of_read):
            scores = score_by_character.take(numpy.frombuffer(qualities.encode(), numpy.uint8))
            prefix_sums = numpy.zeros(len(qualities) + 1, numpy.int64)
            scores.cumsum(out=prefix_sums[1:])
            # The best region ends where the prefix sum is furthest above its minimum so far.
            stop = int((prefix_sums - numpy.minimum.accumulate(prefix_sums)).argmax())
            start = int(prefix_sums[: stop + 1].argmin())
            derived[index] = sequence[start:stop], coordinates.starting_at(start)
    return derived

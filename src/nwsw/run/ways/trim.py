"""Mott's rule: of a read, keep the stretch whose chances of error lie furthest below a limit."""

from decimal import Decimal

import numpy

from nwsw.model.prepared import PreparedBlock, SequenceAndMap
from nwsw.model.records import NO_QUALITY

_UNIT = 10**12  # Sums of whole numbers tie where they should.
_CHANCES = numpy.array([round(10 ** (-max(code - 33, 0) / 10) * _UNIT) for code in range(128)])


def trimmed(quality: Decimal, block: PreparedBlock) -> list[SequenceAndMap]:
    records, pieces = block.records, block.pieces()
    gains = round(10 ** (-float(quality) / 10) * _UNIT) - _CHANCES
    for index, owner in enumerate(block.record_indices_of(range(len(block)))):
        letters, placement = pieces[index]
        begins = records.bounds[owner] + placement.offset
        marks = records.qualities[begins : begins + len(letters)]
        if marks and marks[0] != NO_QUALITY:
            sums = numpy.zeros(len(marks) + 1, numpy.int64)
            gains.take(numpy.frombuffer(marks.encode(), numpy.uint8)).cumsum(out=sums[1:])
            stop = int((sums - numpy.minimum.accumulate(sums)).argmax())
            start = int(sums[: stop + 1].argmin())
            pieces[index] = letters[start:stop], placement.starting_at(start)
    return pieces

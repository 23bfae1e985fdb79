"""The single transforms: a region, the minus strand, the reading frames and an unrolled circle.

Each takes a block of sequences and returns the derived sequences. Every derived sequence comes
with a coordinate map, which converts its positions back to positions in the input record.
"""

from functools import cache
from itertools import chain, pairwise

from nwsw.model.coordinates import CODON, CoordinateMap
from nwsw.model.prepared import PreparedBlock, SequenceAndMap
from nwsw.scoring.alphabet import reverse_complement
from nwsw.scoring.genetic_codes import genetic_code


def chosen_region(block: PreparedBlock) -> list[SequenceAndMap]:
    """Cut each sequence down to the region that the user named, if there is one.

    This must be the first transform, because a region's positions refer to the input record.
    """
    derived = block.sequences_and_maps()
    for index, region in enumerate(block.records.regions):
        if region:
            sequence, _ = derived[index]
            derived[index] = sequence[region.start : region.stop], CoordinateMap(region.start)
    return derived


def minus_strand(block: PreparedBlock) -> list[SequenceAndMap]:
    """Return the reverse complement of each sequence."""
    return [
        (reverse_complement(sequence), coordinates.starting_at(len(sequence), step=-1))
        for sequence, coordinates in block.sequences_and_maps()
    ]


def both_strands(block: PreparedBlock) -> list[SequenceAndMap]:
    """Return each sequence followed by its reverse complement."""
    return list(
        chain.from_iterable(zip(block.sequences_and_maps(), minus_strand(block), strict=True))
    )


def three_frames(code_number: int, block: PreparedBlock) -> list[SequenceAndMap]:
    """Translate each sequence in its three reading frames, in the order 1, 2, 3.

    Frames are numbered from the first base of the record's strand, even if only a region is used.
    """
    # residues[i] is the translation of the codon that starts at base i.
    residues = genetic_code(code_number).translate_every_offset(block.joined)
    indices = range(len(block))
    record_lengths = map(block.records.length, block.record_indices_of(indices))
    frames_of = cache(_frames)  # Most reads have the same length and coordinate map.
    return [
        (residues[start + offset : max(stop - (CODON - 1), 0) : CODON], frame_coordinates)
        for (start, stop), coordinates, record_length in zip(
            pairwise(block.bounds), map(block.coordinate_map, indices), record_lengths, strict=True
        )
        for offset, frame_coordinates in frames_of(coordinates, record_length)
    ]


def _frames(coordinates: CoordinateMap, record_length: int) -> list[tuple[int, CoordinateMap]]:
    """Return the offset of the first codon and the coordinate map of frames 1, 2 and 3."""
    maps = {offset: coordinates.starting_at(offset, CODON) for offset in range(CODON)}
    offsets = sorted(maps, key=lambda offset: abs(maps[offset].frame(record_length)))
    return [(offset, maps[offset]) for offset in offsets]


def unroll_circle(block: PreparedBlock) -> list[SequenceAndMap]:
    """Write each circular sequence three times in a row, to align it as if it were linear.

    Three copies suffice: an alignment starts in the first copy, and goes at most twice around
    the circle. If a read was trimmed, the part that was kept forms the circle.
    """
    return [
        (3 * sequence, coordinates._replace(circle_length=len(sequence)))
        for sequence, coordinates in block.sequences_and_maps()
    ]

"""The region of the target that holds all of an alignment's differences, where they are many."""

import re

from nwsw.model.aligned_pair import AlignedPair
from nwsw.scoring.alphabet import reverse_complement

_MATCH_RUN = re.compile(r"(\d+)=")
_PROBE_LENGTH = 24  # bases; too long to be found by chance


def differing_region(alignment: AlignedPair) -> range:
    """Return the slice of the prepared target from the first difference to the last."""
    path, circle_length = alignment.path, alignment.target.coordinates.circle_length
    match_runs = _MATCH_RUN.findall(path.cigar)
    leading = int(match_runs[0]) if _MATCH_RUN.match(path.cigar) else 0
    trailing = int(match_runs[-1]) if path.cigar.endswith("=") else 0
    if circle_length and path.target_to - path.target_from == circle_length:
        # A whole circle may have been opened among its differences, so leave out its longest match.
        longest = max(path.runs(), key=lambda run: run.size * (run.kind == "="))
        if longest.kind == "=" and longest.size > leading + trailing:
            start = (longest.target_start + longest.size) % circle_length
            return range(start, start + circle_length - longest.size)
    return range(path.target_from + leading, path.target_to - trailing)


def is_reversed(alignment: AlignedPair, region: range) -> bool:
    """Return whether the query has the region's reverse complement, judged by three k-mers."""
    if alignment.scoring.alphabet != "dna" or len(region) < 2 * _PROBE_LENGTH:
        return False
    query, target = alignment.query.sequence, alignment.target.sequence
    starts = (region.start + (len(region) - _PROBE_LENGTH) * k // 4 for k in (1, 2, 3))
    probes = (target[start : start + _PROBE_LENGTH] for start in starts)
    return all(reverse_complement(probe) in query and probe not in query for probe in probes)

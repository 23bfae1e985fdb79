"""Reads the scores out of nwsw's output and the peers'."""

import re
from pathlib import Path

_WFA_COSTS = {"M": (0, 2), "X": (0, -4), "I": (-4, -2), "D": (-4, -2)}


def _rows(path):
    lines = Path(path).read_text().splitlines()
    return [line.split("\t") for line in lines if not line.startswith(("@", "query\t"))]


def _tag(row):
    return float(re.search(r"\t(?:AS:i|ZF:f):(\S+)", "\t".join(row))[1])


def nwsw_scores(path, is_sam):
    return [_tag(row) if is_sam else float(row[2]) for row in _rows(path)]


def peer_scores(peer_name):
    """None stands for a score that cannot be compared."""
    if peer_name == "parasail_aligner":
        lines = Path("peer.out").read_text().splitlines()
        return [row[4] for row in sorted([*map(int, line.split(","))] for line in lines)]
    rows = _rows("peer.out")
    if peer_name == "SSW":  # It scores N as 0.
        reads = Path("lambda.fq").read_text().splitlines()[1::4]
        return [None if "N" in read else _tag(row) for row, read in zip(rows, reads, strict=True)]
    if peer_name == "pywfa":  # BiWFA's own score is unreliable with a match bonus.
        return [
            sum(
                _WFA_COSTS[kind][0] + int(count) * _WFA_COSTS[kind][1]
                for count, kind in re.findall(r"(\d+)(\D)", row[3])
            )
            for row in rows
        ]
    return [float(row[2]) for row in rows]

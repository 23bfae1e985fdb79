"""Reads the scores out of nwsw's output and the peers'."""

import re
from pathlib import Path

from peers import DOUBLED_DEFAULT, WFA_SCORING


def _rows(path):
    lines = Path(path).read_text().splitlines()
    return [line.split("\t") for line in lines if not line.startswith(("@", "query\t"))]


def _tag(row):
    return float(re.search(r"\t(?:AS:i|ZF:f):(\S+)", "\t".join(row))[1])


def _score_lines(path):
    return [float(score) for score in re.findall(r"(?m)^Score +(\S+)$", Path(path).read_text())]


def _cigar_score(cigar, match, mismatch, gap_open, gap_extend):
    score = 0
    for count, kind in re.findall(r"(\d+)(\D)", cigar):
        gap = -gap_open - (int(count) - 1) * gap_extend
        score += {"M": int(count) * match, "X": int(count) * mismatch, "I": gap, "D": gap}[kind]
    return score


def nwsw_scores(path, is_sam):
    return _score_lines(path) or [_tag(row) if is_sam else float(row[2]) for row in _rows(path)]


def peer_scores(peer_name, has_default_scoring):
    """None stands for a score that cannot be compared."""
    if scores := _score_lines("peer.out"):
        return scores
    if peer_name == "parasail_aligner":
        lines = Path("peer.out").read_text().splitlines()
        return [row[4] for row in sorted([*map(int, line.split(","))] for line in lines)]
    rows = _rows("peer.out")
    if peer_name == "SSW":  # It scores N as 0.
        reads = Path("lambda.fq").read_text().splitlines()[1::4]
        return [None if "N" in read else _tag(row) for row, read in zip(rows, reads, strict=True)]
    if peer_name == "pywfa":  # BiWFA's own score is unreliable with a match bonus.
        if has_default_scoring:
            return [_cigar_score(row[3], *DOUBLED_DEFAULT) / 2 for row in rows]
        return [_cigar_score(row[3], *WFA_SCORING) for row in rows]
    return [float(row[2]) for row in rows]

"""Alignment by listing every possibility. It shares no logic with the dynamic programming."""

import re
from functools import cache
from itertools import groupby
from math import log


@cache
def layouts(rows, columns):
    """Every string of M, I and D that uses up this many query and target letters."""
    strings = [] if rows or columns else [""]
    if rows and columns:
        strings += [rest + "M" for rest in layouts(rows - 1, columns - 1)]
    if rows:
        strings += [rest + "I" for rest in layouts(rows - 1, columns)]
    if columns:
        strings += [rest + "D" for rest in layouts(rows, columns - 1)]
    return strings


def column_scores(query, target, layout, scoring, after=0):
    """Yield each column's score. `after` is the number of target letters before the first."""
    query, target = iter(query), iter(target)
    for step, run in groupby(layout):
        for k, _ in enumerate(run, 1):
            if step == "M":
                yield scoring.pair_score(next(query), next(target))
            elif step == "I":
                yield -_gap_column(scoring, k, after, scoring.query_gap_penalty(next(query)))
            else:
                yield -_gap_column(scoring, k, after, scoring.target_gap_penalty(next(target)))
            after += step != "I"


def _gap_column(scoring, k, after, extend):
    """What the k-th column adds to the cost of its gap."""
    gaps = scoring.gaps
    if k == 1 and gaps:
        sites = {site.position: site.open for site in gaps.profile.sites} if gaps.profile else {}
        return sites.get(after, gaps.open) + (extend if gaps.function == "square" else 0)
    if scoring.gap_function == "log":
        return round(extend * log(k)) - round(extend * log(k - 1))
    return extend * (2 * k - 1) if scoring.gap_function == "square" else extend


def _gaps_touch(layout):
    return "ID" in layout or "DI" in layout


def key(i, j, layout):
    """Return what distinguishes an alignment: its start positions and its columns."""
    return (i if set(layout) - {"D"} else None, j if set(layout) - {"I"} else None, layout)


def key_of_path(path):
    layout = "".join(count * ("M" if kind in "=X" else kind) for count, kind, *_ in path.runs())
    return key(path.query_from, path.target_from, layout)


def global_alignments(query, target, scoring):
    free = scoring.free_ends
    before = "I+" * free.query_start, "D+" * free.target_start
    after = "I+" * free.query_end, "D+" * free.target_end
    pattern = re.compile(
        f"({'|'.join([*filter(None, before), ''])})(.*?)({'|'.join([*filter(None, after), ''])})"
    )
    for whole in layouts(len(query), len(target)):
        leading_gaps, layout, _ = pattern.fullmatch(whole).groups()
        if not scoring.gaps_may_touch and _gaps_touch(layout):
            continue
        i, j = leading_gaps.count("I"), leading_gaps.count("D")
        yield sum(column_scores(query[i:], target[j:], layout, scoring, j)), key(i, j, layout)


def local_alignments(query, target, scoring):
    for i in range(len(query)):
        for j in range(len(target)):
            for rows in range(1, len(query) - i + 1):
                for columns in range(1, len(target) - j + 1):
                    for layout in layouts(rows, columns):
                        if not scoring.gaps_may_touch and _gaps_touch(layout):
                            continue
                        scores = list(column_scores(query[i:], target[j:], layout, scoring, j))
                        if scores[0] > 0 and scores[-1] > 0:
                            yield sum(scores), key(i, j, layout)


def optima(query, target, scoring):
    """The best score, and the keys of the alignments that reach it."""
    alignments = list(
        (local_alignments if scoring.local else global_alignments)(query, target, scoring)
    )
    best = max((score for score, _ in alignments), default=0)
    return best, {alignment_key for score, alignment_key in alignments if score == best}

"""Notes for a result that is optimal, but would be taken for another answer than it is."""

import re
from collections.abc import Callable, Iterator
from functools import partial

from nwsw.model.genes import Annotation
from nwsw.model.path import Path
from nwsw.model.results import Results
from nwsw.model.rules import Rules
from nwsw.run.plan import Plan
from nwsw.scoring.alphabet import UNKNOWN_LETTERS
from nwsw.scoring.gaps import GapCosts
from nwsw.scoring.matrix import Matrix
from nwsw.scoring.presets import Preset
from nwsw.scoring.scheme import Scoring

UNKNOWN_RUN = 10
# Cheap gaps let unrelated DNA align at about 50% for as long as it lasts.
_UNRELATED_IDENTITY, _UNRELATED_LENGTH = 0.68, 40

UNKNOWN_IN_A_GAP = (
    "a run of N or X lies in a gap, and so is a difference; if it is missing data, add --missing"
)
UNRELATED = (
    "an alignment looks as unrelated DNA does under the default scoring, which joins any two "
    "sequences at about 50% identity; to find only true matches, use --preset blastn"
)
WHOLE_CIRCLE = (
    "a query is about as long as the circle, and --circular lets it leave letters out at no cost; "
    "if it is a whole circle too, use --rotate"
)
SPLICE_SITE = (
    "a difference lies in a splice site, which may change the protein more than is listed; "
    "exons are read as they are annotated"
)
NO_GENE = "a target has features but no CDS that can be used, so it has no protein changes"


def with_cautions(stream: Iterator[Results], plan: Plan) -> Iterator[Results]:
    rules, scoring = plan.rules, plan.rules.scoring
    checks: dict[str, Callable[[Results], bool]] = {}
    if not scoring.missing and scoring.alphabet != "text":
        checks[UNKNOWN_IN_A_GAP] = partial(_has_unknown_gap, rules)
    if joins_unrelated_dna(scoring):
        checks[UNRELATED] = lambda results: any(map(looks_unrelated, results.paths))
    if scoring.circular and not (scoring.local or scoring.rotate):
        checks[WHOLE_CIRCLE] = _has_a_whole_circle
    if plan.options.shows_protein_changes and scoring.alphabet == "dna":
        checks[SPLICE_SITE] = partial(_breaks_a_splice_site, rules)
        if plan.options.columns:
            checks[NO_GENE] = lambda results: any(one.genes == () for one in _annotations(results))
    for results in stream:
        for note in [note for note, check in checks.items() if check(results)]:
            plan.notify(note)
            del checks[note]
        yield results


def joins_unrelated_dna(scoring: Scoring) -> bool:
    pairs, gaps, usual = scoring.substitution, scoring.gaps, Preset()
    is_usual_matrix = isinstance(pairs, Matrix) and pairs.is_published and pairs.name == "NUC.4.4"
    are_usual_gaps = gaps == GapCosts(usual.gap_open, usual.gap_extend)
    return scoring.local and is_usual_matrix and are_usual_gaps


def looks_unrelated(path: Path) -> bool:
    known = path.length - path.missing
    return path.identities < _UNRELATED_IDENTITY * known and known >= _UNRELATED_LENGTH


def holds_unknown_run(letters: str, alphabet: str) -> bool:
    # One letter is found many times faster than ten, and is mostly absent.
    return any(one in letters and one * UNKNOWN_RUN in letters for one in UNKNOWN_LETTERS[alphabet])


def _has_unknown_gap(rules: Rules, results: Results) -> bool:
    alphabet, pairs = rules.scoring.alphabet, results.pairs
    sides = pairs.queries, pairs.targets
    if not any(holds_unknown_run(side.joined, alphabet) for side in sides):
        return False
    for row in [row for row, path in enumerate(results.paths) if path.gaps >= UNKNOWN_RUN]:
        path = results.paths[row]
        query = pairs.queries.bounds[pairs.query_index[row]]
        target = pairs.targets.bounds[pairs.target_index[row]]
        for size, kind, i, j in path.runs() if re.search(r"\d\d[ID]", path.cigar) else ():
            letters, start = (
                (pairs.queries.joined, query + i)
                if kind == "I"
                else (pairs.targets.joined, target + j)
            )
            if kind in "ID" and holds_unknown_run(letters[start : start + size], alphabet):
                return True
    return False


def _annotations(results: Results) -> Iterator[Annotation]:
    targets = results.pairs.targets
    owners = (
        targets.record_indices_of(results.pairs.target_index) if targets.records.annotations else ()
    )
    return filter(None, map(targets.records.annotation, dict.fromkeys(owners)))


def _breaks_a_splice_site(rules: Rules, results: Results) -> bool:
    if not any(annotation.has_introns for annotation in _annotations(results)):
        return False
    from nwsw.model.proteins.changes import breaks_a_splice_site

    return any(map(breaks_a_splice_site, results.alignments(rules)))


def _has_a_whole_circle(results: Results) -> bool:
    return any(
        10 * abs(query - circle) <= circle for query, circle in results.pairs.sizes() if circle
    )

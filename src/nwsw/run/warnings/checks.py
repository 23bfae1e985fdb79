"""The conditions under which the warnings hold, as one class for each row in `table.py`.

A chunk is a group of sequence pairs that are aligned as one job.
"""

import re
from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping

from nwsw.engine.aligner import start
from nwsw.model.genes import Annotation
from nwsw.model.path import Path
from nwsw.model.prepared import Pairs, PreparedBlock, PreparedSequence
from nwsw.model.results import Results
from nwsw.run.plan import Plan
from nwsw.scoring.alphabet import UNKNOWN_LETTERS, reverse_complement
from nwsw.scoring.scheme import Scoring

Finding = bool | Mapping[str, object]
"""False if a warning does not hold. Otherwise True, or the values of the fields in its text."""

_SCORES_ONLY = 0  # asks the engine to trace back no alignments
_MIN_UNKNOWN_RUN = 10  # consecutive unknown residues (N in DNA, X in protein)
_GAP_OF_TEN_OR_MORE = re.compile(r"\d\d[ID]")  # in a CIGAR string
# With low gap penalties, unrelated DNA of any length aligns at about 50% identity.
_MAX_UNRELATED_IDENTITY = 0.68
_MIN_UNRELATED_LENGTH = 40
_MAX_STRAND_CHECK_CELLS = 500_000_000  # A table of this size takes some tens of milliseconds.


class Check:
    """The test for one warning. A subclass overrides the stages of a run that it looks at.

    Each run makes a new instance, which may therefore collect facts to report `at_end`.
    """

    needs_sample = False  # whether `in_sample` is overridden, since a sample means reading ahead

    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        self.scoring = plan.rules.scoring

    def in_sample(self, sample: Pairs) -> Finding:
        """Examine the sample: the sequences of a run that aligns only one pair of records.

        Larger runs have no sample, so slow tests belong here.
        """
        return False

    def in_pairs(self, pairs: Pairs) -> Finding:
        """Examine each chunk of pairs, before it is aligned and filtered."""
        return False

    def in_results(self, results: Results) -> Finding:
        """Examine each chunk of results that passed the filters."""
        return False

    def at_end(self) -> Finding:
        """Decide after the last result."""
        return False


class PairCheck(Check, ABC):
    """A check that can also judge a lone alignment, so that `nwsw.align` need not start a batch."""

    @staticmethod
    @abstractmethod
    def in_alignment(query: str, target: str, path: Path, scoring: Scoring) -> bool: ...


class TargetIsCircular(Check):
    """The input file declares a target to be circular."""

    needs_sample = True

    def in_sample(self, sample: Pairs) -> Finding:
        source = self.plan.pairing.target or self.plan.pairing.query
        for index in dict.fromkeys(sample.target_index):
            name = sample.targets[index].name
            if source.is_circular(name):
                return {"target": name}
        return False


class OtherStrandIsBetter(Check):
    """The reverse complement of a query scores higher than chance would explain."""

    needs_sample = True

    def in_sample(self, sample: Pairs) -> Finding:
        if self.plan.transforms.candidates > 1:  # Both strands are aligned already.
            return False
        for index in range(len(sample)):
            if finding := self._compare_strands(*sample[index]):
                return finding
        return False

    def _compare_strands(self, query: PreparedSequence, target: PreparedSequence) -> Finding:
        scoring = self.scoring
        if query.size * target.size > _MAX_STRAND_CHECK_CELLS:
            return False
        other_strand = query._replace(sequence=reverse_complement(query.sequence))
        if not all(map(scoring.can_score, set(other_strand.sequence))):
            return False
        pairs = Pairs(
            PreparedBlock.of([query, other_strand]),
            PreparedBlock.of([target]),
            query_index=[0, 1],
            target_index=[0, 0],
            query_number=[0, 0],
        )
        wait_for_scores = start(self.plan.engine, pairs, _SCORES_ONLY)
        score, other_score = wait_for_scores(lambda fraction_done: None).scores
        # By chance alone, the strands' scores differ by a few mismatches, plus a share of the
        # score (local) or about as many mismatches as the square root of the length (global).
        mismatch_penalty = scoring.pair_score("A", "A") - scoring.pair_score("A", "C")
        if scoring.local:
            chance_margin = 4 * mismatch_penalty + score / 2
        else:
            chance_margin = (3 + min(query.size, target.size) ** 0.5) * mismatch_penalty
        if other_score - score >= chance_margin > 0:
            return {
                "score": scoring.format_score(score),
                "other_score": scoring.format_score(other_score),
            }
        return False


class UnknownRunInGap(PairCheck):
    """A run of N (or of X, in a protein) is aligned to a gap."""

    def in_results(self, results: Results) -> Finding:
        pairs, alphabet = results.pairs, self.scoring.alphabet
        blocks = pairs.queries, pairs.targets
        if not any(_has_unknown_run(block.joined, alphabet) for block in blocks):
            return False
        return any(
            _has_unknown_run_in_gap(
                path,
                alphabet,
                pairs.queries.joined,
                pairs.targets.joined,
                query_offset=pairs.queries.bounds[pairs.query_index[row]],
                target_offset=pairs.targets.bounds[pairs.target_index[row]],
            )
            for row, path in enumerate(results.paths)
            if path.gaps >= _MIN_UNKNOWN_RUN
        )

    @staticmethod
    def in_alignment(query: str, target: str, path: Path, scoring: Scoring) -> bool:
        return (
            path.gaps >= _MIN_UNKNOWN_RUN
            and _has_unknown_run(query + target, scoring.alphabet)
            and _has_unknown_run_in_gap(path, scoring.alphabet, query, target)
        )


def _has_unknown_run(sequence: str, alphabet: str) -> bool:
    # A search for one character is many times faster than for ten, and usually finds none.
    return any(
        unknown in sequence and unknown * _MIN_UNKNOWN_RUN in sequence
        for unknown in UNKNOWN_LETTERS[alphabet]
    )


def _has_unknown_run_in_gap(
    path: Path,
    alphabet: str,
    query: str,
    target: str,
    query_offset: int = 0,
    target_offset: int = 0,
) -> bool:
    """Look into each gap of `path`. The offsets say where its sequences start in the strings."""
    if not _GAP_OF_TEN_OR_MORE.search(path.cigar):
        return False
    for length, operation, query_position, target_position in path.runs():
        if operation == "I":
            sequence, gap_start = query, query_offset + query_position
        elif operation == "D":
            sequence, gap_start = target, target_offset + target_position
        else:
            continue
        if _has_unknown_run(sequence[gap_start : gap_start + length], alphabet):
            return True
    return False


class LooksUnrelated(PairCheck):
    """An alignment is long, but has the low identity that random DNA reaches."""

    def in_results(self, results: Results) -> Finding:
        return any(map(_has_chance_identity, results.paths))

    @staticmethod
    def in_alignment(query: str, target: str, path: Path, scoring: Scoring) -> bool:
        return _has_chance_identity(path)


def _has_chance_identity(path: Path) -> bool:
    columns = path.length - path.missing
    return path.identities < _MAX_UNRELATED_IDENTITY * columns and columns >= _MIN_UNRELATED_LENGTH


class QueryIsWholeCircle(Check):
    """A query's length is within a tenth of the circular target's."""

    def in_results(self, results: Results) -> Finding:
        return any(
            10 * abs(query_length - circle_length) <= circle_length
            for query_length, circle_length in results.pairs.sizes()
            if circle_length
        )


class SpliceSiteChanged(Check):
    """A query differs from the target in a splice site of one of the target's genes."""

    def in_results(self, results: Results) -> Finding:
        if not any(annotation.has_introns for annotation in _target_annotations(results)):
            return False
        from nwsw.model.proteins.changes import breaks_a_splice_site

        return any(map(breaks_a_splice_site, results.alignments(self.plan.rules)))


class TargetHasNoGene(Check):
    """A target is annotated, but has no usable coding sequence."""

    def in_results(self, results: Results) -> Finding:
        return any(annotation.genes == () for annotation in _target_annotations(results))


def _target_annotations(results: Results) -> Iterator[Annotation]:
    targets = results.pairs.targets
    if not targets.records.annotations:
        return
    for record_index in dict.fromkeys(targets.record_indices_of(results.pairs.target_index)):
        if annotation := targets.records.annotation(record_index):
            yield annotation

"""The conditions under which the warnings hold, as one class for each row in `table.py`.

More checks are in `strand.py`, `reading_frame.py`, `left_out.py` and `batches.py`.
A chunk is a group of sequence pairs that are aligned as one job.
"""

import re
from abc import ABC, abstractmethod
from bisect import bisect_right
from collections.abc import Iterator, Mapping
from itertools import islice, pairwise

from nwsw.engine import Engine
from nwsw.model.genes import Annotation
from nwsw.model.path import Path
from nwsw.model.prepared import Pairs, PreparedBlock
from nwsw.model.results import Results
from nwsw.run.plan import Plan
from nwsw.run.warnings.sampling import spread_order
from nwsw.scoring.alphabet import UNKNOWN_LETTERS
from nwsw.scoring.genetic_codes import STOP
from nwsw.scoring.scheme import Scoring

Finding = bool | Mapping[str, object]
"""False if a warning does not hold. Otherwise True, or the values of the fields in its text."""

_MIN_UNKNOWN_RUN = 10  # consecutive unknown residues (N in DNA, X in protein)
_GAP_OF_TEN_OR_MORE = re.compile(r"(\d\d+)[ID]")  # in a CIGAR string
# With low gap penalties, unrelated DNA of any length aligns at about 50% identity.
_MAX_UNRELATED_IDENTITY = 0.68
_MIN_UNRELATED_LENGTH = 40
_MAX_CHANCE_GAP = 20  # What a gap has beyond this length is taken for an intron or a real indel.
_MAX_CHANCE_MATCH_RUN = 15  # the mean length of the runs of identical bases; chance gives about 3
_TARGETS_SAMPLED = 24  # of each block of targets, for their topology
_MAX_PRIMER_LENGTH = 100  # with room for an adapter


class Check:
    """The test for one warning. A subclass overrides the stages of a run that it looks at.

    Each run makes a new instance, which may therefore collect facts to report `at_end`.
    """

    needs_annotation = False  # True if the check cannot hold for a target that is a bare sequence

    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        self.scoring = plan.rules.scoring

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
    def in_alignment(query: str, target: str, path: Path, engine: Engine) -> Finding: ...


class TargetIsCircular(Check):
    """The input declares a target to be circular."""

    needs_annotation = True
    _last_block: PreparedBlock | None = None

    def in_pairs(self, pairs: Pairs) -> Finding:
        targets = pairs.targets
        if not pairs or targets is self._last_block:
            return False
        self._last_block = targets
        source = self.plan.pairing.target or self.plan.pairing.query
        names = targets.records.names
        for index in islice(spread_order(len(names)), _TARGETS_SAMPLED):
            if names[index] in source.circular_names():
                return {"target": names[index]}
        return False


class PrimerIsDegenerate(PairCheck):
    """A query as short as a primer has IUPAC ambiguity codes, and is not a read."""

    _last_block: PreparedBlock | None = None

    def in_pairs(self, pairs: Pairs) -> Finding:
        if pairs.queries is self._last_block:
            return False
        self._last_block = pairs.queries
        records = pairs.queries.records
        if records.qualities or not _has_ambiguity_code(records.joined, self.scoring):
            return False
        return any(
            _has_ambiguity_code(records.joined[start:stop], self.scoring)
            for start, stop in pairwise(records.bounds)
            if stop - start <= _MAX_PRIMER_LENGTH
        )

    @staticmethod
    def in_alignment(query: str, target: str, path: Path, engine: Engine) -> bool:
        return (
            path.identities < len(query) <= _MAX_PRIMER_LENGTH
            and bool(query.lstrip("ACGT"))  # a quicker test, which most queries fail
            and _has_ambiguity_code(query, engine.scoring)
        )


def _has_ambiguity_code(sequence: str, scoring: Scoring) -> bool:
    # N is more often an unknown base, unless edits are counted, as in a search for primer sites.
    codes = "RYSWKMBDHVNI" if scoring.minimize and not scoring.missing else "RYSWKMBDHV"
    return any(code in sequence for code in codes)


class UnknownRunInGap(PairCheck):
    """A run of N (or of X, in a protein) is aligned to a gap."""

    def in_results(self, results: Results) -> Finding:
        pairs, alphabet = results.pairs, self.scoring.alphabet
        queries = _indices_with_unknown_run(pairs.queries, alphabet)
        targets = _indices_with_unknown_run(pairs.targets, alphabet)
        if not (queries or targets):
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
            and (pairs.query_index[row] in queries or pairs.target_index[row] in targets)
        )

    @staticmethod
    def in_alignment(query: str, target: str, path: Path, engine: Engine) -> bool:
        return (
            path.gaps >= _MIN_UNKNOWN_RUN
            and _has_unknown_run(query + target, engine.scoring.alphabet)
            and _has_unknown_run_in_gap(path, engine.scoring.alphabet, query, target)
        )


def _indices_with_unknown_run(block: PreparedBlock, alphabet: str) -> set[int]:
    """Return the index of each sequence in which a run of N or X begins."""
    indices = set()
    for unknown in UNKNOWN_LETTERS[alphabet]:
        run = unknown * _MIN_UNKNOWN_RUN
        position = block.joined.find(unknown)  # One character is found many times faster than ten.
        while position >= 0 and (position := block.joined.find(run, position)) >= 0:
            index = bisect_right(block.bounds, position) - 1
            indices.add(index)
            position = block.bounds[index + 1]
    return indices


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
    def in_alignment(query: str, target: str, path: Path, engine: Engine) -> bool:
        return _has_chance_identity(path)


def _has_chance_identity(path: Path) -> bool:
    columns = path.length - path.missing
    if path.identities >= _MAX_UNRELATED_IDENTITY * columns or columns < _MIN_UNRELATED_LENGTH:
        return False
    if path.identities < _MAX_UNRELATED_IDENTITY * (columns - path.gaps):
        return True
    # An mRNA and its gene have a low identity too, but only because of a few long gaps.
    if path.identities >= _MAX_CHANCE_MATCH_RUN * path.cigar.count("="):
        return False
    gap_lengths = map(int, _GAP_OF_TEN_OR_MORE.findall(path.cigar))
    columns -= sum(max(length - _MAX_CHANCE_GAP, 0) for length in gap_lengths)
    return path.identities < _MAX_UNRELATED_IDENTITY * columns


class QueryGoesRoundAgain(Check):
    """An alignment covers more than one turn of a circular target."""

    def in_results(self, results: Results) -> Finding:
        pairs = results.pairs
        circle_lengths = {index: pairs.targets.size(index) for index in set(pairs.target_index)}
        if results.paths:
            spans = [path.target_to - path.target_from for path in results.paths]
        elif self.scoring.local:
            return False
        else:  # With scores alone, a query's length must tell. Insertions may explain a tenth.
            spans = [pairs.queries.length(index) * 10 // 11 for index in pairs.query_index]
        for row, (span, target) in enumerate(zip(spans, pairs.target_index, strict=True)):
            if span > circle_lengths[target] > 0:
                return {"query": pairs[row][0].name}
        return False


class QueryIsWholeCircle(Check):
    """A query's length is within a tenth of the circular target's."""

    def in_results(self, results: Results) -> Finding:
        return any(
            10 * abs(query_length - circle_length) <= circle_length
            for query_length, circle_length in results.pairs.sizes()
            if circle_length
        )


class StopsOnBothSides(Check):
    """Both translations have a stop codon inside the alignment, before their last residue."""

    def in_results(self, results: Results) -> Finding:
        if not results.paths and (self.scoring.local or any(self.scoring.free_ends)):
            return False  # A score does not say which parts are aligned.
        for alignment in results.alignments(self.plan.rules):
            query, target = alignment.query.sequence, alignment.target.sequence
            if results.paths:
                path = alignment.path
                query = query[path.query_from : path.query_to]
                target = target[path.target_from : path.target_to]
            if STOP in query[:-1] and STOP in target[:-1]:
                return {"query": alignment.query.name, "target": alignment.target.name}
        return False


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

"""The check that a query aligns far better as its reverse complement.

Aligning every other strand would double the run time. So a sample of the pairs is screened with a
few k-mers of the shorter sequence, and only a pair that the screen points to is aligned again.
"""

from nwsw.engine import Engine
from nwsw.engine.aligner import start
from nwsw.model.path import Path
from nwsw.model.prepared import Pairs, PreparedBlock, PreparedSequence
from nwsw.run.plan import Plan
from nwsw.run.warnings.checks import Finding, PairCheck
from nwsw.run.warnings.sampling import spread_order
from nwsw.scoring.alphabet import reverse_complement
from nwsw.scoring.scheme import Scoring

_SCORES_ONLY = 0  # asks the engine to trace back no alignments
# Both strands of a pair are aligned only if its table has at most this many cells.
_MAX_CELLS = 4_000_000  # about a millisecond
_MAX_SLOW_CELLS = 10_000  # where Python does the work, or every rotation is tried
_MAX_CELLS_IN_A_VIEW = 500_000_000  # for a lone pair that a person reads: some tens of milliseconds

_MAX_KMERS, _MIN_KMERS = 16, 4  # for one pair; fewer are sought in a long sequence
_MAX_SEARCH_PER_PAIR = 16_000_000  # bases
_ENOUGH_KMERS = 4  # This many on the other strand alone are proof without an alignment.
_MIN_SCREENED_LENGTH = 16

# The sample's work is counted in bases searched for a k-mer, at about a nanosecond each.
_FIRST_ALLOWANCE = 1_500_000
_KMER_OVERHEAD = 2_000  # the Python around one search
_CELLS_PER_BASE_SEARCHED = 4
_ALIGNMENT_OVERHEAD = 200_000
_QUERY_BASES_PER_BASE_SEARCHED = 2  # What is aligned adds to the allowance at this rate.

# `nwsw.align` screens only an alignment that leaves a third of the shorter sequence unmatched.
_MAX_SUSPECT_IDENTITY = 0.67
_MIN_SCREENED_CELLS = 6_400  # A smaller alignment is too quick to pay for a search.
_MIDDLE_K = 10  # the length of the one k-mer that it seeks, from the middle of the shorter sequence
_COMPLEMENT = bytes.maketrans(b"ACGTU", b"TGCAA")


class OtherStrandIsBetter(PairCheck):
    """The reverse complement of a query scores higher than chance would explain."""

    def __init__(self, plan: Plan) -> None:
        super().__init__(plan)
        self._allowance = _FIRST_ALLOWANCE
        self._pair_count = 0

    def in_pairs(self, pairs: Pairs) -> Finding:
        if not pairs:
            return False
        self._pair_count += len(pairs)
        if self._pair_count == 1:  # Chunks are large, so this run has no other pair.
            query, target = pairs[0]
            is_view = self.plan.requirements.human_readable
            if self._can_align(query, target, _MAX_CELLS_IN_A_VIEW if is_view else _MAX_CELLS):
                return self._align_both_strands(query, target)
        self._add_allowance(pairs)
        for index in spread_order(len(pairs)):
            if self._allowance <= 0:
                break
            if finding := self._screen(pairs, index):
                return finding
        return False

    def _add_allowance(self, pairs: Pairs) -> None:
        """Allow work in proportion to the run's own, so that every chunk can be sampled."""
        blocks = pairs.queries, pairs.targets
        mean_length = min(len(block.joined) // len(block) for block in blocks)
        self._allowance += len(pairs) * mean_length // _QUERY_BASES_PER_BASE_SEARCHED
        if self._pair_count == len(pairs):  # Reading a genome takes as long as many searches of it.
            self._allowance += 2 * pairs.targets.size(pairs.target_index[0])

    def _screen(self, pairs: Pairs, index: int) -> Finding:
        sequences = pairs.sequences(index)
        kmer_count, bases_searched = _count_other_strand_kmers(*sequences)
        self._allowance -= bases_searched
        if not kmer_count:
            return False
        query, target = pairs[index]
        if self._can_align(query, target, _MAX_CELLS):
            cells = query.size * target.size
            self._allowance -= _ALIGNMENT_OVERHEAD + cells // _CELLS_PER_BASE_SEARCHED
            return self._align_both_strands(query, target)
        evidence = "it shares far more k-mers with the target"
        return kmer_count >= _ENOUGH_KMERS and self._finding(query, evidence)

    def _can_align(self, query: PreparedSequence, target: PreparedSequence, max_cells: int) -> bool:
        is_slow = self.scoring.rotate or self.plan.engine.is_in_python(_SCORES_ONLY)
        return query.size * target.size <= (_MAX_SLOW_CELLS if is_slow else max_cells)

    def _align_both_strands(self, query: PreparedSequence, target: PreparedSequence) -> Finding:
        other_strand = query._replace(sequence=reverse_complement(query.sequence))
        if not all(map(self.scoring.can_score, set(other_strand.sequence))):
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
        evidence = _compare_scores(score, other_score, min(query.size, target.size), self.scoring)
        return bool(evidence) and self._finding(query, evidence)

    def _finding(self, query: PreparedSequence, evidence: str) -> Finding:
        if self._pair_count == 1:
            return {"whose": "the query's", "evidence": evidence}
        return {"whose": "at least one query's", "evidence": f"{query.name}: {evidence}"}

    @staticmethod
    def in_alignment(query: str, target: str, path: Path, engine: Engine) -> Finding:
        if len(query) * len(target) < _MIN_SCREENED_CELLS:
            return False
        shorter, longer = (query, target) if len(query) < len(target) else (target, query)
        length = len(shorter)
        if path.identities > _MAX_SUSPECT_IDENTITY * length or length < _MIN_SCREENED_LENGTH:
            return False
        # One k-mer is all that this path has time for. Bytes are complemented faster than a str.
        middle = length // 2
        kmer = shorter[middle + _MIDDLE_K // 2 : middle - _MIDDLE_K // 2 : -1]
        if kmer.encode().translate(_COMPLEMENT).decode() not in longer:
            return False
        given = engine.align_small(query, target)
        other_strand = reverse_complement(query)
        if not (given and all(map(engine.scoring.can_score, set(other_strand)))):
            return False
        other = engine.align_small(other_strand, target)
        evidence = _compare_scores(given[0], other[0], length, engine.scoring) if other else ""
        return bool(evidence) and {"whose": "the query's", "evidence": evidence}


def _compare_scores(score: int, other_score: int, shorter_length: int, scoring: Scoring) -> str:
    """Return the two strands' scores as text, or "" if chance explains the other strand's lead."""
    # By chance alone, the strands' scores differ by a few mismatches, plus a share of the
    # score (local) or about as many mismatches as the square root of the length (global).
    mismatch_penalty = scoring.pair_score("A", "A") - scoring.pair_score("A", "C")
    if scoring.local:
        chance_margin = 4 * mismatch_penalty + score / 2
    else:
        chance_margin = (3 + shorter_length**0.5) * mismatch_penalty
    if other_score - score >= chance_margin > 0:
        return f"{scoring.format_score(other_score)} against {scoring.format_score(score)}"
    return ""


def _kmer_length(searched_length: int) -> int:
    """Return a length at which about one random k-mer in a thousand occurs by chance."""
    return searched_length.bit_length() // 2 + 5


def _count_other_strand_kmers(query: str, target: str) -> tuple[int, int]:
    """Return how many more sampled k-mers the other strand shares, and the bases searched.

    The count is 0 as soon as the strand as given leads, so a right strand costs little.
    """
    shorter, longer = sorted((query, target), key=len)
    k = _kmer_length(len(longer))
    if len(shorter) < max(k, _MIN_SCREENED_LENGTH):
        return 0, _KMER_OVERHEAD
    affordable = max(_MAX_SEARCH_PER_PAIR // len(longer), _MIN_KMERS)
    sample_size = min(len(shorter) // k, affordable, _MAX_KMERS)
    spacing = len(shorter) // sample_size
    count, bases_searched = 0, _KMER_OVERHEAD
    for number in spread_order(sample_size):
        # Starting in the middle avoids adapters and the poor ends of reads.
        kmer_start = (number + sample_size // 2) % sample_size * spacing
        kmer = shorter[kmer_start : kmer_start + k]
        if "N" in kmer:
            continue
        position = longer.find(kmer)
        bases_searched += _KMER_OVERHEAD + (len(longer) if position < 0 else position)
        if position >= 0:
            count -= 1
        else:
            count += reverse_complement(kmer) in longer
            bases_searched += len(longer)
        if count < 0:
            return 0, bases_searched
    return count, bases_searched

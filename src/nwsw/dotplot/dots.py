"""Find the runs that a dot plot shows.

A run is a maximal exact match between query and target, drawn as a diagonal line. The word size
(--word) is the k-mer length, and so the minimum length of a run.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import islice
from math import ceil, log
from random import Random
from typing import NamedTuple

from nwsw.errors import InputError
from nwsw.model.prepared import PreparedSequence
from nwsw.scoring.alphabet import reverse_complement

MAX_RUNS = 500_000
SHORT_SEQUENCE_LENGTH = 100  # Up to this length, every single matching residue is plotted.
_EXPECTED_RANDOM_RUNS = 20
_SAMPLE_SIZE = 5000  # target positions sampled to estimate the number of runs
_MIN_LENGTH_TO_ESTIMATE = 20 * _SAMPLE_SIZE  # of the two sequences together
_MAX_DOTS = 2_000_000_000
_MAX_KMER_INDEX_CHARACTERS = 400_000_000
_TOO_REPETITIVE = (
    "the sequences are so repetitive that their dot plot would be solid; plot a shorter region"
)


class MatchRun(NamedTuple):
    """An exact match that begins at the 0-based positions `query` and `target`.

    On the minus strand, the query position decreases along the run.
    """

    query: int
    target: int
    length: int
    minus: bool

    def cell(self, step: int) -> tuple[int, int]:
        """Return the query and target positions `step` residues from the run's start."""
        return self.query + (-step if self.minus else step), self.target + step


class Plot(NamedTuple):
    """Two sequences and their runs of at least `word` matches."""

    query: PreparedSequence
    target: PreparedSequence
    word: int
    strand: str
    runs: list[MatchRun]


def find_runs(query: str, target: str, word: int | None, strand: str) -> tuple[int, list[MatchRun]]:
    """Return the word size and the sorted runs of at least that length.

    If `word` is None, a size is chosen, and doubled until there are at most MAX_RUNS runs.
    """
    word_size = word or default_word_size(query, target)
    queries = []
    if strand != "minus":
        queries.append(query)
    if strand != "plus":
        queries.append(reverse_complement(query))
    while True:
        # Estimate first: in a repeat, it can take minutes of listing runs to reach the limit.
        estimate = sum(_estimated_runs(sequence, target, word_size) for sequence in queries)
        if estimate <= 2 * MAX_RUNS:  # The factor of 2 allows for sampling error.
            all_runs = _limit_dots(_runs_on_strands(query, target, word_size, strand))
            runs = list(islice(all_runs, MAX_RUNS + 1))
            if len(runs) <= MAX_RUNS:
                return word_size, sorted(runs)
        if word:
            raise InputError(
                f"--word {word} gives more than {MAX_RUNS:,} runs; "
                "use a larger word, or none to have one chosen"
            )
        word_size *= 2
        if word_size * max(len(query), len(target)) > _MAX_KMER_INDEX_CHARACTERS:
            raise InputError(_TOO_REPETITIVE)


def _estimated_runs(a: str, b: str, word: int) -> float:
    """Estimate the number of runs from those that begin at a sample of positions in `b`.

    Return 0 for sequences so short that listing their runs is quick.
    """
    positions = range(1, len(b) - word + 1)
    if len(a) + len(b) < _MIN_LENGTH_TO_ESTIMATE or len(positions) < _SAMPLE_SIZE:
        return 0
    sample = Random(0).sample(positions, _SAMPLE_SIZE)
    kmers = Counter(b[j : j + word] for j in sample)
    extended_kmers = Counter(b[j - 1 : j + word] for j in sample)
    # A run begins where a k-mer is shared and the residue before it is not.
    run_starts = 0
    for i in range(len(a) - word + 1):
        if occurrences := kmers.get(a[i : i + word]):
            run_starts += occurrences - (extended_kmers[a[i - 1 : i + word]] if i else 0)
    return run_starts * len(positions) / _SAMPLE_SIZE


def _limit_dots(runs: Iterator[MatchRun]) -> Iterator[MatchRun]:
    dots = 0
    for run in runs:
        dots += run.length
        if dots > _MAX_DOTS:
            raise InputError(_TOO_REPETITIVE)
        yield run


def default_word_size(query: str, target: str) -> int:
    """Return the smallest word size at which only a few runs are expected by chance."""
    cells = len(query) * len(target)
    if max(len(query), len(target)) <= SHORT_SEQUENCE_LENGTH or not cells:
        return 1
    target_counts = Counter(target)
    match_probability = (
        sum(count * target_counts[residue] for residue, count in Counter(query).items()) / cells
    )
    # Bound the probability, since at 0 or 1 the formula below is undefined.
    match_probability = min(max(match_probability, 0.01), 0.5)
    return max(ceil(log(_EXPECTED_RANDOM_RUNS / cells) / log(match_probability)), 1)


def _runs_on_strands(query: str, target: str, word: int, strand: str) -> Iterator[MatchRun]:
    if strand != "minus":
        yield from (
            MatchRun(i, j, length, minus=False)
            for i, j, length in _maximal_matches(query, target, word)
        )
    if strand != "plus":
        for i, j, length in _maximal_matches(reverse_complement(query), target, word):
            yield MatchRun(len(query) - 1 - i, j, length, minus=True)


def _maximal_matches(a: str, b: str, word: int) -> Iterator[tuple[int, int, int]]:
    """Yield the start in `a`, the start in `b` and the length of each run."""
    if len(a) > len(b):  # Index the shorter one.
        yield from ((i, j, length) for j, i, length in _maximal_matches(b, a, word))
        return
    # Indexing each k-mer by the residue before it finds the start of a run without visiting its
    # other cells, which in a repeat would be nearly every cell of the plot.
    kmer_index: defaultdict[str, dict[str, list[int]]] = defaultdict(dict)
    for i in range(len(a) - word + 1):
        kmer_index[a[i : i + word]].setdefault(a[i - 1 : i], []).append(i)
    for j in range(len(b) - word + 1):
        if positions_by_preceding := kmer_index.get(b[j : j + word]):
            for preceding_residue, positions in positions_by_preceding.items():
                if not preceding_residue or preceding_residue != b[j - 1 : j]:
                    yield from ((i, j, _extend_match(a, i, b, j, word)) for i in positions)


def _extend_match(a: str, i: int, b: str, j: int, length: int) -> int:
    """Return the full length of the match at a[i] and b[j], given that `length` residues match."""
    # Compare slices that double in length after a match, and halve after a mismatch.
    step = 1
    while step:
        extension = a[i + length : i + length + step]
        if len(extension) == step and b.startswith(extension, j + length):
            length, step = length + step, step * 2
        else:
            step //= 2
    return length

"""The runs of matching letters that a dot plot shows."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import islice
from math import ceil, log
from random import Random
from typing import NamedTuple

from nwsw.errors import InputError
from nwsw.model.prepared import PreparedSequence
from nwsw.scoring.alphabet import reverse_complement

MOST_RUNS = 500_000
SHORT = 100  # letters; up to here every match is worth seeing
_CHANCE_RUNS = 20
_SAMPLE = 5000
_MOST_DOTS = 2_000_000_000
_MOST_LETTERS_IN_WORDS = 400_000_000
_TOO_REPETITIVE = (
    "the sequences are so repetitive that their dot plot would be solid; plot a shorter piece"
)


class MatchRun(NamedTuple):
    """Begins at these 0-based positions. On the minus strand it goes up the query."""

    query: int
    target: int
    length: int
    minus: bool

    def cell(self, step: int) -> tuple[int, int]:
        return self.query + (-step if self.minus else step), self.target + step


class Plot(NamedTuple):
    query: PreparedSequence
    target: PreparedSequence
    word: int
    strand: str
    runs: list[MatchRun]


def find_runs(query: str, target: str, word: int | None, strand: str) -> tuple[int, list[MatchRun]]:
    """The word size and its runs. Left to choose, it doubles the word until they are few enough."""
    size = word or suitable_word(query, target)
    queries = {"plus": [query], "minus": [reverse_complement(query)]}.get(strand)
    queries = queries or [query, reverse_complement(query)]
    while True:
        # An estimate spares listing the runs of a repeat, which can take minutes to give up on.
        if sum(_estimated_runs(letters, target, size) for letters in queries) <= 2 * MOST_RUNS:
            runs = list(
                islice(_within_reason(_stranded_runs(query, target, size, strand)), MOST_RUNS + 1)
            )
            if len(runs) <= MOST_RUNS:
                return size, sorted(runs)
        if word:
            raise InputError(
                f"--word {word} gives more than {MOST_RUNS:,} runs; "
                "use a larger word, or none to have one chosen"
            )
        size *= 2
        if size * max(len(query), len(target)) > _MOST_LETTERS_IN_WORDS:
            raise InputError(_TOO_REPETITIVE)


def _estimated_runs(a: str, b: str, word: int) -> float:
    """By how many begin at a sample of the places in b. None, where listing them is quick."""
    places = range(1, len(b) - word + 1)
    if len(a) + len(b) < 20 * _SAMPLE or len(places) < _SAMPLE:
        return 0
    sample = Random(0).sample(places, _SAMPLE)
    words, longer = (Counter(b[j - back : j + word] for j in sample) for back in (0, 1))
    # A run begins where a word is shared and the letter before it is not.
    begun = 0
    for i in range(len(a) - word + 1):
        if shared := words.get(a[i : i + word]):
            begun += shared - (longer[a[i - 1 : i + word]] if i else 0)
    return begun * len(places) / _SAMPLE


def _within_reason(runs: Iterator[MatchRun]) -> Iterator[MatchRun]:
    dots = 0
    for run in runs:
        dots += run.length
        if dots > _MOST_DOTS:
            raise InputError(_TOO_REPETITIVE)
        yield run


def suitable_word(query: str, target: str) -> int:
    """The shortest word that leaves only a few runs to chance."""
    cells = len(query) * len(target)
    if max(len(query), len(target)) <= SHORT or not cells:
        return 1
    in_target = Counter(target)
    chance = sum(count * in_target[letter] for letter, count in Counter(query).items()) / cells
    return max(ceil(log(_CHANCE_RUNS / cells) / log(min(max(chance, 0.01), 0.5))), 1)


def _stranded_runs(query: str, target: str, word: int, strand: str) -> Iterator[MatchRun]:
    if strand != "minus":
        yield from (MatchRun(i, j, length, False) for i, j, length in _runs(query, target, word))
    if strand != "plus":
        for i, j, length in _runs(reverse_complement(query), target, word):
            yield MatchRun(len(query) - 1 - i, j, length, True)


def _runs(a: str, b: str, word: int) -> Iterator[tuple[int, int, int]]:
    if len(a) > len(b):  # Index the shorter one.
        yield from ((i, j, length) for j, i, length in _runs(b, a, word))
        return
    # Filing words by the letter before them finds where runs begin without visiting their
    # insides, which in a repeat would be nearly every cell.
    starts: defaultdict[str, dict[str, list[int]]] = defaultdict(dict)
    for i in range(len(a) - word + 1):
        starts[a[i : i + word]].setdefault(a[i - 1 : i], []).append(i)
    for j in range(len(b) - word + 1):
        if found := starts.get(b[j : j + word]):
            for before, places in found.items():
                if not before or before != b[j - 1 : j]:
                    yield from ((i, j, _shared_length(a, i, b, j, word)) for i in places)


def _shared_length(a: str, i: int, b: str, j: int, length: int) -> int:
    step = 1
    while step:
        piece = a[i + length : i + length + step]
        if len(piece) == step and b.startswith(piece, j + length):
            length, step = length + step, step * 2
        else:
            step //= 2
    return length

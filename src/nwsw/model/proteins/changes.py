"""The changes to each gene's protein, as S:D614G, S:L10=, S:69_70del, S:214_215insEPE, S:K31fs."""

from collections import deque
from collections.abc import Iterator
from itertools import takewhile
from typing import NamedTuple

from nwsw.errors import NoColumnError
from nwsw.model.aligned_pair import AlignedPair
from nwsw.model.coordinates import CODON
from nwsw.model.genes import Gene
from nwsw.model.proteins.coding import SPLICING, Coding
from nwsw.model.proteins.laps import NO_CAUSE, UNKNOWN, Edit, genes_in_reach, laps_of
from nwsw.scoring.genetic_codes import STOP, UNCERTAIN

_CODONS_TO_RECOVER = 5  # in which a second gap may restore the frame


class Change(NamedTuple):
    text: str
    causes: tuple[int, ...]  # numbers among the differences


def protein_changes(found: AlignedPair) -> list[Change]:
    if found.scoring.alphabet != "dna":
        raise NoColumnError("protein_changes is for DNA against DNA")
    changes: dict[str, Change] = {}
    for gene, coding, nearby in _codings(found):
        for text, edits in _changes(coding, deque(coding.edits(nearby))):
            causes = dict.fromkeys(edit.cause for edit in edits if edit.cause != NO_CAUSE)
            changes.setdefault(prefix_of(gene) + text, Change(prefix_of(gene) + text, (*causes,)))
    return list(changes.values())


def prefix_of(gene: Gene) -> str:
    return gene.name and f"{gene.name.replace(',', ';')}:"


def breaks_a_splice_site(found: AlignedPair) -> bool:
    edits = (
        (coding, coding.least_harmful(k)) for _, coding, nearby in _codings(found) for k in nearby
    )
    return any(edit.cause != NO_CAUSE and coding.harm(edit) == SPLICING for coding, edit in edits)


def _codings(found: AlignedPair) -> Iterator[tuple[Gene, Coding, list[int]]]:
    for lap in laps_of(found) if found.path.identities < found.path.length else ():
        for gene, nearby in genes_in_reach(found, lap):
            yield gene, Coding(gene, lap, found.rules.reporting.genetic_code), nearby


def _changes(coding: Coding, waiting: deque[Edit]) -> Iterator[tuple[str, list[Edit]]]:
    while waiting:
        window = _Window(coding, waiting)
        for _ in range(_CODONS_TO_RECOVER):
            if not (window.is_shifted and window.widen()):
                break
        while window.is_shifted:
            if residue := window.first_to_change():
                gaps = [
                    edit for edit in window.edits if len(edit.letters) != edit.stop - edit.start
                ]
                yield f"{residue}fs", gaps
                return
            if not window.widen():
                return
        for text in window.changes():
            yield text, window.edits
            if text.endswith(STOP):
                return


def _agreeing(one: str, other: str) -> int:
    return sum(takewhile(bool, map(str.__eq__, one, other)))


class _Window:
    """Whole codons of the target, and what the query has in their place."""

    def __init__(self, coding: Coding, waiting: deque[Edit]) -> None:
        self._coding, self._waiting = coding, waiting
        self._start = self._stop = waiting[0].start - waiting[0].start % CODON
        self._old = self._new = ""
        self._unchanged = 0  # bases, as far as they have been compared
        self.edits: list[Edit] = []
        self._reach(self._stop)

    @property
    def is_shifted(self) -> bool:
        return len(self._new) % CODON > 0

    def widen(self) -> bool:
        """By a codon, unless nothing more is known."""
        following = self._coding.bases(self._stop, min(self._stop + 1, self._coding.size))
        if not following or (following == UNKNOWN and not self._waiting):
            return False
        self._reach(self._stop + CODON)
        return True

    def _reach(self, stop: int) -> None:
        bases, waiting, done = self._coding.bases, self._waiting, self._stop
        while waiting and (waiting[0].start < stop or not self.edits):
            self.edits.append(edit := waiting.popleft())
            self._new += bases(done, edit.start) + edit.letters
            done, stop = edit.stop, max(stop, edit.stop + -edit.stop % CODON)
        self._new += bases(done, stop)
        self._old += bases(self._stop, stop)
        self._stop = stop

    def _residue(self, bases: str, at: int) -> str:
        codon = bases[at : at + CODON]
        is_lost = len(codon) < CODON and UNKNOWN not in codon
        return "" if is_lost else self._coding.residue(self._start + at, codon)

    def _number(self, residue: int) -> int:
        return self._start // CODON + residue + 1

    def first_to_change(self) -> str | None:
        """At the gene's end, a residue that is left without a whole codon has changed too."""
        end = len(self._old)
        if self._stop < self._coding.size:
            end = min(end, len(self._new) - len(self._new) % CODON)
        for at in range(self._unchanged, end, CODON):
            old, new = self._residue(self._old, at), self._residue(self._new, at)
            if old != new and UNKNOWN not in (old, new):
                return f"{old}{self._number(at // CODON)}"
        self._unchanged = end
        return None

    def changes(self) -> Iterator[str]:
        """In frame."""
        old, new = (
            "".join(self._residue(bases, at) for at in range(0, len(bases), CODON))
            for bases in (self._old, self._new)
        )
        is_even = len(old) == len(new)
        # A gap stands after the residues that agree at the left, and before those at the right.
        left = _agreeing(old, new)
        right = 0 if is_even else _agreeing(old[left:][::-1], new[left:][::-1])
        paired = min(len(old), len(new)) - right
        for k in range(paired):
            codon = slice(CODON * k, CODON * (k + 1))
            if UNKNOWN in (old[k], new[k]):
                continue
            if old[k] != new[k]:
                yield f"{old[k]}{self._number(k)}{new[k]}"
            elif is_even and self._old[codon] != self._new[codon]:
                yield f"{old[k]}{self._number(k)}="
        first, last = self._number(paired), self._number(len(old) - right - 1)
        is_past_the_stop = self._stop == self._coding.size and new[:paired].endswith(STOP)
        if len(old) > len(new):
            yield f"{first}del" if first == last else f"{first}_{last}del"
        elif len(old) < len(new) and not is_past_the_stop:
            letters, stop, _ = new[paired : len(new) - right].partition(STOP)
            yield f"{first - 1}_{first}ins{letters.replace(UNKNOWN, UNCERTAIN)}{stop}"

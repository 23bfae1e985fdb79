"""Rebuilding the query's coding sequence, and comparing its translation with the target's protein.

Where the two sequences have the same bases in the same frame, they have the same residues. So only
the regions that differ, here called blocks, are translated. A block begins with the codon of a
variant, and ends with the first codon after which the query is in the target's frame again. All
positions are 0-based indices into the target's coding sequence.
"""

from collections.abc import Iterator
from itertools import takewhile
from typing import NamedTuple

from nwsw.model.coordinates import CODON
from nwsw.model.proteins.coding_sequence import CodingSequence
from nwsw.model.proteins.consequences import Consequence
from nwsw.model.proteins.turns import UNKNOWN, Turn, Variant
from nwsw.scoring.genetic_codes import STOP, UNCERTAIN

# Indels this close to each other are often just how an aligner shows a few replaced codons. A stop
# codon between them is then a nonsense change, and no sign of a frameshift.
_CLOSE_INDELS = 6 * CODON


class ResidueChange(NamedTuple):
    """A change to the residues `first` to `last`, from 1, or an insertion between the two."""

    first: int
    last: int
    template: str  # the notation, with {0} and {1} for the two numbers
    consequence: Consequence


class QueryGene:
    """The query's copy of one gene of the target."""

    def __init__(self, cds: CodingSequence, turn: Turn, variants: list[Variant]) -> None:
        """`variants` are those of the turn that are coding, as `cds_variants` gives them."""
        self._cds, self._turn, self._variants = cds, turn, variants
        self._aligned = cds.cds_slices(turn.aligned)

    def changes(self) -> Iterator[tuple[ResidueChange, list[Variant]]]:
        """Yield each change with the variants that cause it, up to a new stop or a frameshift."""
        cds, first = self._cds, 0
        while first < len(self._variants):
            start, target, query, variants = self._block_from(first)
            stop = start + len(target)
            first += len(variants)
            if len(query) % CODON:
                if change := self._frameshift(start, stop, query, next_variant=first):
                    yield change, [variant for variant in variants if variant.length_change]
                return
            if stop == cds.length and len(query) < len(target):
                # After a deletion, the next codon of the query may serve as its stop.
                following = cds.query_codon_after_stop(self._turn)
                if self._translate(following, stop) == STOP:
                    query += following
            for change in _in_frame_changes(cds, start, target, query):
                yield change, variants
                if change.template.endswith(STOP):
                    return

    def _block_from(self, first: int) -> tuple[int, str, str, list[Variant]]:
        """Return the start, target bases, query bases and variants of the next block.

        The query bases are not whole codons if the frame is not restored before a stop codon, the
        gene's end or the end of the alignment.
        """
        variants, index = self._variants, first
        start = stop = copied = variants[first].start // CODON * CODON
        query, without_stop = "", 0  # how much of `query` is known to have no stop codon
        while index < len(variants):
            variant = variants[index]
            # The two halves of an insertion have one position, and stay together.
            is_in_later_codon = (
                index > first and variant.start >= stop and variant.stop > variants[index - 1].start
            )
            if is_in_later_codon and (len(query) - copied) % CODON == 0:
                break
            unchanged = self._target_bases(copied, variant.start)
            if is_in_later_codon and variant.start >= start + _CLOSE_INDELS:
                residues = self._translate(query[without_stop:] + unchanged, start + without_stop)
                if UNKNOWN in unchanged or STOP in residues:
                    break
                without_stop += CODON * len(residues)
            query += unchanged + variant.bases
            copied, index = variant.stop, index + 1
            stop = copied + -copied % CODON
        target = self._target_bases(start, stop)
        return start, target, query + target[copied - start :], variants[first:index]

    def _frameshift(
        self, start: int, stop: int, query: str, next_variant: int
    ) -> ResidueChange | None:
        """Name a block's frameshift by the first residue that it is known to change, if any."""
        cds = self._cds
        if next_variant < len(self._variants):
            query += self._target_bases(stop, self._variants[next_variant].start)
        else:
            query += self._target_bases(stop, cds.length)
        for position in range(start, cds.length, CODON):
            old = cds.translate(self._target_bases(position, position + CODON), position)
            if old == UNKNOWN and position > start:
                break
            codon = query[position - start : position - start + CODON]
            if len(codon) < CODON and next_variant == len(self._variants):
                codon = (codon + cds.query_codon_after_stop(self._turn))[:CODON]
            # A residue that is left without a whole codon has changed too.
            new = UNKNOWN if UNKNOWN in codon else self._translate(codon, position)
            if old != new and UNKNOWN not in (old, new):
                number = position // CODON + 1
                consequence = _lost_end(cds, number, old) or Consequence.FRAMESHIFT
                return ResidueChange(number, number, old + "{0}fs", consequence)
        return None

    def _target_bases(self, start: int, stop: int) -> str:
        """Return the target's bases, with UNKNOWN for each one outside the alignment."""
        bases, masked = self._cds.bases, ""
        for low, high in self._aligned:
            if low <= start and stop <= high:
                return bases[start:stop]
            if low < stop and start < high:
                masked = masked.ljust(low - start, UNKNOWN)
                masked += bases[max(low, start) : min(high, stop)]
        return masked.ljust(stop - start, UNKNOWN)

    def _translate(self, bases: str, start: int) -> str:
        return _translate(self._cds, bases, start)


def _translate(cds: CodingSequence, bases: str, start: int) -> str:
    if len(bases) == CODON:
        return cds.translate(bases, start)
    offsets = range(0, len(bases) - CODON + 1, CODON)
    return "".join([cds.translate(bases[k : k + CODON], start + k) for k in offsets])


def _in_frame_changes(
    cds: CodingSequence, start: int, target: str, query: str
) -> Iterator[ResidueChange]:
    """Compare the translations of a block, which is whole codons in both sequences."""
    old, new = _translate(cds, target, start), _translate(cds, query, start)
    has_indel = len(old) != len(new)
    # The indel is placed after the common prefix and any substitutions, before the common suffix.
    suffix = 0
    if has_indel:
        prefix = _common_prefix_length(old, new)
        # Codons after the indel keep their place from the block's end, and so their exceptions.
        new_from_end = _translate(cds, query, start + len(target) - len(query))
        suffix = _common_prefix_length(old[prefix:][::-1], new_from_end[prefix:][::-1])
    paired, before = min(len(old), len(new)) - suffix, start // CODON
    for k in range(paired):
        number, codon = before + k + 1, slice(CODON * k, CODON * (k + 1))
        if UNKNOWN in (old[k], new[k]):
            continue
        if old[k] != new[k]:
            usual = Consequence.STOP_GAINED if new[k] == STOP else Consequence.MISSENSE
            consequence = _lost_end(cds, number, old[k]) or usual
            yield ResidueChange(number, number, old[k] + "{0}" + new[k], consequence)
        elif not has_indel and target[codon] != query[codon]:
            yield ResidueChange(number, number, old[k] + "{0}=", Consequence.SYNONYMOUS)
    if len(old) > len(new):
        yield _deletion(cds, before + paired + 1, before + len(old) - suffix)
    elif has_indel and not (start + len(target) == cds.length and new[:paired].endswith(STOP)):
        inserted, stop, _ = new[paired : len(new) - suffix].partition(STOP)
        template = "{0}_{1}ins" + inserted.replace(UNKNOWN, UNCERTAIN) + stop
        consequence = Consequence.STOP_GAINED if stop else Consequence.IN_FRAME_INDEL
        yield ResidueChange(before + paired, before + paired + 1, template, consequence)


def _deletion(cds: CodingSequence, first: int, last: int) -> ResidueChange:
    """Spell a deletion by its numbers, with the residue only for the start and the stop."""
    start = "M" if first == 1 and cds.has_start else ""
    stop = STOP if last * CODON == cds.length and cds.has_stop else ""
    template = start + stop + "{0}del" if first == last else start + "{0}_" + stop + "{1}del"
    consequence = _lost_end(cds, first, start) or _lost_end(cds, last, stop)
    return ResidueChange(first, last, template, consequence or Consequence.IN_FRAME_INDEL)


def _lost_end(cds: CodingSequence, number: int, residue: str) -> Consequence | None:
    """Return the consequence of losing a residue, if it is the gene's start or a stop."""
    if number == 1 and cds.has_start:
        return Consequence.START_LOST
    return Consequence.STOP_LOST if residue == STOP else None


def _common_prefix_length(one: str, other: str) -> int:
    return sum(takewhile(bool, map(str.__eq__, one, other)))

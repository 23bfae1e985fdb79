"""One gene's letters and edits as it reads them: joined, on its strand, from its first codon."""

from collections.abc import Iterator

from nwsw.model.coordinates import CODON
from nwsw.model.genes import Gene
from nwsw.model.proteins.laps import UNKNOWN, Edit, Lap
from nwsw.scoring.alphabet import reverse_complement
from nwsw.scoring.genetic_codes import genetic_code

HARMLESS, CODING, SPLICING = range(3)


class Coding:
    def __init__(self, gene: Gene, lap: Lap, default_code: int) -> None:
        self._gene, self._lap, self._sites = gene, lap, gene.splice_sites()
        self._code = genetic_code(gene.transl_table or default_code)
        self._is_minus, self._skipped = gene.strand == "-", gene.codon_start - 1
        self.size = max(sum(map(len, gene.parts)) - self._skipped, 0) // CODON * CODON

    def bases(self, start: int, stop: int) -> str:
        """The target's, where they are inside the alignment."""
        lap, pieces, before = self._lap, [], -self._skipped
        for part in self._gene.parts:
            in_order = part[::-1] if self._is_minus else part
            positions = in_order[max(start - before, 0) : max(stop - before, 0)]
            pieces += [lap.target[at] if lap.holds(at) else UNKNOWN for at in positions]
            before += len(part)
        letters = "".join(pieces)
        return self._as_read(letters[::-1] if self._is_minus else letters)

    def residue(self, start: int, codon: str) -> str:
        """Of a codon in the place of the one that begins there."""
        if UNKNOWN in codon:
            return UNKNOWN
        is_first = not start and not self._skipped and self._gene.has_start
        if is_first and codon in self._code.starts and codon == self.bases(0, CODON):
            return "M"  # Another start is not trusted to serve, unless it is ATG.
        return self._code.residue(codon)

    def edits(self, nearby: list[int]) -> list[Edit]:
        """From the numbers of the lap's edits."""
        return list(self._within_the_gene(list(map(self.least_harmful, nearby))))

    def least_harmful(self, number: int) -> Edit:
        """A gap in a repeat stands at its left. If it could as well stand outside the gene, or
        clear of a splice site, then those are whole in the query."""
        target, _, _, edits = lap = self._lap
        limit = edits[number + 1].start if number + 1 < len(edits) else len(target)
        best = start, stop, letters, cause = edits[number]
        if letters and stop > start:
            return best
        least = self.harm(best)
        while least != HARMLESS and stop < limit and lap.holds(stop):
            if _as_dna(letters[:1] or target[start]) != _as_dna(target[stop]):
                break
            start, stop, letters = start + 1, stop + 1, letters[1:] + letters[:1]
            if (harm := self.harm(moved := Edit(start, stop, letters, cause))) < least:
                best, least = moved, harm
        return best

    def harm(self, edit: Edit) -> int:
        if any(edit.start < site.stop and site.start < edit.stop for site in self._sites):
            return SPLICING
        return CODING if any(self._within_the_gene([edit])) else HARMLESS

    def _within_the_gene(self, edits: list[Edit]) -> Iterator[Edit]:
        """An insertion between an exon and its intron is the exon's."""
        before, last = -self._skipped, None
        for part in self._gene.parts:
            for start, stop, letters, cause in reversed(edits) if self._is_minus else edits:
                is_insertion = start == stop
                if self._is_minus:
                    start, stop = part.stop - stop, part.stop - start
                else:
                    start, stop = start - part.start, stop - part.start
                start = max(before + start, before, 0)
                stop = min(before + stop, before + len(part), self.size)
                if (start == stop and 0 < start < self.size) if is_insertion else start < stop:
                    edit = Edit(start, stop, self._as_read(letters), cause)
                    if edit != last:  # Two parts that touch both have what lies between them.
                        yield (last := edit)
            before += len(part)

    def _as_read(self, letters: str) -> str:
        return reverse_complement(_as_dna(letters)) if self._is_minus else _as_dna(letters)


def _as_dna(letters: str) -> str:
    return letters.replace("U", "T")

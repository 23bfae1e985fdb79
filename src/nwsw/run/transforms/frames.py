"""Chooses which reading frames to align when both the query and the target are translated.

Scores cannot make this choice: similar DNA translates alike in every frame, and a wrong frame
often scores highest. So the target's frames are first judged by their start and stop codons.
"""

from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from itertools import chain

from nwsw.model.coordinates import CODON
from nwsw.model.prepared import PreparedBlock
from nwsw.scoring.alphabet import reverse_complement
from nwsw.scoring.genetic_codes import STOP, genetic_code

_BACTERIAL_START = "GTG"  # common in genes, though the default genetic code does not list it
# Shorter frames are too often open by chance to pass for genes on weaker evidence.
_LONG_FRAME = 50  # codons
_KMER_LENGTH = 4  # residues
_MAX_CHANCE_KMERS = 2  # shared by unrelated frames

Frames = tuple[int, ...]  # 0 to 2 are the frames of a record's first strand, 3 to 5 of its second


class TranslatedRecords:
    """A block in which each record is `frame_count` consecutive translations."""

    def __init__(self, block: PreparedBlock, frame_count: int, code_number: int) -> None:
        self.block = block
        self.all_frames = tuple(range(frame_count))
        self._starts = genetic_code(code_number).starts | {_BACTERIAL_START}
        self.gene_frames = cache(self._gene_frames)
        self.open_frames = cache(self._open_frames)
        self.kmer_sets = lru_cache(256)(self._kmer_sets)

    def kmers(self, record: int) -> list[Iterator[tuple[str, ...]]]:
        """Return the k-mers of each of a record's frames."""
        first = record * len(self.all_frames)
        proteins = (self._protein(first + frame) for frame in self.all_frames)
        return [
            zip(*(protein[start:] for start in range(_KMER_LENGTH)), strict=False)
            for protein in proteins
        ]

    def _kmer_sets(self, record: int) -> list[set[tuple[str, ...]]]:
        return list(map(set, self.kmers(record)))

    def _gene_frames(self, record: int) -> Frames:
        """Return the frames of a whole coding sequence, or else of a mutant one, or else none."""
        first = record * len(self.all_frames)
        ends = [self._end_frames(first + frame) for frame in self.all_frames[::CODON]]
        whole = {head for head, tail in ends if head == tail and self._is_whole_gene(head)}
        mutant = {index for pair in ends if self._is_mutant_gene(*pair) for index in pair}
        return tuple(index - first for index in sorted(whole or mutant))

    def _open_frames(self, record: int) -> Frames:
        first = record * len(self.all_frames)
        return tuple(frame for frame in self.all_frames if _is_open(self._protein(first + frame)))

    def _protein(self, index: int) -> str:
        return self.block.joined[self.block.bounds[index] : self.block.bounds[index + 1]]

    def _boundary(self, index: int, residue: int) -> int:
        """Return the record position just before a residue, signed to grow along its strand."""
        coordinates = self.block.coordinate_map(index)
        position = coordinates.record_offset(residue)
        return position if coordinates.step > 0 else -position

    def _end_frames(self, first: int) -> tuple[int, int]:
        """Return the translations of one strand that hold its first codon and its last."""
        indices = range(first, first + CODON)
        return (
            min(indices, key=lambda index: self._boundary(index, 0)),
            max(indices, key=lambda index: self._boundary(index, self.block.length(index))),
        )

    def _is_whole_gene(self, index: int) -> bool:
        protein = self._protein(index)
        if not _is_open(protein):
            return False
        if not protein.endswith(STOP):
            return protein.startswith("M") and len(protein) >= _LONG_FRAME
        return self._has_start_codon(index)

    def _has_start_codon(self, index: int) -> bool:
        translation = self.block[index]
        first, last = translation.coordinates.span(0, 1)
        codon = translation.record.sequence[first - 1 : last].replace("U", "T")
        return (codon if translation.frame > 0 else reverse_complement(codon)) in self._starts

    def _is_mutant_gene(self, head: int, tail: int) -> bool:
        """Return whether one nonsense mutation or frameshift explains a strand's inner stops.

        `head` must then be open from the start to some point, and `tail` from there to the stop.
        """
        head_protein, tail_protein = self._protein(head), self._protein(tail)
        if not tail_protein.endswith(STOP):
            return False
        open_until = self._boundary(head, len(head_protein.partition(STOP)[0]))
        last_inner_stop = self._boundary(tail, tail_protein.rfind(STOP, 0, -1))
        if last_inner_stop >= open_until + CODON:
            return False
        is_long = len(head_protein) >= _LONG_FRAME
        return head_protein.startswith("M") or (is_long and self._has_start_codon(head))


def _is_open(protein: str) -> bool:
    return bool(protein) and STOP not in protein[:-1]


def _plausible_open_frames(
    queries: TranslatedRecords, query: int, targets: TranslatedRecords, target: int
) -> Frames:
    """Return the target's open frames, or none if a frame with stops is far more like the query.

    A short target may hold the end of a gene in one frame, and be open by chance in another.
    """
    open_frames = targets.open_frames(target)
    if not open_frames or open_frames == targets.all_frames:
        return open_frames
    kmer_sets = targets.kmer_sets(target)
    shared = set().union(*kmer_sets).intersection(chain(*queries.kmers(query)))
    counts = [len(kmers & shared) for kmers in kmer_sets]
    best_open = max(counts[frame] for frame in open_frames)
    return () if max(counts) > 2 * best_open + _MAX_CHANCE_KMERS else open_frames


def frames_to_align(
    queries: TranslatedRecords, query: int, targets: TranslatedRecords, target: int
) -> Sequence[tuple[int, int]]:
    """Return the pairs of a query frame and a target frame that compete, in their order on ties."""
    gene_frames = targets.gene_frames(target)
    target_frames = gene_frames or _plausible_open_frames(queries, query, targets, target)
    # The query's own gene decides where the target leaves wrong frames in the running: each frame
    # of a frameshift mutant is wrong in part, and an mRNA or a genome has no open frame at all.
    has_frameshift = len(gene_frames) > 1
    query_frames = queries.gene_frames(query) if has_frameshift or not target_frames else ()
    return _combinations(query_frames or queries.all_frames, target_frames or targets.all_frames)


@cache
def _combinations(query_frames: Frames, target_frames: Frames) -> list[tuple[int, int]]:
    """Pair the frames, with the target's plus strand first, and then by the query's frame."""
    pairs = [(query, target) for query in query_frames for target in target_frames]
    return sorted(pairs, key=lambda pair: pair[1] >= CODON)

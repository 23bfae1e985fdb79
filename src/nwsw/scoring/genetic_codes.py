"""NCBI's genetic codes, as Biopython has them."""

from functools import cache
from itertools import product

from nwsw.scoring.alphabet import BASES_OF

STOP, UNCERTAIN = "*", "X"
CODONS = tuple(map("".join, product("ACGT", repeat=3)))

# A codon fits into a byte, as a three-digit number in base 6 with one digit for each
# nucleotide. "?" stands for any ambiguity code but N; codons with one are translated separately.
_DIGITS = "ACGTN?"
_DIGIT_OF = {"U": 3, **{base: _DIGITS.index(base) for base in "ACGTN"}}
_DIGIT_TABLES = [
    bytes(weight * _DIGIT_OF.get(chr(byte), 5) for byte in range(256)) for weight in (36, 6, 1)
]


class GeneticCode:
    def __init__(self, residues: str, starts: frozenset[str]) -> None:
        """`residues` has the amino acid of each of `CODONS`, and `starts` the start codons."""
        self.residues, self.starts = residues, starts
        self._residues = dict(zip(CODONS, residues, strict=True))
        codons = map("".join, product(_DIGITS, repeat=3))
        by_byte = "".join("?" if "?" in codon else self.residue(codon) for codon in codons)
        self._by_byte = by_byte.ljust(256).encode()

    def residue(self, codon: str) -> str:
        """Translate a codon. An ambiguous one is X, unless all its expansions agree (GCN is A)."""
        if codon not in self._residues:
            expansions = map("".join, product(*(BASES_OF.get(base, "ACGT") for base in codon)))
            residues = {self._residues[expansion] for expansion in expansions}
            self._residues[codon] = UNCERTAIN if len(residues) > 1 else residues.pop()
        return self._residues[codon]

    def translate(self, bases: str) -> str:
        """Translate the whole codons of the first reading frame."""
        return self.translate_every_offset(bases)[::3]

    def translate_every_offset(self, bases: str) -> str:
        """Translate the codon at every offset. A reading frame is every third residue."""
        data, size = bases.encode(), max(len(bases) - 2, 0)
        # Each codon position gives one byte per codon. Reading those byte strings as big integers
        # and adding them sums all codons at once: no sum exceeds 215, so no byte carries over.
        codons = sum(
            int.from_bytes(
                data[codon_position : codon_position + size].translate(digit_table), "big"
            )
            for codon_position, digit_table in enumerate(_DIGIT_TABLES)
        )
        residues = bytearray(codons.to_bytes(size, "big").translate(self._by_byte))
        position = residues.find(b"?")
        while position >= 0:
            residues[position] = ord(self.residue(bases[position : position + 3]))
            position = residues.find(b"?", position + 1)
        return residues.decode()


def code_numbers() -> list[int]:
    from Bio.Data.CodonTable import unambiguous_dna_by_id

    return sorted(unambiguous_dna_by_id)


@cache
def genetic_code(number: int) -> GeneticCode:
    from Bio.Data.CodonTable import unambiguous_dna_by_id

    table = unambiguous_dna_by_id[number]
    residues = "".join(table.forward_table.get(codon, STOP) for codon in CODONS)
    return GeneticCode(residues, frozenset(table.start_codons))

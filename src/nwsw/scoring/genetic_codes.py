"""NCBI's genetic codes, as Biopython has them."""

from functools import cache
from itertools import product

from nwsw.scoring.alphabet import BASES_OF

STOP, UNCERTAIN = "*", "X"
CODONS = tuple(map("".join, product("ACGT", repeat=3)))

# A codon fits into a byte, as three digits of base 6. The last digit is any other ambiguity code.
_DIGITS = "ACGTN?"
_DIGIT_OF = {"U": 3, **{base: _DIGITS.index(base) for base in "ACGTN"}}
_WEIGHTED = [
    bytes(weight * _DIGIT_OF.get(chr(byte), 5) for byte in range(256)) for weight in (36, 6, 1)
]


class GeneticCode:
    def __init__(self, residues: str, starts: frozenset[str]) -> None:
        """With a residue for each of `CODONS`."""
        self.residues, self.starts = residues, starts
        self._residues = dict(zip(CODONS, residues, strict=True))
        codons = map("".join, product(_DIGITS, repeat=3))
        by_byte = "".join("?" if "?" in codon else self.residue(codon) for codon in codons)
        self._by_byte = by_byte.ljust(256).encode()

    def residue(self, codon: str) -> str:
        """GCN is A, since each codon that it stands for is. GAN is X."""
        if codon not in self._residues:
            plain = map("".join, product(*(BASES_OF.get(base, "ACGT") for base in codon)))
            meanings = {self._residues[one] for one in plain}
            self._residues[codon] = UNCERTAIN if len(meanings) > 1 else meanings.pop()
        return self._residues[codon]

    def translate_every_offset(self, bases: str) -> str:
        """The residue of the codon that begins at each. A frame is every third of them."""
        data, size = bases.encode(), max(len(bases) - 2, 0)
        # No byte carries into the next, so adding long numbers adds all their bytes at once.
        codons = sum(
            int.from_bytes(data[place : place + size].translate(weighted), "big")
            for place, weighted in enumerate(_WEIGHTED)
        )
        residues = bytearray(codons.to_bytes(size, "big").translate(self._by_byte))
        at = -1
        while (at := residues.find(b"?", at + 1)) >= 0:
            residues[at] = ord(self.residue(bases[at : at + 3]))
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

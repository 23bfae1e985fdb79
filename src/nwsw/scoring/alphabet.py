"""The kinds of letters, and how to tell them apart."""

from typing import Literal, NamedTuple

Alphabet = Literal["dna", "protein", "text"]

GAP_CHARACTERS = "-_.~"
NUCLEOTIDES = "ACGTUNRYSWKMBDHV"
UNKNOWN_BASES = "XI"  # masked, and inosine
UNKNOWN_LETTERS = {"dna": "NX", "protein": "X", "text": ""}  # that --missing is about
AMINO_ACIDS = "ARNDCQEGHILKMFPSTWYV"
STANDARD_LETTERS = "ACGTBDEFHIJKLMNOPQRSUVWXYZ*"

BASES_OF = {
    "A": "A",
    "C": "C",
    "G": "G",
    "T": "T",
    "U": "T",
    "R": "AG",
    "Y": "CT",
    "S": "CG",
    "W": "AT",
    "K": "GT",
    "M": "AC",
    "B": "CGT",
    "D": "AGT",
    "H": "ACT",
    "V": "ACG",
    **dict.fromkeys("N" + UNKNOWN_BASES, "ACGT"),
}

_DNA_COMPLEMENT = str.maketrans("ACGTURYKMBDHV", "TGCAAYRMKVHDB")
_RNA_COMPLEMENT = _DNA_COMPLEMENT | {ord("A"): ord("U")}
_LONG_ENOUGH_TO_BE_SURE = 8


def reverse_complement(letters: str) -> str:
    return letters[::-1].translate(_RNA_COMPLEMENT if "U" in letters else _DNA_COMPLEMENT)


def _share(letters: str, wanted: str) -> float:
    data = letters.encode(errors="replace")
    return (
        (len(data) - len(data.translate(None, wanted.encode()))) / len(letters) if letters else 1.0
    )


def _known_bases(letters: str) -> str:
    """Without the X that masks DNA, and the I of inosine if it is as rare as in a primer."""
    unmasked = letters.replace("X", "") or letters
    is_rare = 3 * unmasked.count("I") <= len(unmasked)
    return unmasked.replace("I", "") if is_rare and _share(unmasked, "ACGTUN") > 0.5 else unmasked


def guess_alphabet(letters: str) -> Alphabet:
    """Most amino acids are ambiguity codes too, so what counts is the share of plain bases."""
    letters = _known_bases(letters)
    bases = _share(letters, "ACGTUN")
    only_nucleotides = _share(letters, NUCLEOTIDES) == 1
    return "dna" if bases >= 0.85 or (only_nucleotides and bases > 0.5) else "protein"


def is_clearly_dna(letters: str) -> bool:
    letters = _known_bases(letters)
    return len(letters) >= _LONG_ENOUGH_TO_BE_SURE and _share(letters, "ACGTUN") >= 0.9


def is_clearly_protein(letters: str) -> bool:
    unmasked = letters.replace("X", "")
    return guess_alphabet(letters) == "protein" and _share(unmasked, NUCLEOTIDES) < 0.95


class AlphabetEvidence(NamedTuple):
    """What some sample sequences say of the alphabet. The default is that of no sample."""

    likeliest: Alphabet = "dna"
    any_dna: bool = False
    all_dna: bool = False
    any_protein: bool = False
    all_digits: bool = False
    only_acgt: bool = False
    first_is_dna: bool = False


_PLAIN_DNA = AlphabetEvidence("dna", any_dna=True, all_dna=True, first_is_dna=True)


def evidence_of(samples: list[str]) -> AlphabetEvidence:
    if not samples:
        return AlphabetEvidence()
    if (
        min(map(len, samples)) >= _LONG_ENOUGH_TO_BE_SURE
        and _share("".join(samples), "ACGTUN") == 1
    ):
        return _PLAIN_DNA
    only_acgt = _share("".join(samples), "ACGT") == 1
    all_digits = all(map(str.isdigit, samples))
    samples = [text if text.isalpha() else "".join(filter(str.isalpha, text)) for text in samples]
    # A sequence that is all masked says nothing, unless no other does.
    samples = [sample for sample in samples if sample.strip("X")] or samples
    are_dna = list(map(is_clearly_dna, samples))
    any_protein = any(map(is_clearly_protein, samples))
    likeliest = guess_alphabet("".join(samples))
    return AlphabetEvidence(
        likeliest, any(are_dna), all(are_dna), any_protein, all_digits, only_acgt, are_dna[0]
    )

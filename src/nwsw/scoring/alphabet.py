"""The DNA and protein alphabets, IUPAC codes, and how a sequence's alphabet is detected."""

from typing import Literal, NamedTuple

Alphabet = Literal["dna", "protein", "text"]

GAP_CHARACTERS = "-_.~"
NUCLEOTIDES = "ACGTUNRYSWKMBDHV"
# X (a masked base) and I (inosine) are not IUPAC codes, but stand for any base, as N does.
UNKNOWN_BASES = "XI"
# The letters of each alphabet that --missing treats as missing data, and scores as 0.
UNKNOWN_LETTERS = {"dna": "NX", "protein": "X", "text": ""}
AMINO_ACIDS = "ARNDCQEGHILKMFPSTWYV"
A_TO_Z = "ABCDEFGHIJKLMNOPQRSTUVWXYZ"  # The module `string` has this too, but is slow to import.
# Every letter that DNA or protein may contain: A to Z with the four bases first, and a stop.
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
_MIN_CLEAR_DNA_LENGTH = 8


def reverse_complement(sequence: str) -> str:
    return sequence[::-1].translate(_RNA_COMPLEMENT if "U" in sequence else _DNA_COMPLEMENT)


def _fraction_in(sequence: str, letters: str) -> float:
    """Return the fraction of a sequence that consists of these letters; 1 if it is empty."""
    if not sequence:
        return 1.0
    data = sequence.encode(errors="replace")
    others = data.translate(None, letters.encode())
    return (len(data) - len(others)) / len(sequence)


def _without_unknown_bases(sequence: str) -> str:
    """Remove X, which masks DNA, and I if it is likelier to be inosine than isoleucine.

    I counts as inosine if it is at most a third of the sequence, and over half is A, C, G, T, U, N.
    """
    unmasked = sequence.replace("X", "") or sequence
    is_rare = 3 * unmasked.count("I") <= len(unmasked)
    return (
        unmasked.replace("I", "")
        if is_rare and _fraction_in(unmasked, "ACGTUN") > 0.5
        else unmasked
    )


def guess_alphabet(sequence: str) -> Alphabet:
    """Guess from the fraction of plain bases, since most amino acids are also IUPAC codes."""
    sequence = _without_unknown_bases(sequence)
    base_fraction = _fraction_in(sequence, "ACGTUN")
    only_nucleotides = _fraction_in(sequence, NUCLEOTIDES) == 1
    return (
        "dna" if base_fraction >= 0.85 or (only_nucleotides and base_fraction > 0.5) else "protein"
    )


def is_clearly_dna(sequence: str) -> bool:
    sequence = _without_unknown_bases(sequence)
    return len(sequence) >= _MIN_CLEAR_DNA_LENGTH and _fraction_in(sequence, "ACGTUN") >= 0.9


def is_clearly_protein(sequence: str) -> bool:
    unmasked = sequence.replace("X", "")
    return guess_alphabet(sequence) == "protein" and _fraction_in(unmasked, NUCLEOTIDES) < 0.95


class AlphabetEvidence(NamedTuple):
    """What sample sequences show about their alphabet. The defaults stand for no samples."""

    likeliest: Alphabet = "dna"
    any_dna: bool = False  # Some sample passes `is_clearly_dna`.
    all_dna: bool = False  # Every sample passes `is_clearly_dna`.
    any_protein: bool = False  # Some sample passes `is_clearly_protein`.
    all_digits: bool = False
    only_acgt: bool = False  # Matters only if `all_dna` is False, so `_PLAIN_DNA` omits it.
    first_is_dna: bool = False  # The first sample passes `is_clearly_dna`.


_PLAIN_DNA = AlphabetEvidence("dna", any_dna=True, all_dna=True, first_is_dna=True)


def evidence_of(samples: list[str]) -> AlphabetEvidence:
    if not samples:
        return AlphabetEvidence()
    if (
        min(map(len, samples)) >= _MIN_CLEAR_DNA_LENGTH
        and _fraction_in("".join(samples), "ACGTUN") == 1
    ):
        return _PLAIN_DNA
    only_acgt = _fraction_in("".join(samples), "ACGT") == 1
    all_digits = all(map(str.isdigit, samples))
    samples = [text if text.isalpha() else "".join(filter(str.isalpha, text)) for text in samples]
    # Ignore samples that are all X (masked), unless every sample is.
    samples = [sample for sample in samples if sample.strip("X")] or samples
    are_dna = list(map(is_clearly_dna, samples))
    any_protein = any(map(is_clearly_protein, samples))
    likeliest = guess_alphabet("".join(samples))
    return AlphabetEvidence(
        likeliest, any(are_dna), all(are_dna), any_protein, all_digits, only_acgt, are_dna[0]
    )

"""Heuristics for whether the lines of a headerless text are sequence, names, numbers or prose."""

import re
from itertools import pairwise

from nwsw.reading.guessing.cells import is_sequence_cell, may_be_sequence_cell
from nwsw.reading.guessing.headers import is_sequence_header_word, may_be_sequence_header
from nwsw.reading.notations import (
    bare_sequence,
    is_oligo_notation,
    one_letter_form,
    without_numbering,
)
from nwsw.scoring.alphabet import guess_alphabet, is_clearly_dna

_WIDEST_GROUP = 10  # A group is a run of letters between spaces; GenBank writes groups of ten.


def _line_sequence(line: str) -> str:
    return without_numbering(bare_sequence(line))


def is_prose(line: str) -> bool:
    """Return whether a line has words of uneven length; a spaced sequence has even groups.

    >>> is_prose("here are the results"), is_prose("1 ACG TAC GT")
    (True, False)
    """
    if is_oligo_notation(line):
        return False
    sizes = [len(group) for group in map(without_numbering, line.split()) if group]
    return len(set(sizes[:-1])) > 1 or (bool(sizes) and sizes[-1] > sizes[0])


def is_sequence_line(line: str) -> bool:
    """Return whether a line consists of bases, or of more letters than a word has.

    >>> is_sequence_line("61 acgtac"), is_sequence_line("PLASMID")
    (True, False)
    """
    pattern = r"(?i:[ACGTUN]{4,})|[A-Z]{20,}|[a-z]{30,}"
    return not is_prose(line) and bool(re.fullmatch(pattern, _line_sequence(line)))


def is_name(word: str, following: str) -> bool:
    """Return whether a word differs from the sequence after it in alphabet, digits or case.

    >>> is_name("PLASMID", "ACGTACGTAC"), is_name("p53", "MEEPQ"), is_name("human", "MEEPQSD")
    (True, True, True)
    >>> is_name("MKV", "LSPEEK")
    False
    """
    sequence, following = _line_sequence(word), _line_sequence(following)
    if not sequence.replace("_", "").isalnum() or not following.isalpha() or one_letter_form(word):
        return False
    is_shorter = len(sequence) < len(following)
    if is_shorter and (is_clearly_dna(following.upper()) or is_sequence_line(following)):
        alphabets = {guess_alphabet(text.upper()) for text in (sequence, following)}
        if len(alphabets) > 1:
            return True
    if re.fullmatch(r"(?i)[ACGTUN]+", word):
        return False
    is_numbered = word[0].isalpha() and not word.isalpha() and len(sequence) <= len(following)
    return is_numbered or (is_shorter and following.isupper() and not sequence.isupper())


def is_title(line: str, following: str) -> bool:
    """Return whether a first line is a column header, a title or a name above a sequence.

    >>> is_title("Insulin", "LSPEEKSAVTALWGKVNVDE"), is_title("MKV", "LSPEEKSAVTALWGKVNVDE")
    (True, False)
    """
    if is_sequence_header_word(line) or (may_be_sequence_header(line) and not line.isupper()):
        return True
    if is_sequence_line(line):
        return False
    if is_sequence_line(following) and (is_prose(line) or line.istitle()):
        return not one_letter_form("".join(line.split()))
    return is_name(line, following)


def first_named_line(lines: list[str]) -> str | None:
    """Return the first line that is a name or begins with one.

    >>> first_named_line(["ACGT", "seq2 ACGT"])
    'seq2 ACGT'
    """
    for line, following in pairwise([*lines, ""]):
        words = [word for word in line.split() if not word.isdecimal()]
        if words and is_name(words[0], "".join(words[1:]) or following):
            return line
    return None


def first_line_with_non_position_number(lines: list[str]) -> str | None:
    """Return the first line with a number that cannot be a sequence position.

    Such a number is a fraction, or does not agree with the length of the sequence so far.

    >>> first_line_with_non_position_number(["A 919", "C 330"])
    'C 330'
    >>> first_line_with_non_position_number(["1 ACG", "4 TAC"]) is None
    True
    """
    previous_number: int | None = None
    previous_sizes: set[int] = set()
    for line in lines:
        if re.search(r"(?<!\S)-?\d+\.\d+(?!\S)", line):
            return line
        numbers = [int(word) for word in line.split() if _is_position(word)]
        sequence = without_numbering(line)
        if not (numbers and sequence):
            previous_number = None
            continue
        # A position stands before the letters or after them, and may leave the gaps out.
        sizes = {len(sequence), sum(map(str.isalpha, sequence))}
        if previous_number is not None:
            step = abs(numbers[0] - previous_number)
            if step not in sizes | previous_sizes:
                return line
        previous_number, previous_sizes = numbers[0], sizes
    return None


def _is_position(word: str) -> bool:
    return word.isdecimal() and len(word) < 19


def is_numbered_sequence(lines: list[str]) -> bool:
    """Return whether the numbers in the lines are sequence positions, counted from any start.

    >>> is_numbered_sequence(["101 ACGT", "105 AC"]), is_numbered_sequence(["1 ACGT", "2 AC"])
    (True, False)
    """
    offsets, length = [], 0
    for words in map(str.split, lines):
        for word_number, word in enumerate(words, 1):
            if _is_position(word):
                # A number before a group is the position of the next base, not the last.
                is_leading = _is_position(words[0]) and word_number < len(words)
                position = length + 1 if is_leading else length
                offsets.append(int(word) - position)
            else:
                length += len(word)
    numbers_match_lengths = len(set(offsets)) == 1 and (len(offsets) > 1 or offsets == [0])
    return numbers_match_lengths and not any(map(is_prose, lines))


def is_in_even_groups(lines: list[str]) -> bool:
    """Return whether the lines are unspaced, or spaced in short groups of one size.

    >>> is_in_even_groups(["ATG GCC TTA", "GGT TA"]), is_in_even_groups(["fwd ACGTAC"])
    (True, False)
    """
    sizes = {len(group) for line in lines for group in line.split()[:-1]}
    if len(sizes) > 1 or max(sizes, default=0) > _WIDEST_GROUP:
        return False
    return not any(re.search(r"\d", line) or is_prose(line) for line in lines)


def is_one_line_in_parts(lines: list[str]) -> bool:
    """Return whether the text is a single line whose parts are all sequence, with no name.

    >>> is_one_line_in_parts(["ACGTAC\tGGTTAA"]), is_one_line_in_parts(["fwd\tACG"])
    (True, False)
    """
    if len(lines) != 1 or is_prose(lines[0]):
        return False
    *parts, last = lines[0].split()
    return all(map(is_sequence_cell, parts)) and may_be_sequence_cell(last)


def has_no_names(lines: list[str]) -> bool:
    """Return whether each group before a line's last has ten letters or looks like a sequence.

    >>> has_no_names(["ATGGC CTTAG", "GGTTA AC"]), has_no_names(["GAPD ACGT"])
    (True, False)
    """
    groups = [group for line in lines for group in line.split()[:-1]]
    return all(len(group) == _WIDEST_GROUP or is_sequence_cell(group) for group in groups)

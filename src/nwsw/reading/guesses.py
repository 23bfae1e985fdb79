"""Every guess about a table, or about text without headers. Each has an example of its use."""

import re
from itertools import pairwise

from nwsw.reading.spellings import is_as_ordered, one_letter_form, plain_spelling, without_numbering
from nwsw.scoring.alphabet import guess_alphabet, is_clearly_dna

_MOLECULE = "peptide|protein|primer|oligo|barcode|dna|rna|cdr3|aa|nt"
_NO_VALUE = {"", "NA", "N/A", "n/a", "#N/A", "<NA>", "nan", "NaN", "NULL", "null", "None"}
_LONGEST_HEAD = 200
_WIDEST_GROUP = 10

# Heads of columns


def says_sequence(head: str) -> bool:
    """A head that can mean nothing else.

    >>> says_sequence("Sequence"), says_sequence("sequence type")
    (True, False)
    """
    return head.lower() in ("sequence", "sequences", "seq", "seqs")


def is_head_word(word: str) -> bool:
    """A single word that heads a list of sequences. In capitals, most would be peptides.

    >>> is_head_word("peptides"), is_head_word("PEPTIDE"), is_head_word("consequence")
    (True, False, False)
    """
    pattern = rf"(?i)(?:(?:{_MOLECULE})?(?:sequence|seq)|{_MOLECULE})s?"
    return bool(re.fullmatch(pattern, word)) and (not word.isupper() or "SEQUENCE" in word)


def may_head_sequences(head: str) -> bool:
    """A head under which sequences are usual, though not certain.

    >>> may_head_sequences("Oligo (5'-3')"), may_head_sequences("Consequence")
    (True, False)
    """
    pattern = (
        r"(?is).*(?:(?<!con)sequence|(?<![a-z])seqs?(?![a-z])|5'\W*(?:to)?\W*3').*"
        rf"|(?:{_MOLECULE})s?"
    )
    return len(head) <= _LONGEST_HEAD and bool(re.fullmatch(pattern, head))


def is_head_cell(cell: str) -> bool:
    """A head among the sequences, where two lists were joined.

    >>> is_head_cell("DNA sequence"), is_head_cell("PEPTIDE"), is_head_cell("ACGT (seq failed)")
    (True, False, False)
    """
    if cell.isalpha():
        return is_head_word(cell)
    return may_head_sequences(cell) and not any(map(is_sequence_cell, cell.split()))


def says_name(head: str) -> bool:
    """A head that can mean nothing but the records' names.

    >>> says_name("Name"), says_name("gene name")
    (True, False)
    """
    return head.lower() in ("name", "id")


def may_head_names(head: str) -> bool:
    """A head under which names are usual.

    >>> may_head_names("Sequence ID"), may_head_names("plasmid")
    (True, False)
    """
    pattern = r"(?i).*(?:name|(?<![a-z])id)|gene|sample|label|accession|entry"
    return bool(re.fullmatch(pattern, head))


def heads_text(head: str) -> bool:
    """A head of names or remarks, which are no sequences whatever they look like.

    >>> heads_text("Notes"), heads_text("insert")
    (True, False)
    """
    return may_head_names(head) or bool(re.fullmatch(r"(?i)description|notes?|comments?", head))


def heads_positions(head: str) -> bool:
    """In a gap profile.

    >>> heads_positions("cutPos"), heads_positions("purpose")
    (True, False)
    """
    return bool(re.search(r"(?i)pos(?:ition|n?s?(?![a-z]))", head))


def heads_costs(head: str) -> bool:
    """In a gap profile.

    >>> heads_costs("gap_open"), heads_costs("guide")
    (True, False)
    """
    return bool(re.search(r"(?i)cost|penalt|open", head)) and not heads_positions(head)


def heads_row_numbers(head: str) -> bool:
    """What R and pandas put above their row numbers, when they save them once or twice.

    >>> heads_row_numbers("Unnamed: 0"), heads_row_numbers("site")
    (True, False)
    """
    return bool(re.fullmatch(r"|Unnamed: [\d.]+|\.\.\.\d+|X(?:\.\d+)?|index", head))


# Cells


def is_empty(cell: str) -> bool:
    """What R, pandas, a database or a spreadsheet writes where there is no value.

    >>> is_empty("NA"), is_empty("NAN")
    (True, False)
    """
    return cell in _NO_VALUE


def cell_letters(cell: str) -> str:
    """The letters of a cell that could be a sequence, or nothing.

    >>> cell_letters("5'-ACG T-3'"), cell_letters("P68871"), cell_letters("HBB\\tMVHL")
    ('ACGT', '', '')
    """
    if "\t" in cell or is_empty(cell) or may_head_sequences(cell):
        return ""
    letters = re.sub(r"[-.~*]", "", plain_spelling("".join(cell.split())))
    return letters if letters.isascii() and letters.isalpha() else ""


def is_sequence_cell(cell: str) -> bool:
    """A cell that is unlike a word or a name.

    >>> is_sequence_cell("acgt"), is_sequence_cell("SIINFEKL"), is_sequence_cell("Firmicutes")
    (True, True, False)
    """
    letters, text = cell_letters(cell), "".join(cell.split())
    if not letters or is_as_ordered(text) or (len(letters) > 1 and one_letter_form(text)):
        return bool(letters)
    if len({len(group) for group in cell.split()[:-1]}) > 1:
        return False
    if re.fullmatch(r"(?i)[ACGTUN]{4,}", letters):
        return True
    if letters.isupper():
        return len(letters) >= 8
    is_dna = guess_alphabet(letters.upper()) == "dna"
    return len(letters) >= (10 if is_dna else 20) and (is_dna or " " not in cell)


def may_be_sequence_cell(cell: str) -> bool:
    """Among sequences, capitals of any length are one more.

    >>> may_be_sequence_cell("MKV"), may_be_sequence_cell("today")
    (True, False)
    """
    return cell_letters(cell).isupper() or is_sequence_cell(cell)


def hides_rows(cell: str, mark: str) -> bool:
    """A quoted cell of several lines that may be rows, between two stray quotes.

    >>> hides_rows("old\\nm1,MKVL,5", ","), hides_rows("old,\\nand thawed", ",")
    (True, False)
    """
    lines = [line for line in cell.split("\n") if mark in line] if "\n" in cell else []
    return any(may_be_sequence_cell(part.strip()) for line in lines for part in line.split(mark))


# Columns


def holds_sequences(cells: list[str]) -> bool:
    """Most of a column's cells are sequences.

    >>> holds_sequences(["ACGT", "NA", ""]), holds_sequences(["HEMOGLOBIN", "actin"])
    (True, False)
    """
    filled = [cell for cell in cells if not is_empty(cell)]
    return 2 * sum(map(is_sequence_cell, filled)) > len(filled)


def counts_rows(cells: list[str]) -> bool:
    """The row numbers that R and pandas add.

    >>> counts_rows(["0", "1", "2"]), counts_rows(["1", "5"])
    (True, False)
    """
    return any(cells == [str(first + k) for k in range(len(cells))] for first in (0, 1))


def tells_rows_apart(cells: list[str]) -> bool:
    """A column that can give names.

    >>> tells_rows_apart(["fwd", "rev"]), tells_rows_apart(["P1", "P1"])
    (True, False)
    """
    filled = list(filter(None, cells))
    return len(set(filled)) == len(filled) and 2 * len(filled) >= len(cells)


# Rows


def is_decoration(line: str) -> bool:
    """Excel's hint of the separator, or Markdown's fence or rule.

    >>> is_decoration("|---|---|"), is_decoration("sep=;"), is_decoration("a,---")
    (True, True, False)
    """
    return bool(re.match(r'"?sep=.|```|[|: ]*---[-|: ]*$', line))


def is_decorative_row(cells: list[str]) -> bool:
    """The same, once it is cut into cells. A row with letters in a later cell is none.

    >>> is_decorative_row(["", "---", "---"]), is_decorative_row(["sep=", "MKV"])
    (True, False)
    """
    return is_decoration("|".join(cells)) and not any(map(cell_letters, cells[1:]))


def is_remark(cells: list[str]) -> bool:
    """A comment in words, which says nothing about what the columns hold.

    >>> is_remark(["# made today", "by me"]), is_remark(["# 12", "MKV"])
    (True, False)
    """
    return cells[0].startswith(("# ", "; ")) and not any(map(may_be_sequence_cell, cells[1:]))


def is_comment(cells: list[str], column: int, width: int) -> bool:
    """A line that begins as a comment does, and lacks the table's shape.

    >>> is_comment(["# thawed", "today"], 1, 2), is_comment(["#12", "mkv"], 1, 2)
    (True, False)
    """
    if not cells[0].startswith(("#", ";")) or is_empty(cells[0]):
        return False
    if not 0 < column < len(cells):
        return True
    has_shape = len(cells) == width and cells[column] and " " not in cells[0] + cells[column]
    return not (has_shape or may_be_sequence_cell(cells[column]))


def header_rank(cells: list[str]) -> tuple[bool, bool, int] | None:
    """How much a row is like a header and unlike a title, if it has any known head.

    >>> header_rank(["id", "seq"]) > header_rank(["My sequences", ""]), header_rank(["seq1", "MK"])
    (True, None)
    """
    if any(is_sequence_line(cell) for cell in cells if cell_letters(cell)):
        return None
    heads = [cell for cell in cells if may_head_sequences(cell) or heads_text(cell)]
    if all(re.search(r"(?i)(?<!cdr)\d$", head) for head in heads):
        return None
    return sum(map(bool, cells)) > 1, any(map(says_sequence, heads)), len(heads)


def first_sequence(cells: list[str]) -> int:
    """Where a column's sequences begin. A short one has the others' letter case; a head has not.

    >>> first_sequence(["Order", "bases", "MKV", "SIINFEKL"])
    2
    """
    first = next((at for at, cell in enumerate(cells) if is_sequence_cell(cell)), 0)
    while first and cells[first - 1].isupper() and cells[first].isupper():
        first -= 1
    return first


# Lines of text without headers


def _line_letters(line: str) -> str:
    return without_numbering(plain_spelling(line))


def is_prose(line: str) -> bool:
    """A sequence is spaced in groups of one size. Sentences and tables are not.

    >>> is_prose("here are the results"), is_prose("1 ACG TAC GT")
    (True, False)
    """
    if is_as_ordered(line):
        return False
    sizes = [len(group) for group in map(without_numbering, line.split()) if group]
    return len(set(sizes[:-1])) > 1 or (bool(sizes) and sizes[-1] > sizes[0])


def is_sequence_line(line: str) -> bool:
    """Bases, or more letters than a word has.

    >>> is_sequence_line("61 acgtac"), is_sequence_line("PLASMID")
    (True, False)
    """
    pattern = r"(?i:[ACGTUN]{4,})|[A-Z]{20,}|[a-z]{30,}"
    return not is_prose(line) and bool(re.fullmatch(pattern, _line_letters(line)))


def is_name(word: str, following: str) -> bool:
    """A word that differs in kind from the letters after it: in alphabet, number or case.

    >>> is_name("PLASMID", "ACGTACGTAC"), is_name("p53", "MEEPQ"), is_name("human", "MEEPQSD")
    (True, True, True)
    >>> is_name("MKV", "LSPEEK")
    False
    """
    letters, following = _line_letters(word), _line_letters(following)
    if not letters.replace("_", "").isalnum() or not following.isalpha() or one_letter_form(word):
        return False
    is_shorter = len(letters) < len(following)
    if is_shorter and (is_clearly_dna(following.upper()) or is_sequence_line(following)):
        alphabets = {guess_alphabet(text.upper()) for text in (letters, following)}
        if len(alphabets) > 1:
            return True
    if re.fullmatch(r"(?i)[ACGTUN]+", word):
        return False
    is_numbered = word[0].isalpha() and not word.isalpha() and len(letters) <= len(following)
    return is_numbered or (is_shorter and following.isupper() and not letters.isupper())


def is_title(line: str, following: str) -> bool:
    """A first line that is a column's head, or words or a name above letters.

    >>> is_title("Insulin", "LSPEEKSAVTALWGKVNVDE"), is_title("MKV", "LSPEEKSAVTALWGKVNVDE")
    (True, False)
    """
    if is_head_word(line) or (may_head_sequences(line) and not line.isupper()):
        return True
    if is_sequence_line(line):
        return False
    if is_sequence_line(following) and (is_prose(line) or line.istitle()):
        return not one_letter_form("".join(line.split()))
    return is_name(line, following)


def first_named_line(lines: list[str]) -> str | None:
    """The first line that is a name, or begins with one.

    >>> first_named_line(["ACGT", "seq2 ACGT"])
    'seq2 ACGT'
    """
    for line, following in pairwise([*lines, ""]):
        words = [word for word in line.split() if not word.isdecimal()]
        if words and is_name(words[0], "".join(words[1:]) or following):
            return line
    return None


def first_counted_line(lines: list[str]) -> str | None:
    """The first line with a number that is no position: a fraction, or out of step.

    >>> first_counted_line(["A 919", "C 330"]), first_counted_line(["1 ACG", "4 TAC"])
    ('C 330', None)
    """
    before: tuple[int, set[int]] | None = None
    for line in lines:
        if re.search(r"(?<!\S)-?\d+\.\d+(?!\S)", line):
            return line
        numbers = [int(word) for word in line.split() if _is_position(word)]
        letters = without_numbering(line)
        if not (numbers and letters):
            before = None
            continue
        # A position stands before the letters or after them, and may leave the gaps out.
        sizes = {len(letters), sum(map(str.isalpha, letters))}
        if before and abs(numbers[0] - before[0]) not in sizes | before[1]:
            return line
        before = numbers[0], sizes
    return None


def _is_position(word: str) -> bool:
    return word.isdecimal() and len(word) < 19


def is_numbered_sequence(lines: list[str]) -> bool:
    """Numbers that keep step with the letters, from any start, are positions and not names.

    >>> is_numbered_sequence(["101 ACGT", "105 AC"]), is_numbered_sequence(["1 ACGT", "2 AC"])
    (True, False)
    """
    offsets, letters = [], 0
    for words in map(str.split, lines):
        for at, word in enumerate(words, 1):
            if _is_position(word):
                is_ahead = _is_position(words[0]) and at < len(words)
                offsets.append(int(word) - letters - is_ahead)
            else:
                letters += len(word)
    is_in_step = len(set(offsets)) == 1 and (len(offsets) > 1 or offsets == [0])
    return is_in_step and not any(map(is_prose, lines))


def is_in_even_groups(lines: list[str]) -> bool:
    """Letters that are set out in short groups of one size, or not at all.

    >>> is_in_even_groups(["ATG GCC TTA", "GGT TA"]), is_in_even_groups(["fwd ACGTAC"])
    (True, False)
    """
    sizes = {len(group) for line in lines for group in line.split()[:-1]}
    if len(sizes) > 1 or max(sizes, default=0) > _WIDEST_GROUP:
        return False
    return not any(re.search(r"\d", line) or is_prose(line) for line in lines)


def has_no_names(lines: list[str]) -> bool:
    """Even groups that are the usual ten letters, or all like sequences.

    >>> has_no_names(["ATGGC CTTAG", "GGTTA AC"]), has_no_names(["GAPD ACGT"])
    (True, False)
    """
    groups = [group for line in lines for group in line.split()[:-1]]
    return all(len(group) == _WIDEST_GROUP or is_sequence_cell(group) for group in groups)

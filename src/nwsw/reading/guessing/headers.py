"""What a column header says about its column."""

import re

from nwsw.reading.spellings import DIRECTION

_MOLECULE = "peptide|protein|primer|oligo|barcode|dna|rna|cdr3|aa|nt"
_LONGEST_HEAD = 200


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
        rf"(?is).*(?:(?<!con)sequence|(?<![a-z])seqs?(?![a-z])|{DIRECTION}).*"
        rf"|(?:{_MOLECULE})s?"
    )
    return len(head) <= _LONGEST_HEAD and bool(re.fullmatch(pattern, head))


def says_name(head: str) -> bool:
    """A head that can mean nothing but the records' names.

    >>> says_name("Name"), says_name("Sequence Name"), says_name("gene name")
    (True, True, False)
    """
    return bool(re.fullmatch(r"(?i)(?:(?:sequence|seq|oligo|primer)[ _.]?)?(?:name|id)", head))


def heads_places(head: str) -> bool:
    """A column header that says where a sample is kept, and not what it is.

    >>> heads_places("Well Position"), heads_places("plate_id"), heads_places("template")
    (True, True, False)
    """
    return bool(re.fullmatch(r"(?i)(?:plate|well|box|rack)(?:[ _.]?(?:position|name|id))?", head))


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
    """The header of a gap profile's column of positions.

    >>> heads_positions("cutPos"), heads_positions("purpose")
    (True, False)
    """
    return bool(re.search(r"(?i)pos(?:ition|n?s?(?![a-z]))", head))


def heads_costs(head: str) -> bool:
    """The header of a gap profile's column of costs.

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

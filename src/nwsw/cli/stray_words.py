"""Telling a typed sequence from a stray word or a mistyped option.

Nearly any word spells a peptide, and a command takes any number of inputs, so a slip would
otherwise be aligned. The less a command needs a word, the more plainly it must be a sequence.
"""

import re
from collections.abc import Collection, Sequence

from nwsw.cli.spelling import bare, is_option_word, no_such_option, option_words
from nwsw.errors import Notify, OptionError
from nwsw.options.values import Options
from nwsw.reading.spellings import plain_spelling
from nwsw.scoring.alphabet import GAP_CHARACTERS, NUCLEOTIDES, UNKNOWN_LETTERS, guess_alphabet

_LONGER_THAN_A_WORD = 20
_SHORTEST_DEGENERATE_PRIMER = 10
_LONGEST_QUOTED = 30
_HOW_TO_INSIST = "If it is a sequence, give the options first, then --, then the inputs."


def check_typed_words(
    typed: Sequence[str],
    files: int,
    after_dashes: Collection[str],
    options: Options,
    notify: Notify,
) -> None:
    """Refuse the typed inputs that are probably slips, and note those that may be.

    `files` counts the other inputs, and `after_dashes` holds the words that followed `--`.
    """
    has_spare_inputs = files + len(typed) > (3 if options.command == "triple" else 2)
    if not typed or not (files or has_spare_inputs):
        return
    # In plain text, the name of an option is a word like any other.
    known = set() if options.takes_any_symbols else set(filter(is_option_word, typed))
    doubtful = [word for word in typed if word in known or not _is_plainly_a_sequence(word)]
    certain = files + (len(typed) - len(doubtful) if has_spare_inputs else 0)
    is_complete_without_them = certain >= 2

    for word in typed:
        is_dashed = word.startswith("-") and word not in after_dashes
        if is_dashed and (not options.aligned if files else word in doubtful):
            raise OptionError(f"{no_such_option(word, options.command)}\n{_HOW_TO_INSIST}")
    for word in doubtful:
        # Even after --, which `-- format` has by a slip. In capitals, SAM may well be a peptide.
        if word in known and not word.isupper() and (files or is_complete_without_them):
            raise OptionError(f"{quoted(word)} is not a file{_offer(word, options)}")
        if word in after_dashes:
            continue
        if options.missing and word.upper() in set(UNKNOWN_LETTERS["dna"]):
            raise OptionError(
                f"{quoted(word)} is not a file, and --missing takes no value.\n{_HOW_TO_INSIST}"
            )
        if is_complete_without_them:
            raise OptionError(
                f"{quoted(word)} is not a file or plainly a sequence{_offer(word, options)}\n"
                f"{_HOW_TO_INSIST}"
            )
        if files and not options.takes_any_symbols:
            notify(f"{quoted(word)} is not a file, so it is read as a sequence")


def _offer(word: str, options: Options) -> str:
    meant = option_words(options.command).get(bare(word))
    if meant is None:
        return "."
    if meant.startswith("--") and " " in meant:
        return f". It looks like a value, as in {meant}; an option takes at most one."
    return f"; did you mean {meant}?"


def quoted(word: str) -> str:
    return repr(word if len(word) <= _LONGEST_QUOTED else f"{word[: _LONGEST_QUOTED - 3]}...")


def _is_plainly_a_sequence(word: str) -> bool:
    """Return whether a word has several letters, and is in capitals, of bases, or long."""
    text = plain_spelling(word)
    letters = "".join(filter(str.isalpha, text))
    if not letters or re.fullmatch(r"\W{0,2}\w", text):
        return False
    if letters.isupper() or set(letters.upper()) <= set("ACGTUN"):
        return True
    if set(letters.upper()) <= set(NUCLEOTIDES) and len(letters) >= _SHORTEST_DEGENERATE_PRIMER:
        return guess_alphabet(letters.upper()) == "dna" or len(letters) >= _LONGER_THAN_A_WORD
    # A name such as my_first_alignment_results is long, but none of its parts is.
    return max(map(len, re.split(f"[{GAP_CHARACTERS}]", text))) >= _LONGER_THAN_A_WORD

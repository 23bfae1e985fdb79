"""Distinguishing a typed sequence from a stray word or a mistyped option.

Nearly any word is a valid peptide, and a command takes any number of inputs, so a typing mistake
would otherwise be aligned. The check is strictest when the command has enough inputs without the
word.

"Typed" means given on the command line itself instead of in a file. A stray word is an argument
left by mistake, such as `tsv` without `--format`.
"""

import re
from collections.abc import Collection, Sequence

from nwsw.cli.suggestions import is_option_word, no_such_option, option_words, without_dashes
from nwsw.errors import Notify, OptionError
from nwsw.options.values import Options
from nwsw.reading.notations import bare_sequence
from nwsw.scoring.alphabet import GAP_CHARACTERS, NUCLEOTIDES, UNKNOWN_LETTERS, guess_alphabet

_MIN_LOWER_CASE_LENGTH = 20
_MIN_DEGENERATE_PRIMER_LENGTH = 10
_MAX_QUOTED_LENGTH = 30
_DOUBLE_DASH_ADVICE = "If it is a sequence, give the options first, then --, then the inputs."


def check_typed_words(
    typed: Sequence[str],
    file_count: int,
    after_dashes: Collection[str],
    options: Options,
    notify: Notify,
) -> None:
    """Refuse the typed inputs that are probably mistakes, and note those that may be.

    `file_count` counts the other inputs, and `after_dashes` holds the words that followed `--`.
    """
    needed_count = 3 if options.command == "triple" else 2
    has_extra_inputs = file_count + len(typed) > needed_count
    # With no file and no extra input, every word is needed as a sequence.
    if not typed or not (file_count or has_extra_inputs):
        return
    # In plain text, the name of an option is a word like any other.
    option_names = set() if options.takes_any_symbols else set(filter(is_option_word, typed))
    doubtful = [word for word in typed if word in option_names or not _is_plainly_a_sequence(word)]
    certain_count = file_count
    if has_extra_inputs:
        certain_count += len(typed) - len(doubtful)
    has_enough_certain_inputs = certain_count >= needed_count

    for word in typed:
        is_dashed = word.startswith("-") and word not in after_dashes
        # Beside a file, a leading dash is taken for a gap only with --aligned.
        could_be_gapped_sequence = options.aligned if file_count else word not in doubtful
        if is_dashed and not could_be_gapped_sequence:
            raise OptionError(f"{no_such_option(word, options.command)}\n{_DOUBLE_DASH_ADVICE}")
    for word in doubtful:
        # An option name is refused even after --, since `-- format` is a typo for `--format`.
        # A word in capitals, such as SAM, is allowed because it may be a peptide.
        if (
            word in option_names
            and not word.isupper()
            and (file_count or has_enough_certain_inputs)
        ):
            raise OptionError(f"{quoted(word)} is not a file{_suggestion(word, options)}")
        if word in after_dashes:
            continue
        if options.missing and word.upper() in set(UNKNOWN_LETTERS["dna"]):
            raise OptionError(
                f"{quoted(word)} is not a file, and --missing takes no "
                f"value.\n{_DOUBLE_DASH_ADVICE}"
            )
        if has_enough_certain_inputs:
            raise OptionError(
                f"{quoted(word)} is not a file or clearly a sequence{_suggestion(word, options)}\n"
                f"{_DOUBLE_DASH_ADVICE}"
            )
        if file_count and not options.takes_any_symbols:
            notify(f"{quoted(word)} is not a file, so it is read as a sequence")


def _suggestion(word: str, options: Options) -> str:
    """Return the end of an error message, which suggests the option that the word may mean."""
    option = option_words(options.command).get(without_dashes(word))
    if option is None:
        return "."
    if option.startswith("--") and " " in option:
        return f". It looks like a value, as in {option}; an option takes at most one."
    return f"; did you mean {option}?"


def quoted(word: str) -> str:
    """Return a word in quotes for a message, shortened if it is long."""
    return repr(word if len(word) <= _MAX_QUOTED_LENGTH else f"{word[: _MAX_QUOTED_LENGTH - 3]}...")


def _is_plainly_a_sequence(word: str) -> bool:
    """Return whether a word has several letters and is upper case, nucleotides only, or long."""
    text = bare_sequence(word)
    letters = "".join(filter(str.isalpha, text))
    if not letters or re.fullmatch(r"\W{0,2}\w", text):
        return False
    if letters.isupper() or set(letters.upper()) <= set("ACGTUN"):
        return True
    if set(letters.upper()) <= set(NUCLEOTIDES) and len(letters) >= _MIN_DEGENERATE_PRIMER_LENGTH:
        return guess_alphabet(letters.upper()) == "dna" or len(letters) >= _MIN_LOWER_CASE_LENGTH
    # A name such as my_first_alignment_results is long, but none of its parts is.
    return max(map(len, re.split(f"[{GAP_CHARACTERS}]", text))) >= _MIN_LOWER_CASE_LENGTH

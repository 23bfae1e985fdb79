"""Suggestions of the command or option that a mistyped word was meant to be."""

import re
from collections.abc import Iterable

from nwsw.options.declaration import ALIGNMENT_COMMANDS, flag
from nwsw.options.values import DECLARED_OPTIONS

_MAX_SUGGESTIONS = 3
_MIN_LIKENESS = 0.75  # difflib's ratio; below it, the nearest name is seldom the one meant
_PROGRAM_OPTIONS = {"help": "`nwsw --help`", "version": "`nwsw --version`"}
# What other aligners and textbooks call an option, where the spelling would not lead to it.
SYNONYMS = {
    synonym: name
    for name, synonyms in {
        "format": "f outfmt aformat",
        "threads": "j jobs cpus cores num-threads",
        "output": "out outfile",
        "top": "max-target-seqs",
        "gap": "indel gap-penalty gap-score gap-cost",
        "table": "dp show-matrix print-matrix traceback",
        "free-ends": "semiglobal semi-global glocal overlap",
        "strand": "rc revcomp reverse-complement",
    }.items()
    for synonym in synonyms.split()
}
_INPUT_NAMES = ("query", "target", "input", "db", "subject", "reference", "asequence", "bsequence")


def option_words(command: str) -> dict[str, str]:
    """Map each option name and choice of a command to its full form: tsv to `--format tsv`."""
    options = {name: option.for_command(command) for name, option in DECLARED_OPTIONS.items()}
    visible = {name: option for name, option in options.items() if option and option.help}
    words = {"help": "--help", "version": "`nwsw --version`"}
    # The options that -h lists come first, so that they are suggested first.
    for name in sorted(visible, key=lambda name: not visible[name].brief):
        words[name.replace("_", "-")] = flag(name)
    for name, option in visible.items():
        for choice in option.choices:
            words.setdefault(choice, f"{flag(name)} {choice}")
    return words


def is_option_word(word: str) -> bool:
    """Return whether a word, dashes and case aside, is an option or a choice of any command."""
    return without_dashes(word) in {"help", "version"}.union(
        (name.replace("_", "-") for name in DECLARED_OPTIONS),
        *(option.choices for option in DECLARED_OPTIONS.values()),
    )


def without_dashes(word: str) -> str:
    """Return a word in lower case, without leading hyphens or typographic dashes."""
    return word.lstrip("-\u2010\u2011\u2012\u2013\u2014\u2212").lower()


def no_such_option(word: str, command: str) -> str:
    """Return the error message for an unknown option, with any suggestions."""
    advice = _option_advice(without_dashes(word).replace("_", "-"), command)
    return f"there is no option {word}" + (f"; {advice}" if advice else ".")


def _option_advice(name: str, command: str) -> str:
    """Return what to type in place of an option's name, or "" if nothing is likely."""
    words = option_words(command)
    if re.fullmatch(r"[0-9.]+", name):
        return "a number follows the option that it is for, as in --mismatch -1."
    if name in _INPUT_NAMES:
        return "the inputs need no option: give the query and then the target."
    name = SYNONYMS.get(name, name)
    if name in words:
        return f"did you mean {words[name]}?"
    if name in (*ALIGNMENT_COMMANDS, "mode"):
        return "the command chooses the mode: `nwsw global` or `nwsw local`."
    if option := DECLARED_OPTIONS.get(name.replace("-", "_")):
        commands = dict.fromkeys([*option.commands, *option.per_command])
        offering = "|".join(other for other in commands if other not in option.hidden_in)
        return f"{flag(name)} is for `nwsw {offering}`."
    completions = [candidate for candidate in words if name and candidate.startswith(name)]
    completions += [candidate for candidate in words if candidate.endswith(f"-{name}")]
    nearest = completions[:_MAX_SUGGESTIONS] or _nearest(name, words)
    return f"did you mean {' or '.join(words[match] for match in nearest)}?" if nearest else ""


def no_such_command(word: str, commands: Iterable[str]) -> str:
    """Return the error message for an unknown command, with what to type instead."""
    known = {name: f"`nwsw {name}`" for name in commands} | _PROGRAM_OPTIONS
    if nearest := _nearest(word.lower(), known):
        return f"there is no command {word!r}; did you mean {known[nearest[0]]}?"
    return (
        f"there is no command {word!r}; `nwsw global QUERY TARGET` aligns two sequences end to "
        "end, and `nwsw local QUERY TARGET` aligns their best-matching regions."
    )


def _nearest(name: str, candidates: Iterable[str]) -> list[str]:
    """Return a list of the one candidate that is spelled most like a name, or an empty list."""
    from difflib import get_close_matches

    return get_close_matches(name, candidates, 1, cutoff=_MIN_LIKENESS)

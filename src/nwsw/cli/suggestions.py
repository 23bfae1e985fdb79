"""Suggestions of the option that a mistyped word was meant to be."""

from nwsw.options.declaration import flag
from nwsw.options.values import DECLARED_OPTIONS

_MAX_SUGGESTIONS = 3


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
    from difflib import get_close_matches

    words, name = option_words(command), without_dashes(word)
    completions = [candidate for candidate in words if name and candidate.startswith(name)]
    if name in words:
        nearest = [name]
    else:
        nearest = completions or get_close_matches(name, words, 1, cutoff=0.4)
    suggestions = " or ".join(words[candidate] for candidate in nearest[:_MAX_SUGGESTIONS])
    return f"there is no option {word}" + (f"; did you mean {suggestions}?" if suggestions else ".")

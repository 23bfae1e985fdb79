"""The option that a mistyped word was probably meant to be."""

from nwsw.options.declaration import flag
from nwsw.options.values import DECLARED

_MOST_OFFERED = 3


def option_words(command: str) -> dict[str, str]:
    """Map each option name and choice of a command to its full form: tsv to `--format tsv`."""
    forms = {name: one.form_for(command) for name, one in DECLARED.items()}
    shown = {name: form for name, form in forms.items() if form and form.help}
    words = {"help": "--help", "version": "`nwsw --version`"}
    # Everyday options come first, so that they are the first to be offered.
    for name in sorted(shown, key=lambda name: not shown[name].brief):
        words[name.replace("_", "-")] = flag(name)
    for name, form in shown.items():
        for choice in form.choices:
            words.setdefault(choice, f"{flag(name)} {choice}")
    return words


def is_option_word(word: str) -> bool:
    """Return whether a word, dashes and case aside, is an option or a choice of any command."""
    return bare(word) in {"help", "version"}.union(
        (name.replace("_", "-") for name in DECLARED), *(one.choices for one in DECLARED.values())
    )


def bare(word: str) -> str:
    """Return a word in lower case, without leading dashes, a word processor's included."""
    return word.lstrip("-\u2010\u2011\u2012\u2013\u2014\u2212").lower()


def no_such_option(word: str, command: str) -> str:
    from difflib import get_close_matches

    words, name = option_words(command), bare(word)
    begun = [one for one in words if name and one.startswith(name)]
    nearest = [name] if name in words else begun or get_close_matches(name, words, 1, cutoff=0.4)
    offered = " or ".join(words[one] for one in nearest[:_MOST_OFFERED])
    return f"there is no option {word}" + (f"; did you mean {offered}?" if offered else ".")

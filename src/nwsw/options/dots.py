"""Options of the dot plot."""

from nwsw.options.declaration import declare, parse_count


class DotOptions:
    word: int | None = declare(
        "Word size: plot only runs of at least K consecutive matches. Default: 1 for short "
        "sequences, and larger for long ones.",
        "K",
        parse_count,
        commands=("dotplot",),
        brief="word size: plot only runs of at least K matches",
    )

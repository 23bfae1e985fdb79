"""What a dot plot marks."""

from nwsw.options.declaration import declare, parse_count


class DotOptions:
    word: int | None = declare(
        "Mark only runs of at least K matches. Default: 1 for short sequences, else to suit.",
        "K",
        parse_count,
        commands=("dotplot",),
        brief="mark only runs of K matches",
    )

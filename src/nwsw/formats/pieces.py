"""Joining many short texts into pieces that are worth a write each."""

from collections.abc import Iterable, Iterator

_PIECE_SIZE = 1 << 16  # characters


def in_large_pieces(texts: Iterable[str]) -> Iterator[str]:
    """Yield the texts joined into larger pieces.

    A text waits for those after it, so pass only texts that need no further alignment or input.
    """
    waiting: list[str] = []
    size = 0
    for text in texts:
        waiting.append(text)
        size += len(text)
        if size >= _PIECE_SIZE:
            yield "".join(waiting)
            waiting, size = [], 0
    if waiting:
        yield "".join(waiting)

"""Chooses the pairs of a chunk that a costly check examines."""

from collections.abc import Iterator
from math import gcd

_GOLDEN_SECTION = 0.618


def spread_order(count: int) -> Iterator[int]:
    """Yield 0 to `count` - 1 so that the first few, however many, lie all over the range.

    A check may then stop at any time, and has still seen all parts of a sorted file.

    >>> list(spread_order(10))
    [0, 7, 4, 1, 8, 5, 2, 9, 6, 3]
    """
    step = int(count * _GOLDEN_SECTION) + 1
    while gcd(step, count) > 1:  # Otherwise some numbers would never come up.
        step += 1
    return (turn * step % count for turn in range(count))

"""Round random numbers that are the same on every machine and with every NumPy."""

import itertools
from collections.abc import Sequence
from decimal import Decimal
from typing import Any, TypeVar

from course.homework.sheet import stable_integer

Option = TypeVar("Option")


class Draw:
    """Each call gives the next of a sequence that only `seed` decides.

    >>> draw = Draw("example")
    >>> draw.between(0.1, 0.9, 0.05), draw.choice("abc"), draw.several(3, -5, 5)
    (0.1, 'a', [1, 2, -3])
    """

    def __init__(self, seed: str) -> None:
        self._integers = (stable_integer(f"{seed}|{k}") for k in itertools.count())

    def choice(self, options: Sequence[Option]) -> Option:
        return options[next(self._integers) % len(options)]

    def between(self, low: float, high: float, step: float = 1) -> Any:
        """Return one of low, low + step, ..., high: an int if low and step are ints."""
        first, last, stride = (Decimal(str(value)) for value in (low, high, step))
        value = first + stride * self.choice(range(int((last - first) / stride) + 1))
        return int(value) if isinstance(low, int) and isinstance(step, int) else float(value)

    def several(self, count: int, low: float, high: float, step: float = 1) -> list[Any]:
        return [self.between(low, high, step) for _ in range(count)]

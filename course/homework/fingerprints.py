"""Recognize a number without storing it.

Each entry of an answer is placed on a logarithmic grid, and only a short hash of its cell is kept.
A student's entry matches if one of the cells within the tolerance has that hash.
"""

import base64
import hashlib
import itertools
import math
from collections.abc import Sequence
from typing import Any

from course.homework.forms import Form, Reading

_WIDTH = 4  # characters per entry


def tolerance(form: Form) -> float:
    """Return the relative error that always passes. From 1.5 times as much, none does.

    It allows for two roundings, since a fraction's coefficients are divided by one of them.
    """
    return 1.1 * 10.0 ** (1 - form.digits)


def fingerprint(form: Form, reading: Reading, salt: str) -> str:
    marks = [
        _hash(form, salt, position, _cells(form, entry, 0)[0])
        for position, entry in enumerate(reading.entries)
    ]
    return f"{'x'.join(map(str, reading.shape))}:{''.join(marks)}"


def shape_of(stored: str) -> tuple[int, ...]:
    return tuple(map(int, stored.partition(":")[0].split("x")))


def matching_entries(form: Form, reading: Reading, salt: str, stored: str) -> list[bool]:
    """Tell, entry by entry, whether a reading of the right shape has the stored fingerprint."""
    text = stored.partition(":")[2]
    marks = [text[k : k + _WIDTH] for k in range(0, len(text), _WIDTH)]
    near = [
        {_hash(form, salt, position, cell) for cell in _cells(form, entry, tolerance(form))}
        for position, entry in enumerate(reading.entries)
    ]
    if form.kind == "roots":
        return paired([[mark in hashes for mark in marks] for hashes in near])
    return [mark in hashes for mark, hashes in zip(marks, near, strict=True)]


def matches(form: Form, reading: Reading, salt: str, stored: str) -> bool:
    return reading.shape == shape_of(stored) and all(matching_entries(form, reading, salt, stored))


def paired(fits: Sequence[Sequence[bool]]) -> list[bool]:
    """Give as many rows as possible a column of their own that they fit, and tell which got one."""
    from scipy.sparse import csgraph, csr_array

    columns = csgraph.maximum_bipartite_matching(csr_array(fits), perm_type="column")
    return [bool(column >= 0) for column in columns]


def _cells(form: Form, entry: Any, reach: float) -> list[Any]:
    if form.is_exact:
        return [entry]
    step = tolerance(form) / 2

    def along(value: float) -> list[str]:
        if not value:
            return ["0"]
        first, last = (round((math.log(abs(value)) + side) / step) for side in (-reach, reach))
        return [f"{'-' if value < 0 else '+'}e{cell}" for cell in range(first, last + 1)]

    return [" ".join(pair) for pair in itertools.product(along(entry.real), along(entry.imag))]


def _hash(form: Form, salt: str, position: int, cell: Any) -> str:
    place = "any" if form.kind == "roots" else position
    digest = hashlib.sha256(f"{salt}|{place}|{cell}".encode()).digest()
    return base64.urlsafe_b64encode(digest)[:_WIDTH].decode()

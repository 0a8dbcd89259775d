"""The sample-processing algorithms.

Each takes the coefficients, the contents of the delays and one input sample. It returns the output
sample and the next contents. `store` puts a sum into a word, which is where fixed point rounds and
overflows. Lists count from 0, so w[0] is the textbook's w₁.
"""

from collections.abc import Callable, Sequence
from typing import Any

Numbers = Sequence[Any]  # of whatever type the arithmetic uses
Store = Callable[[Any], Any]
Step = tuple[Any, list[Any]]


def direct(b: Numbers, a: Numbers, q: Numbers, x: Any, store: Store) -> Step:
    """Direct form I. The delays hold the past inputs v, then the past outputs w."""
    order = len(a) - 1
    v, w = q[:order], q[order:]
    y = b[0] * x
    for k in range(order):
        y += b[k + 1] * v[k] - a[k + 1] * w[k]
    y = store(y)
    return y, shifted(x, v) + shifted(y, w)


def canonical(b: Numbers, a: Numbers, w: Numbers, x: Any, store: Store) -> Step:
    """Direct form II. The poles act first, and the zeros read the same delays."""
    w0 = x
    for k in range(len(w)):
        w0 -= a[k + 1] * w[k]
    w0 = store(w0)
    y = b[0] * w0
    for k in range(len(w)):
        y += b[k + 1] * w[k]
    return store(y), shifted(w0, w)


def transposed(b: Numbers, a: Numbers, v: Numbers, x: Any, store: Store) -> Step:
    """The transpose of the canonical form. The delays hold partial sums of coming outputs."""
    v = [*v, 0]
    y = store(b[0] * x + v[0])
    return y, [store(b[k] * x - a[k] * y + v[k]) for k in range(1, len(a))]


def direct_transposed(b: Numbers, a: Numbers, q: Numbers, x: Any, store: Store) -> Step:
    """The transpose of the direct form: partial sums v for the zeros, then w for the poles."""
    order = len(a) - 1
    v, w = [*q[:order], 0], [*q[order:], 0]
    u = store(x + w[0])
    y = store(b[0] * u + v[0])
    v = [store(v[k] + b[k] * u) for k in range(1, order + 1)]
    w = [store(w[k] - a[k] * u) for k in range(1, order + 1)]
    return y, v + w


def state_space(
    A: Sequence[Numbers], B: Numbers, C: Numbers, D: Any, q: Numbers, x: Any, store: Store
) -> Step:
    """y = Cq + Dx, and only then q = Aq + Bx."""
    y = store(accumulate(D * x, C, q))
    return y, [store(accumulate(B[k] * x, A[k], q)) for k in range(len(q))]


def accumulate(total: Any, weights: Numbers, values: Numbers) -> Any:
    """Multiply and add from left to right, as C does; Python's `sum` may be more careful."""
    for weight, value in zip(weights, values, strict=True):
        total += weight * value
    return total


def shifted(newest: Any, line: Numbers) -> list[Any]:
    """Push a sample into a delay line. The oldest falls out."""
    return [newest, *line][:-1]

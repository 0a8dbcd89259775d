"""A z-transform as N(z⁻¹) / Π(1 − pole·z⁻¹), the form that partial fractions start from.

N is an array of `Decimal` in ascending powers of z⁻¹, and no pole is zero. The extra digits
matter where poles or zeros crowd together, as they do near z = 1 when sampling is fast.
"""

from collections import Counter
from contextlib import AbstractContextManager
from decimal import Context, Decimal, getcontext
from typing import Any

import numpy as np

from course.lti.algebra import precise
from course.lti.algebra.polynomial import Polynomial
from course.lti.algebra.precise_complex import Complex
from course.lti.algebra.roots import precise_roots_of, split_origin
from course.lti.checks import MAX_ORDER, Array
from course.lti.state_space import StateSpace
from course.lti.system import System
from course.lti.transfer import DiscreteTF


def enough_digits(order: int) -> AbstractContextManager[Context]:
    """Allow for each of up to twenty crowded poles to cancel all the digits of a float."""
    return precise.digits(50 + 17 * min(order, 20))


def discrete_tf(name: str, system: Any) -> DiscreteTF:
    """Return a discrete system with one input and one output as a transfer function."""
    if not isinstance(system, System):
        raise TypeError(
            f"{name} must be made by dtf, ztf, ss, z_transform or from_difference_equation, "
            f"not a {type(system).__name__}."
        )
    converted = system.to_tf() if system.T is not None else None
    if not isinstance(converted, DiscreteTF):
        raise ValueError(f"{name} must be a function of z, but it is continuous. Use c2d first.")
    return _with_repeats(converted) if isinstance(system, StateSpace) else converted


def poles_of(X: DiscreteTF) -> Array:
    """Return the poles away from z = 0."""
    poles = np.concatenate([np.zeros(0, complex), *map(_polished, X._bottom.factors)])
    return poles[poles != 0]


def numerator_of(X: DiscreteTF, poles: Array) -> Array:
    """Return N. A factor with a zero on one of `poles` is rebuilt so that the two can cancel."""
    product = precise.exact([X._top.lead])
    for factor in X._top.factors:
        coefficients = factor.unrounded() / Decimal(factor.lead)
        if factor.degree <= MAX_ORDER and any(
            np.any(np.abs(factor.roots - pole) <= resolution(pole)) for pole in poles
        ):
            coefficients = precise.from_roots(factor.roots)
        product = np.convolve(product, split_origin(coefficients)[0])
    return np.concatenate([[precise.ZERO] * (len(X.den) - len(X.num)), product])


def resolution(pole: complex) -> float:
    """Return the distance within which another root is this one, but for rounding."""
    return 1e-10 * min(abs(pole), abs(1 - pole)) + 1e-14 * abs(pole)


def multiplicities(poles: Array) -> Counter[complex]:
    """Count the poles. The same pole, computed from two polynomials, counts as repeated."""
    counts: Counter[complex] = Counter()
    while len(poles):
        first = poles[np.argmax(poles.imag)]
        same = np.abs(poles - first) <= resolution(first)
        centre = complex(first + (poles[same] - first).mean())
        mirrored = np.abs(poles.conj() - first) <= resolution(first)
        if np.any(same & mirrored):
            counts[complex(centre.real)] += int(np.sum(same | mirrored))
        else:
            counts.update(dict.fromkeys([centre, centre.conjugate()], int(same.sum())))
        poles = poles[~(same | mirrored)]
    return counts


def cancel(numerator: Array, poles: Counter[complex]) -> tuple[Array, Counter[complex]]:
    """Divide out of a non-zero N those of `poles` that are also its zeros; return what is left."""
    delay = numerator.nonzero()[0][0]
    core, left = [Complex(c) for c in split_origin(numerator)[0]], poles.copy()
    noise = np.abs(numerator).max().scaleb(20 - getcontext().prec)
    for pole, count in poles.items():
        if pole.imag < 0:
            continue
        # The largest term of the Taylor series on a circle tells how many zeros are inside it.
        radius = Decimal(resolution(pole))
        series = taylor(core, Complex.exact(pole), count + 1)
        sizes = [c.size() * radius**k if c.size() > noise else 0 for k, c in enumerate(series)]
        shared = max(reversed(range(len(sizes))), key=sizes.__getitem__)
        for root in [pole, pole.conjugate()][: 2 if pole.imag else 1] * shared:
            core = _deflated(core, Complex.exact(root))
            left[root] -= 1
    return np.array([precise.ZERO] * delay + [c.re for c in core]), +left


def taylor(polynomial: list[Complex], point: Complex, count: int) -> list[Complex]:
    """Return up to `count` Taylor coefficients of a polynomial given highest power first."""
    series = []
    for _ in range(min(count, len(polynomial))):
        *polynomial, remainder = _horner(polynomial, point)
        series.append(remainder)
    return series


def long_division(numerator: Array, denominator: Array, count: int) -> Array:
    """Return the first samples of a ratio of polynomials in z⁻¹, with denominator[0] = 1."""
    samples = np.concatenate([numerator, [precise.ZERO] * count])[:count]
    for n in range(count):
        if samples[n]:
            later = samples[n + 1 : n + len(denominator)]
            later -= samples[n] * denominator[1 : len(later) + 1]
    return samples


def _polished(factor: Polynomial) -> Array:
    """Find the simple roots of typed coefficients to the last digit: residues divide by gaps."""
    roots = factor.roots[factor.roots != 0]
    if type(factor) is not Polynomial or not 2 <= len(set(roots)) == len(roots) <= MAX_ORDER:
        return roots
    polished = precise_roots_of(factor.unrounded(), 30 + 17 * len(roots))
    moved_off_the_circle = ({1, -1} & set(roots)) - set(polished)
    return roots if moved_off_the_circle else polished


def _horner(polynomial: list[Complex], point: Complex) -> list[Complex]:
    values = polynomial[:1]
    for coefficient in polynomial[1:]:
        values.append(values[-1] * point + coefficient)
    return values


def _deflated(core: list[Complex], root: Complex) -> list[Complex]:
    """Divide by 1 − root·z⁻¹, starting at the end from which the remainder does not grow."""
    if abs(complex(root)) <= 1:
        return _horner(core, root)[:-1]
    inverse = root.inverse()
    return [(c * inverse).scaled(-1) for c in _horner(core[::-1], inverse)[-2::-1]]


def _with_repeats(X: DiscreteTF) -> DiscreteTF:
    """Rejoin the repeated eigenvalues that rounding a matrix has parted, if X stays the same."""
    typed = Polynomial(X.den, in_z=True)
    poles = poles_of(X)
    if len(set(typed.roots)) < len(set(X.poles)) and np.all(np.abs(poles) != 1):
        on_circle = (poles / np.abs(poles))[:, None]
        before, after = (np.prod(on_circle - roots, axis=1) for roots in (X.poles, typed.roots))
        if np.all(np.abs(after - before) <= 1e-10 * np.abs(before)):
            return DiscreteTF(X._top, typed, X.T)
    return X

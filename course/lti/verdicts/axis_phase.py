"""A loop's phase along the stability boundary, and where it passes multiples of 180°.

The substitution w = (z − 1) / (z + 1) turns the unit circle into the imaginary axis w = jν, so one
method serves both kinds of system. The phase is a sum of one arctangent for each distinct root.
It needs no unwrapping, and a delay of any length is just two roots with a high power.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from course.lti.algebra.polynomial import Polynomial
from course.lti.checks import EPS, Array
from course.lti.transfer import TransferFunction
from course.lti.verdicts.pole_groups import overshoot, roots_with_slack


@dataclass(frozen=True)
class AxisForm:
    """L(w) = sign · e^log_gain · Π (±(w − root))^power, with the minus for a root on the right.

    Poles have negative powers. A root on the axis counts as just left of it.
    """

    roots: Array
    powers: Array
    sign: float
    log_gain: float
    unstable_poles: int

    def half_turns(self, nu: Array) -> Array:
        """Return the phase of sign·L(jν), in units of 180°."""
        angles = np.arctan2(nu[:, None] - self.roots.imag, np.abs(self.roots.real))
        return angles @ np.where(self.roots.real > 0, -self.powers, self.powers) / np.pi

    def slope(self, nu: Array) -> Array:
        """Return the derivative of the phase, away from the roots on the axis."""
        off = self.roots.real != 0
        return (1 / (1j * nu[:, None] - self.roots[off])).real @ self.powers[off]

    def inverse_gain(self, nu: Array) -> Array:
        """Return 1 / |L(jν)|, which is 0 at a pole and infinite at a zero."""
        gaps = np.abs(1j * nu[:, None] - self.roots)
        hit = (self.roots.real == 0) & (gaps <= 1e-12 * nu[:, None])
        return _limit(
            self.log_gain + np.log(np.where(hit, 1, gaps)) @ self.powers, hit @ self.powers
        )

    def inverse_gain_at_ends(self) -> Array:
        """Return 1 / |L| at ν = 0 and ν = ∞."""
        at_infinity = _limit(np.array([self.log_gain]), -self.powers.sum(keepdims=True))
        return np.concatenate([self.inverse_gain(np.zeros(1)), at_infinity])

    def grid(self) -> Array:
        """Return frequencies between which the phase is monotonic."""
        sizes = np.abs(self.roots[self.roots != 0]) if self.roots.any() else np.ones(1)
        low, high = np.log10(sizes.min()) - 6, np.log10(sizes.max()) + 6
        upper = self.roots[self.roots.imag > 0]
        parts = [np.logspace(low, high, int(30 * (high - low)))]
        for root in upper:  # a lightly damped root turns the phase within its own small width
            width = abs(root.real) or 1e-9 * root.imag
            reach = np.arcsinh(root.imag / width)
            parts.append(root.imag + width * np.sinh(np.arange(0.05 - reach, reach, 0.17)))
        nu = np.unique(np.concatenate(parts))
        rising = in_chunks(self.slope, nu) > 0
        turns = np.flatnonzero(rising[:-1] != rising[1:])
        peaks = bisect(lambda x: (self.slope(x) > 0) == rising[turns], nu[turns], nu[turns + 1])
        return np.union1d(nu, peaks)


def axis_form(loop: TransferFunction) -> AxisForm:
    """Write a loop, which must not be zero, in s or in w = (z − 1) / (z + 1)."""
    discrete = loop.T is not None
    zeros, top = _on_axis(loop._top, discrete)
    poles, bottom = _on_axis(loop._bottom, discrete)
    if discrete:  # each factor (z − root) leaves a denominator (1 − w)
        zeros = np.append(zeros, np.ones(len(loop.den) - len(loop.num)))
        top = np.append(top, -np.ones(len(loop.den) - len(loop.num)))
    roots, index = np.unique(np.concatenate([zeros, poles]), return_inverse=True)
    powers = np.bincount(index, np.repeat([1.0, -1.0], [len(zeros), len(poles)]))
    constants = np.concatenate([top, bottom])
    sign = np.sign(np.prod(constants / np.abs(constants)).real)
    return AxisForm(
        roots[powers != 0],
        powers[powers != 0],
        sign * (-1) ** powers[roots.real > 0].sum(),
        np.log(np.abs(top)).sum() - np.log(np.abs(bottom)).sum(),
        int(np.sum(poles.real > 0)),
    )


def bisect(is_before: Callable[[Array], Array], low: Array, high: Array) -> Array:
    """Find, in many intervals at once, where a condition stops holding."""
    while np.any(high - low > 2 * EPS * high):
        middle = (low + high) / 2
        before = is_before(middle)
        low, high = np.where(before, middle, low), np.where(before, high, middle)
    return (low + high) / 2


def in_chunks(function: Callable[[Array], Array], nu: Array) -> Array:
    """Evaluate piece by piece, since hundreds of roots make a long grid and a wide one."""
    return np.concatenate([function(part) for part in np.array_split(nu, 1 + len(nu) // 2000)])


def _on_axis(polynomial: Polynomial, discrete: bool) -> tuple[Array, Array]:
    """Return the roots in s or w, and constants whose product stands in front of them."""
    roots, slack = roots_with_slack(polynomial, discrete)
    on_boundary = np.abs(overshoot(roots, discrete)) <= slack
    constants = np.array([polynomial.lead], complex)
    if discrete:  # (z − r)(1 − w) = (1 + r) w + (1 − r)
        finite = np.abs(roots + 1) > slack
        constants = np.append(constants, np.where(finite, 1 + roots, 2))
        roots = np.where(np.abs(roots - 1) > slack, roots, 1)[finite]
        roots, on_boundary = (roots - 1) / (roots + 1), on_boundary[finite]
    return np.where(on_boundary, 1j * roots.imag, roots), constants


def _limit(log_gain: Array, zeros_there: Array) -> Array:
    with np.errstate(over="ignore"):
        return np.select([zeros_there > 0, zeros_there < 0], [np.inf, 0], np.exp(-log_gain))

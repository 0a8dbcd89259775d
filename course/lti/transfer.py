"""Transfer functions, continuous and discrete."""

import math
from abc import abstractmethod
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from course.lti import notation
from course.lti.algebra.polynomial import Polynomial
from course.lti.checks import (
    Array,
    NoResultError,
    read_only,
    real_number,
    real_vector,
    sampling_period,
)
from course.lti.system import System

if TYPE_CHECKING:
    from course.lti.state_space import StateSpace


@dataclass(frozen=True, eq=False, repr=False)
class TransferFunction(System):
    """A ratio of two polynomials in s or z."""

    _top: Polynomial
    _bottom: Polynomial

    @property
    def num(self) -> Array:
        """The numerator, in descending powers of s or z."""
        return self._top.coefficients

    @property
    def den(self) -> Array:
        """The denominator, in descending powers of s or z."""
        return self._bottom.coefficients

    @property
    def poles(self) -> Array:
        return self._bottom.roots

    @property
    def zeros(self) -> Array:
        return self._top.roots

    @property
    def dc_gain(self) -> float:
        point = 0.0 if self.T is None else 1.0
        top, zeros_there = self._top.lowest_term(point)
        bottom, poles_there = self._bottom.lowest_term(point)
        if top == 0 or zeros_there > poles_there:
            return 0.0
        return top / bottom if zeros_there == poles_there else math.copysign(math.inf, top / bottom)

    def to_tf(self) -> "TransferFunction":
        return self

    def to_ss(self) -> "StateSpace":
        from course.lti.conversion import controller_form  # which needs this module

        return controller_form(self)

    @abstractmethod
    def _repr_latex_(self) -> str: ...


@dataclass(frozen=True, eq=False, repr=False)
class ContinuousTF(TransferFunction):
    """H(s) = e^(−s·delay) · num(s) / den(s). Made by `tf`."""

    delay: float = 0.0
    T = None

    def _key(self) -> tuple[Any, ...]:
        return tuple(self.num / self.den[0]), tuple(self.den / self.den[0]), self.delay

    def __repr__(self) -> str:
        delay = f", delay={self.delay:.8g}" if self.delay else ""
        return f"tf({notation.as_list(self.num)}, {notation.as_list(self.den)}{delay})"

    def _repr_latex_(self) -> str:
        top, bottom = (
            notation.polynomial(c, "s", reversed(range(len(c)))) for c in (self.num, self.den)
        )
        ratio = notation.fraction(top, bottom)
        if self.delay:
            ratio = rf"\left({ratio}\right)" if bottom == "1" else ratio
            ratio += rf"\,e^{{-{notation.number(self.delay)}\,s}}"
        return rf"$\displaystyle {ratio}$"


@dataclass(frozen=True, eq=False, repr=False)
class DiscreteTF(TransferFunction):
    """H(z) = (b₀ + b₁z⁻¹ + …) / (1 + a₁z⁻¹ + …). Made by `dtf`, `ztf` or `c2d`."""

    T: float
    # Several analog delays can give the same coefficients, so c2d leaves d2c a note of its own.
    _analog_delay: float | None = None

    def __post_init__(self) -> None:
        ahead = self._top.degree - self._bottom.degree
        if ahead > 0:
            raise NoResultError(
                f"The result is not causal: its output needs the input {ahead} "
                f"sample{'s' * (ahead > 1)} ahead. In powers of z, the numerator's degree must "
                "not exceed the denominator's."
            )
        lead = self._bottom.lead
        object.__setattr__(self, "_top", self._top / lead)
        object.__setattr__(self, "_bottom", self._bottom / lead)

    @cached_property
    def b(self) -> Array:
        """The numerator in ascending powers of z⁻¹, as long as `a`."""
        return read_only(np.concatenate([np.zeros(len(self.den) - len(self.num)), self.num]))

    @property
    def a(self) -> Array:
        """The denominator in ascending powers of z⁻¹, with a[0] = 1."""
        return self.den

    def _key(self) -> tuple[Any, ...]:
        return tuple(self.b), tuple(self.a), self.T

    def __repr__(self) -> str:
        return f"dtf({notation.as_list(self.b)}, {notation.as_list(self.a)}, T={self.T:.8g})"

    def _repr_latex_(self) -> str:
        top, bottom = (notation.polynomial(c, "z", range(0, -len(c), -1)) for c in (self.b, self.a))
        return rf"$\displaystyle {notation.fraction(top, bottom)}{notation.period(self.T)}$"


def tf(num: ArrayLike, den: ArrayLike, delay: float = 0) -> ContinuousTF:
    """Make the continuous transfer function H(s) = e^(−s·delay) · num(s) / den(s).

    Parameters
    ----------
    num, den
        Coefficients in descending powers of s.
    delay
        Dead time in seconds.

    Examples
    --------
    >>> tf([1, 0], [1, 3, 2]).poles
    array([-2., -1.])
    """
    top, bottom = _coefficients("num", num, "den", den)
    delay = real_number("delay", delay)
    if delay < 0:
        raise ValueError(f"delay must not be negative: {delay:g} would be a prediction.")
    return ContinuousTF(Polynomial(top), Polynomial(bottom), delay)


def dtf(b: ArrayLike, a: ArrayLike, T: float = 1) -> DiscreteTF:
    """Make H(z) = (b₀ + b₁z⁻¹ + …) / (a₀ + a₁z⁻¹ + …), as signal processing writes it.

    Parameters
    ----------
    b, a
        Coefficients in ascending powers of z⁻¹.
    T
        Sampling period in seconds.

    Examples
    --------
    >>> dtf([0.1], [1, -0.9])
    dtf([0.1, 0], [1, -0.9], T=1)
    """
    top, bottom = _coefficients("b", b, "a", a)
    length = max(len(top), len(bottom))
    return ztf(np.pad(top, (0, length - len(top))), np.pad(bottom, (0, length - len(bottom))), T)


def ztf(num: ArrayLike, den: ArrayLike, T: float = 1) -> DiscreteTF:
    """Make H(z) = num(z) / den(z), as control writes it.

    Parameters
    ----------
    num, den
        Coefficients in descending powers of z.
    T
        Sampling period in seconds.

    Examples
    --------
    The lists of the `dtf` example now mean one more sample of delay.

    >>> ztf([0.1], [1, -0.9])
    dtf([0, 0.1], [1, -0.9], T=1)
    """
    top, bottom = _coefficients("num", num, "den", den)
    return DiscreteTF(Polynomial(top, in_z=True), Polynomial(bottom, in_z=True), sampling_period(T))


def _coefficients(
    top_name: str, top: ArrayLike, bottom_name: str, bottom: ArrayLike
) -> tuple[Array, Array]:
    top_name, bottom_name = f"The numerator {top_name}", f"The denominator {bottom_name}"
    numerator, denominator = real_vector(top_name, top), real_vector(bottom_name, bottom)
    for name, values in (top_name, numerator), (bottom_name, denominator):
        if not len(values):
            raise ValueError(f"{name} is empty. Give at least one coefficient, such as [1].")
    if not denominator.any():
        raise ValueError(f"{bottom_name} is zero. Give at least one non-zero coefficient.")
    return numerator, denominator

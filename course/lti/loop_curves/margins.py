"""Stability margins: how much a loop can change before its curve passes through −1."""

import math
from dataclasses import dataclass

import numpy as np

from course.lti.checks import Array, NoResultError
from course.lti.loop_curves import crossings
from course.lti.loop_curves.crossings import Trace
from course.lti.loop_curves.curve import Curve, curve_of
from course.lti.system import System


@dataclass(frozen=True, repr=False)
class Margins:
    """The margins of a loop. Made by `margins`.

    Attributes
    ----------
    gain_margin, phase_crossover
        The factor on L that puts a closed-loop pole on the boundary, and that pole's frequency
        in rad/s. Below 1 it is a reduction. None if L is nowhere real and negative.
    phase_margin, gain_crossover
        The phase lag in degrees, above −180 and up to 180, that takes the curve through −1, and
        its frequency in rad/s. None if |L| is nowhere 1.
    max_sensitivity, peak_frequency
        The largest 1/|1 + L|, and its frequency in rad/s.
    gain_margins, phase_crossovers, phase_margins, gain_crossovers
        The same for every crossing, by rising frequency.
    """

    gain_margin: float | None
    phase_margin: float | None
    phase_crossover: float | None
    gain_crossover: float | None
    max_sensitivity: float
    peak_frequency: float
    gain_margins: tuple[float, ...] = ()
    phase_margins: tuple[float, ...] = ()
    phase_crossovers: tuple[float, ...] = ()
    gain_crossovers: tuple[float, ...] = ()

    def __repr__(self) -> str:
        gain, phase = "none: the phase is never −180°", "none: the gain is never 1"
        if self.gain_margin is not None:
            gain = f"{self.gain_margin:#.4g} at {self.phase_crossover:#.4g} rad/s"
        if self.phase_margin is not None:
            phase = f"{round(self.phase_margin, 2) + 0:.2f}° at {self.gain_crossover:#.4g} rad/s"
        return (
            f"gain margin       {gain}\nphase margin      {phase}\n"
            f"peak sensitivity  {self.max_sensitivity:#.4g} at {self.peak_frequency:#.4g} rad/s"
        )


def margins(L: System) -> Margins:
    """Return the gain margin, phase margin and peak sensitivity of the loop 1/(1 + L).

    The gain margin is 1/|L| where the phase of L is −180°. The phase margin is 180° + arg L where
    |L| = 1. Of several crossings, the one nearest to instability is named: the gain margin that
    is nearest to 1 as a ratio, and the phase margin that is nearest to 0.

    Margins measure the way to the boundary from either side. `nyquist` tells the side.

    Parameters
    ----------
    L
        The loop transfer function: discrete or continuous, with one input and one output.
        A continuous delay has endless phase crossovers. They are listed until the gain has
        passed its last peak, dip and crossover, and for at least two turns more.

    Examples
    --------
    >>> from course import ztf
    >>> margins(ztf([0.5], [1, -1, 0], T=0.1))
    gain margin       2.000 at 10.47 rad/s
    phase margin      46.57° at 5.054 rad/s
    peak sensitivity  2.197 at 8.679 rad/s
    """
    curve = curve_of(L)
    if curve.level.real == -math.inf:
        return Margins(None, None, None, None, 1.0, 0.0)
    path = crossings.trace(curve)
    unit = crossings.unit_gain(path)
    ends = _ends(path)
    if curve.T is None and curve.delay:
        path = _before_the_spiral(path, unit)
    real = crossings.negative_real(path)
    # A curve that runs along the real axis, or along the unit circle, crosses it everywhere.
    # Then the points that count are where it turns back or meets the other.
    if np.abs(np.sin(path.log.imag)).max() <= 8 * curve.noise[1]:
        real = np.union1d(unit, path.gain_extremes)
        real = real[np.cos(curve.log(real).imag) < 0]
    if np.abs(path.log.real).max() <= curve.noise[0]:
        unit = np.union1d(real, path.phase_extremes)

    at_180 = _by_frequency(curve, real) | {w: x for w, x in ends.items() if x < 0}
    at_1 = _by_frequency(curve, unit)
    at_1 |= {w: x for w, x in ends.items() if w < math.inf and abs(abs(x) - 1) <= curve.noise[0]}
    gains = {w: 1 / abs(x) if x else math.inf for w, x in sorted(at_180.items())}
    phases = {w: _lag_to_minus_one(x) for w, x in sorted(at_1.items())}
    # Of crossings that only rounding tells apart, the slowest is named.
    w180 = min(gains, key=lambda w: round(abs(math.log(gains[w])), 11), default=None)
    wc = min(phases, key=lambda w: round(abs(phases[w]), 9), default=None)
    return Margins(
        None if w180 is None else gains[w180],
        None if wc is None else phases[wc],
        w180,
        wc,
        *_peak(path, np.append(real, unit), ends),
        tuple(gains.values()),
        tuple(phases.values()),
        tuple(gains),
        tuple(phases),
    )


def _ends(path: Trace) -> dict[float, float]:
    """Return frequency → L at each end of the axis where L is finite. There it is real."""
    curve, ends = path.curve, {}
    top = math.inf if curve.T is None else math.pi / curve.T
    low, high = curve.end_powers
    first, last = crossings.value_of(path.log[[0, -1]])
    if low >= 0:
        ends[0.0] = 0.0 if low else float(first.real)
    if high <= 0:
        ends[top] = 0.0 if high else float(last.real)
    if curve.T is None and curve.delay:
        if high > 0:
            raise NoResultError(
                "L has a delay and more zeros than poles, so the loop is unstable at any gain. "
                "Add a fast pole."
            )
        ends[top] = -float(abs(last)) if not high else 0.0  # it circles at this radius for ever
    return ends


def _before_the_spiral(path: Trace, unit: Array) -> Trace:
    """Cut a continuous delay's curve at least two turns after the last event in its gain."""
    curve = path.curve
    last = np.concatenate([[0], unit, path.gain_extremes, curve.breaks]).max()
    # Each root can win back at most half a turn from the delay.
    reach = last + math.pi * (5 + np.abs(curve.powers).sum()) / curve.delay
    return path.until(reach)


def _by_frequency(curve: Curve, v: Array) -> dict[float, complex]:
    return dict(
        zip(curve.omega(v).tolist(), crossings.value_of(curve.log(v)).tolist(), strict=True)
    )


def _lag_to_minus_one(value: complex) -> float:
    lag = math.degrees(math.atan2(-value.imag, -value.real)) + 0.0
    return 180.0 if lag <= -180 else lag


def _peak(path: Trace, marks: Array, ends: dict[float, float]) -> tuple[float, float]:
    """Return the largest sensitivity and its frequency."""
    distance, v = crossings.nearest_approach(path, marks)
    omega, noise = float(path.curve.omega(np.array(v))), path.curve.noise[0]
    for end, value in reversed(ends.items()):
        if abs(1 + value) <= distance + noise:
            distance, omega = abs(1 + value), end
    return 1 / distance if distance > noise else math.inf, omega

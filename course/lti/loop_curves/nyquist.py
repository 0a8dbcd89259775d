"""Nyquist's criterion: the closed loop's unstable poles, counted from the open loop's curve."""

import math
from dataclasses import dataclass

import numpy as np

from course.lti.checks import Array, NoResultError
from course.lti.loop_curves import crossings
from course.lti.loop_curves.curve import UNDAMPED, Curve, curve_of
from course.lti.system import System

# The contour leans this far off the boundary, and so passes outside every pole on it.
_TILT = UNDAMPED / 2


@dataclass(frozen=True)
class Nyquist:
    """The count Z = N + P. Made by `nyquist`.

    Attributes
    ----------
    encirclements
        N, the net clockwise turns of L around −1 as the frequency rises.
    open_loop_unstable
        P, the poles of L outside the unit circle, or in the right half-plane.
    closed_loop_unstable
        Z, the same for the closed loop.
    """

    encirclements: int
    open_loop_unstable: int
    closed_loop_unstable: int


def nyquist(L: System) -> Nyquist:
    """Count the turns of L around −1, and from them the unstable poles of the closed loop.

    The angle of 1 + L is followed once along the unit circle, or the imaginary axis. It changes
    by −360°·N, and the closed loop has Z = N + P unstable poles.

    The contour passes outside poles on the boundary, of the open loop and of the closed loop, so
    neither P nor Z counts them. If the curve itself passes through −1, then
    `margins(L).max_sensitivity` is infinite.

    Parameters
    ----------
    L
        The loop transfer function: discrete or continuous, with one input and one output.

    Examples
    --------
    >>> from course import ztf
    >>> nyquist(ztf([1.5], [1, -1, 0]))
    Nyquist(encirclements=2, open_loop_unstable=0, closed_loop_unstable=2)
    >>> nyquist(ztf([1], [1, -1.5]))
    Nyquist(encirclements=-1, open_loop_unstable=1, closed_loop_unstable=0)
    """
    curve = curve_of(L)
    turns = 0
    if curve.level.real > -math.inf:
        _check_loop(curve)
        # The negative frequencies mirror the positive ones, and add the same angle.
        turns = -round(_angle_swept(curve) / math.pi)
    return Nyquist(turns, curve.unstable, turns + curve.unstable)


def _check_loop(curve: Curve) -> None:
    power = curve.end_powers[1]
    if curve.T is None and curve.delay and (power, curve.level.real) >= (0, -curve.noise[0]):
        raise NoResultError(
            "L has a delay and its gain does not fall below 1 at high frequency, so the closed "
            "loop has infinitely many poles on or near the unstable side. Add a fast pole."
        )
    if abs(1 + curve.direct) <= 1e-14:
        raise NoResultError(
            "The loop has no solution: the direct term of L is −1, so the output would have to be "
            "known before it is computed. Change the gain, or put a delay in the loop."
        )


def _angle_swept(curve: Curve) -> float:
    """Return the change in the angle of 1 + L along the upper half of the contour."""
    path = crossings.trace(curve, _TILT)
    v = np.union1d(path.v, crossings.unit_gain(path))
    log = curve.log(v, _TILT)
    kept = _clear_of_minus_one(np.abs(1 + crossings.value_of(log)), curve.noise[0])
    v, log = v[kept], log[kept]
    L = crossings.value_of(log)
    # Where |L| < 1, 1 + L stays right of the imaginary axis and its angle cannot wrap. Where
    # |L| > 1 the same holds for 1 + 1/L, and 1 + L = L·(1 + 1/L).
    small = np.diff(np.angle(1 + L))
    large = np.diff(log.imag + np.angle(1 + crossings.value_of(-log)))
    along = np.where(log.real[:-1] + log.real[1:] > 0, large, small).sum()
    # Near each end 1 + L is a power of w. A quarter circle joins it to the real axis.
    ends = [0, -1]
    first, last = np.round((curve.slopes(v[ends], _TILT)[0] * L[ends] / (1 + L[ends])).real)
    return along + (first - last) * math.pi / 2


def _clear_of_minus_one(distances: Array, noise: float) -> slice:
    """Leave out an end that lies on −1, as far as rounding hides the direction of 1 + L."""
    clear = np.flatnonzero(distances > min(1000 * noise, distances.max() / 2))
    return slice(
        clear[0] if distances[0] <= noise else 0, clear[-1] + 1 if distances[-1] <= noise else None
    )

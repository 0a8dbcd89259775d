"""The gains for which a feedback loop is stable.

A closed-loop pole is on the boundary where 1 + K·L = 0. That needs L to be real there, and gives
K = −1/L. As |K| grows past such a gain, poles leave the stable region if the phase of L is falling
and enter it if the phase is rising. Counting them from K = 0 needs no closed-loop roots.
"""

import math

import numpy as np

from course.lti.checks import EPS, Array, NoResultError
from course.lti.system import System, check_system
from course.lti.transfer import ContinuousTF
from course.lti.verdicts.axis_phase import AxisForm, axis_form, bisect, in_chunks
from course.lti.verdicts.pole_groups import group_poles, roots_with_slack, zeros_on

SAME_GAIN = 1e-10  # relative; critical gains this close are one


def stable_gains(L: System) -> list[tuple[float, float]]:
    """Return the ranges of the gain K for which `feedback(K * L)` is stable.

    These are the K for which every root of den + K·num lies inside the unit circle, or in the
    left half-plane for a continuous loop.

    Parameters
    ----------
    L
        The loop transfer function at K = 1, with one input and one output.

    Returns
    -------
    Open intervals (low, high) in rising order. An end may be negative or infinite. The list is
    empty if no gain will do.

    Examples
    --------
    >>> from course import tf, ztf
    >>> stable_gains(ztf([1], [1, -1]))
    [(0.0, 2.0)]
    >>> stable_gains(tf([1], [1, 3, 3, 1]))
    [(-1.0, 8.0)]
    >>> stable_gains(ztf([1, 0], [1, -0.5]))
    [(-inf, -1.5), (-0.5, inf)]
    """
    check_system(L)
    loop, discrete = L.to_tf(), L.T is not None
    if isinstance(loop, ContinuousTF) and loop.delay:
        raise NoResultError(
            "A continuous loop around a delay has infinitely many poles. "
            "Discretize L with c2d first."
        )
    troubled = group_poles(*roots_with_slack(loop._bottom, discrete), discrete)
    if not loop.num.any():
        return [] if troubled else [(-math.inf, math.inf)]
    zeros = roots_with_slack(loop._top, discrete)
    if any(zeros_on(group, *zeros) for group in troubled):  # no gain moves a cancelled pole
        return []
    form = axis_form(loop)
    nu = form.grid()
    phase = in_chunks(form.half_turns, nu)
    if (troubled or len(loop.num) != len(loop.den)) and not _off_level(form, phase).any():
        return []  # L is real all along the boundary, so closed-loop poles mirror each other in it
    gains, changes = _critical_gains(form, nu, phase)

    ranges = []
    for side in -1, 1:
        ours = np.signbit(gains) == (side < 0)
        found = _stable_stretches(np.abs(gains[ours]), changes[ours], form.unstable_poles)
        ranges += [(a, b) if side > 0 else (-b + 0.0, -a + 0.0) for a, b in found]
    ranges.sort()
    if not troubled and len(loop.num) <= len(loop.den):  # K = 0 is then no critical gain
        k = next(k for k, (_, high) in enumerate(ranges) if high == 0)
        ranges[k : k + 2] = [(ranges[k][0], ranges[k + 1][1])]
    return ranges


def _off_level(form: AxisForm, phase: Array) -> Array:
    """Tell where L is not real, by more than rounding."""
    return np.abs(phase - phase.round()) > 16 * EPS * np.abs(form.powers).sum()


def _critical_gains(form: AxisForm, nu: Array, phase: Array) -> tuple[Array, Array]:
    """Return the critical gains, and how many more poles are unstable just beyond each."""
    clear = _off_level(form, phase)
    # Where the phase turns back exactly at a level, poles touch the boundary without crossing.
    before, after = np.flatnonzero(clear)[:-1], np.flatnonzero(clear)[1:]
    back = (after > before + 1) & (np.floor(phase[before]) == np.floor(phase[after]))
    touch = before[back & (phase[before + 1].round() == phase[after - 1].round())] + 1
    ends = np.array([0, -form.powers[form.roots.real > 0].sum()])

    # The path starts and ends on the real axis. Its mirror image passes every other level again.
    path = np.concatenate([ends[:1], np.floor(phase[clear]) + 0.5, ends[1:]])
    places = np.concatenate([[0], nu[clear], [np.inf]])
    first = np.floor(np.minimum(path[:-1], path[1:])) + 1
    counts = np.maximum(np.ceil(np.maximum(path[:-1], path[1:])) - first, 0).astype(int)
    step = np.repeat(np.arange(len(counts)), counts)
    levels = first[step] + np.arange(len(step)) - (np.cumsum(counts) - counts)[step]
    falling = np.sign(path[:-1] - path[1:])

    at_ends = form.inverse_gain_at_ends()
    sizes = at_ends[np.minimum(step, 1)]
    inner = (step > 0) & (step < len(counts) - 1)
    k = step[inner]
    crossings = bisect(
        lambda x: falling[k] * (form.half_turns(x) - levels[inner]) > 0, places[k], places[k + 1]
    )
    sizes[inner] = form.inverse_gain(crossings)

    sizes = np.concatenate([sizes, at_ends, form.inverse_gain(nu[touch])])
    levels = np.concatenate([levels, ends, phase[touch].round()])
    changes = np.concatenate([2 * falling[step], falling[[0, -1]], np.zeros(len(touch))])
    return -form.sign * (-1) ** levels * sizes, changes


def _stable_stretches(sizes: Array, changes: Array, unstable: int) -> list[tuple[float, float]]:
    """Walk up from |K| = 0, and return the stretches on which no pole is unstable."""
    order = np.argsort(sizes)
    edges = np.concatenate([[0], sizes[order], [np.inf]])
    counts = unstable + np.concatenate([[0], np.cumsum(changes[order])])
    stable = (counts == 0) & (edges[:-1] < edges[1:] * (1 - SAME_GAIN))
    return [(_tidy(edges[k]), _tidy(edges[k + 1])) for k in np.flatnonzero(stable)]


def _tidy(gain: float) -> float:
    """Return 2.0 for 1.9999999999999996."""
    short = float(f"{gain:.11g}")
    return short if math.isclose(short, gain, rel_tol=1e-14) else float(gain)

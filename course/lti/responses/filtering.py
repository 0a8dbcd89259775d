"""Run a discrete transfer function in a form that is accurate.

A system that was typed as coefficients runs on them. Any other runs as a chain of first-order
sections (1 − zero·z⁻¹) / (1 − pole·z⁻¹), which fast sampling does not spoil.
"""

import numpy as np
import scipy

from course.lti.algebra.polynomial import Polynomial
from course.lti.algebra.roots import split_origin, spread_order
from course.lti.checks import MAX_ORDER, Array
from course.lti.responses.recurrence import iterate
from course.lti.transfer import DiscreteTF

_BLOCK = 1 << 14  # samples between looks at whether a free response has died out


def zero_state(system: DiscreteTF, x: Array) -> Array:
    """Return the response to x from rest."""
    if is_typed(system):
        y = scipy.signal.lfilter(split_origin(system.num)[0], split_origin(system.a)[0], x)
    else:
        zeros, long_tops = _short_and_long(system._top)
        poles, long_bottoms = _short_and_long(system._bottom)
        for b in long_tops:
            x = scipy.signal.lfilter(b, [1.0], x)
        for a in long_bottoms:
            x = scipy.signal.lfilter([1.0], a, x)
        A, B, C, D = chain_matrices(system._top.lead, zeros, poles)
        y = iterate(A, B, C, D, x[:, None], np.zeros(len(A)), len(x))[:, 0]
    return delayed(y, len(system.den) - len(system.num))


def zero_input(system: DiscreteTF, count: int, y_past: Array, x_past: Array) -> Array:
    """Return the response to the past alone; both pasts list the most recent sample first."""
    # The past input still sits in the numerator's delays, and drives the first samples.
    tail = np.convolve(system.b, x_past[::-1])[len(x_past) :][:count] if len(x_past) else x_past
    if is_typed(system) or _short_and_long(system._bottom)[1]:
        y = np.zeros(count)
        y[: len(tail)] = tail
        a = np.append(split_origin(system.a)[0], 0.0)
        state = scipy.signal.lfiltic([1.0], a, y_past)
        for start in range(0, count, _BLOCK):
            block = slice(start, start + _BLOCK)
            y[block], state = scipy.signal.lfilter([1.0], a, y[block], zi=state)
            if start > len(system.b) and np.abs(state).max() < 1e-300:
                break
        return y
    A, B, C, D = chain_matrices(1.0, np.zeros(0), system.poles[system.poles != 0])
    state = _states_from_outputs(np.diag(A), y_past)
    return iterate(A, B, C, D, tail[:, None], state, count)[:, 0]


def delayed(y: Array, samples: int) -> Array:
    """Shift y later by a number of samples, in place."""
    if samples:
        y[samples:] = y[:-samples]
        y[:samples] = 0
    return y


def is_typed(system: DiscreteTF) -> bool:
    """Tell whether the coefficients are what the user gave, and so the best that is known."""
    return all(
        len(side.factors) <= 1 and all(type(factor) is Polynomial for factor in side.factors)
        for side in (system._top, system._bottom)
    )


def _short_and_long(polynomial: Polynomial) -> tuple[Array, list[Array]]:
    """Return the roots away from z = 0, except that long typed factors stay as coefficients."""
    roots, long = [np.zeros(0)], []
    for factor in polynomial.factors:
        core = split_origin(factor.coefficients)[0]
        if type(factor) is Polynomial and len(core) > MAX_ORDER + 1:
            long.append(core / core[0])
        else:
            roots.append(factor.roots[factor.roots != 0])
    return np.concatenate(roots), long


def _sections(zeros: Array, poles: Array) -> tuple[Array, Array]:
    """Give each pole a zero, and order the pairs so that no signal in the chain grows large."""
    count = max(len(zeros), len(poles))
    unused = np.concatenate([zeros, np.zeros(count - len(zeros))])
    poles = np.concatenate([poles, np.zeros(count - len(poles))])
    chosen = np.zeros(count, unused.dtype)
    # The poles nearest the circle choose first: a near zero tames a peak.
    for k in np.argsort(np.abs(1 - np.abs(poles))):
        nearest = np.argmin(np.abs(unused - poles[k]))
        chosen[k], unused = unused[nearest], np.delete(unused, nearest)
    order = spread_order(np.where(poles == 0, chosen, poles))
    return chosen[order], poles[order]


def chain_matrices(gain: float, zeros: Array, poles: Array) -> tuple[Array, Array, Array, Array]:
    """Return A, B, C and D of first-order sections in series, with the poles on A's diagonal.

    Each section adds its state to its input u, and then sets q ← pole·q + (pole − zero)·u.
    """
    zeros, poles = _sections(zeros, poles)
    coupling = (poles - zeros)[:, None]
    A = np.diag(poles) + coupling * np.tri(len(poles), k=-1)
    return A, gain * coupling, np.ones((1, len(poles))), np.array([[gain]])


def _states_from_outputs(poles: Array, y_past: Array) -> Array:
    """Walk an all-pole chain backwards: a section's past input is the past output before it."""
    past, state = np.zeros((2, len(poles)), poles.dtype)
    past[: len(y_past)] = y_past[: len(past)]
    for k in reversed(range(len(poles))):
        state[k] = poles[k] * past[0]
        past = past[:-1] - poles[k] * past[1:]
    return state

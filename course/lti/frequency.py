"""The frequency response."""

import numpy as np
from numpy.typing import ArrayLike

from course.lti.checks import EPS, Array, real_array
from course.lti.state_space import StateSpace, balanced
from course.lti.system import System, check_system
from course.lti.transfer import ContinuousTF, TransferFunction


def frequency_response(system: System, omega: ArrayLike) -> Array:
    """Return H(jω), or H(e^(jωT)) for a discrete system.

    Parameters
    ----------
    system
        Any system.
    omega
        Frequencies in rad/s.

    Returns
    -------
    Complex values in the shape of `omega`, infinite at a pole. With several inputs or outputs,
    each value is a matrix.

    Examples
    --------
    >>> from course import tf
    >>> frequency_response(tf([1], [1, 1]), [0, 1])
    array([1. +0.j , 0.5-0.5j])
    """
    check_system(system)
    frequencies = real_array("omega", omega)
    flat = frequencies.ravel()
    points = 1j * flat if system.T is None else _on_circle(flat * system.T)
    if isinstance(system, TransferFunction):
        values = _ratio(system, points)
    else:
        values = _resolvent(system.to_ss(), points)
    if isinstance(system, ContinuousTF) and system.delay:
        finite = np.isfinite(values)
        values[finite] *= np.exp(-system.delay * points[finite])
    return values.reshape(frequencies.shape + values.shape[1:])[()]


def _on_circle(angles: Array) -> Array:
    """Return e^(j·angle), exactly ±1 at multiples of π so that a pole or zero there is met."""
    points = np.exp(1j * angles)
    return np.where(np.abs(points.imag) <= 2 * EPS * np.abs(angles), np.sign(points.real), points)


def _ratio(system: TransferFunction, points: Array) -> Array:
    top, bottom = system._top(points), system._bottom(points)
    values = top / np.where(bottom == 0, 1, bottom)
    for k in np.flatnonzero(bottom == 0):
        values[k] = _limit(system, points[k])
    at_dc = points == (0 if system.T is None else 1)
    if at_dc.any():
        values[at_dc] = system.dc_gain
    return values


def _limit(system: TransferFunction, point: complex) -> complex:
    """Return the value at a pole: infinite, unless zeros cancel it."""
    zeros, poles = (r[np.abs(r - point) > 1e-12 * abs(point)] for r in (system.zeros, system.poles))
    surplus = (len(system.poles) - len(poles)) - (len(system.zeros) - len(zeros))
    if surplus < 0 or not system.num.any():
        return 0
    if surplus > 0:
        return np.inf
    return system.num[0] / system.den[0] * np.prod(point - zeros) / np.prod(point - poles)


def _resolvent(system: StateSpace, points: Array) -> Array:
    system, _ = balanced(system)
    A, B, C, D = system._matrices()
    values = np.empty((len(points), *D.shape), complex)
    for k, point in enumerate(points):
        try:
            values[k] = C @ np.linalg.solve(point * np.eye(len(A)) - A, B) + D
        except np.linalg.LinAlgError:  # on a pole, which may reach some outputs and not others
            for i, j in np.ndindex(D.shape):
                values[k, i, j] = _ratio(system._path(i, j).to_tf(), points[[k]])[0]
    return values[:, 0, 0] if D.size == 1 else values

"""Systems in series, in parallel and in a feedback loop."""

import math
from typing import Any

import numpy as np

from course.lti.algebra.polynomial import Polynomial
from course.lti.checks import NoResultError, is_number, real_number
from course.lti.state_space import StateSpace, ss
from course.lti.system import System, check_system
from course.lti.transfer import ContinuousTF, DiscreteTF, TransferFunction


def series(G: System | float, H: System | float) -> System:
    """Return G·H: the signal passes through H first."""
    g, h = _alike(G, H)
    if isinstance(g, TransferFunction):
        return _ratio(g._top * h._top, g._bottom * h._bottom, g.T, _delay(g) + _delay(h))
    _check_fit(h, g)
    A = np.block([[g.A, g.B @ h.C], [np.zeros((len(h.A), len(g.A))), h.A]])
    return StateSpace(A, np.vstack([g.B @ h.D, h.B]), np.hstack([g.C, g.D @ h.C]), g.D @ h.D, g.T)


def parallel(G: System | float, H: System | float) -> System:
    """Return G + H."""
    g, h = _alike(G, H)
    if isinstance(g, TransferFunction):
        if not (g.num.any() and h.num.any()):
            return g if g.num.any() else h
        if not math.isclose(_delay(g), _delay(h)):
            raise NoResultError(
                "Systems with different delays have no sum of the form e^(−s·delay)·num/den. "
                "Discretize each first, then add."
            )
        top = g._top * h._bottom + h._top * g._bottom
        return _ratio(top, g._bottom * h._bottom, g.T, _delay(g))
    if g.D.shape != h.D.shape:
        raise ValueError(
            f"Systems in parallel need the same (outputs, inputs), not {g.D.shape} and {h.D.shape}."
        )
    B, C = np.vstack([g.B, h.B]), np.hstack([g.C, h.C])
    return StateSpace(_diagonal(g.A, h.A), B, C, g.D + h.D, g.T)


def quotient(G: System | float, H: System | float) -> System:
    """Return G / H."""
    if not isinstance(H, System):
        if H == 0:
            raise ValueError("A system cannot be divided by zero.")
        return series(G, 1 / H)
    g, h = (system.to_tf() for system in _alike(G, H))
    if not h.num.any():
        raise ValueError("A system cannot be divided by zero.")
    if _delay(h) > _delay(g):
        raise NoResultError("The result is not causal: dividing by a delay makes a prediction.")
    return _ratio(g._top * h._bottom, g._bottom * h._top, g.T, _delay(g) - _delay(h))


def feedback(G: System | float, H: System | float = 1) -> System:
    """Close a negative feedback loop: G / (1 + G·H).

    Parameters
    ----------
    G
        The forward path.
    H
        The return path. Pass −H for positive feedback.

    Examples
    --------
    >>> from course import tf
    >>> feedback(tf([4], [1, 2, 0]))
    tf([4], [1, 2, 4])
    """
    g, h = _alike(G, H)
    no_solution = NoResultError(
        "The loop has no solution: its direct terms make 1 + G·H zero, so the output would have "
        "to be known before it is computed. Change the gain, or put a delay in the loop."
    )
    if isinstance(g, TransferFunction):
        if _delay(g) or _delay(h):
            raise NoResultError(
                "A continuous loop around a delay has infinitely many poles. "
                "Discretize with c2d first, then close the loop."
            )
        top, bottom = g._top * h._bottom, g._bottom * h._bottom + g._top * h._top
        if not bottom.lead or (g.T is not None and bottom.degree < top.degree):
            raise no_solution
        return _ratio(top, bottom, g.T)
    _check_fit(g, h)
    _check_fit(h, g)
    loop = np.eye(len(g.D)) + g.D @ h.D
    if np.linalg.svd(loop, compute_uv=False).min() < 1e-14:
        raise no_solution
    # y = C q + D x and the error e = x − (output of H), in terms of both states.
    C, D = np.linalg.solve(loop, np.hstack([g.C, -g.D @ h.C])), np.linalg.solve(loop, g.D)
    error_from_state = -np.hstack([np.zeros((len(h.C), len(g.A))), h.C]) - h.D @ C
    A = _diagonal(g.A, h.A) + np.vstack([g.B @ error_from_state, h.B @ C])
    B = np.vstack([g.B @ (np.eye(len(h.D)) - h.D @ D), h.B @ D])
    return StateSpace(A, B, C, D, g.T)


def _alike(G: Any, H: Any) -> tuple[Any, Any]:
    """Return two transfer functions or two state-space systems, with one sampling period."""
    if is_number(G):
        check_system(H)
        return _gain(G, H, side=0), H
    check_system(G)
    if is_number(H):
        return G, _gain(H, G, side=1)
    check_system(H)
    if (G.T is None) != (H.T is None):
        raise ValueError(
            "A continuous system cannot be connected to a discrete one, which has a sampling "
            "period. Discretize it with c2d first."
        )
    if G.T is not None and not math.isclose(G.T, H.T):
        raise ValueError(
            f"The sampling periods differ: T = {G.T:.10g} and T = {H.T:.10g}. "
            "Give both systems the same T."
        )
    if isinstance(G, StateSpace) or isinstance(H, StateSpace):
        return G.to_ss(), H.to_ss()
    return G, H


def _gain(value: float, like: System, side: int) -> System:
    value = real_number("A gain", value)
    if isinstance(like, StateSpace):
        return ss([], [], [], value * np.eye(like.D.shape[side]), like.T)
    return _ratio(Polynomial([value]), Polynomial([1.0]), like.T)


def _ratio(top: Polynomial, bottom: Polynomial, T: float | None, delay: float = 0.0) -> System:
    return ContinuousTF(top, bottom, delay) if T is None else DiscreteTF(top, bottom, T)


def _delay(system: System) -> float:
    return system.delay if isinstance(system, ContinuousTF) else 0.0


def _diagonal(first: Any, second: Any) -> Any:
    corner = np.zeros((len(first), len(second)))
    return np.block([[first, corner], [corner.T, second]])


def _check_fit(source: StateSpace, sink: StateSpace) -> None:
    if len(source.D) != sink.D.shape[1]:
        raise ValueError(
            f"A system with {len(source.D)} outputs cannot feed one with {sink.D.shape[1]} inputs."
        )

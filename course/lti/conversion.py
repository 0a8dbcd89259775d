"""From a transfer function to state space, and back."""

from decimal import Decimal
from functools import partial

import numpy as np

from course.lti.algebra import precise
from course.lti.algebra.polynomial import Factored, Polynomial
from course.lti.algebra.roots import precise_roots_of
from course.lti.checks import EPS, MAX_ROOTS, Array, NoResultError, check_order
from course.lti.state_space import StateSpace
from course.lti.transfer import ContinuousTF, DiscreteTF, TransferFunction


def controller_form(system: TransferFunction) -> StateSpace:
    """Realize a transfer function with its denominator in the first row of A."""
    if isinstance(system, ContinuousTF) and system.delay:
        raise NoResultError(
            "A continuous delay has no finite state. Discretize first, or leave the delay out."
        )
    if len(system.num) > len(system.den):
        raise NoResultError(
            "An improper system, with more zeros than poles, has no state-space form. "
            "Add a fast pole, or keep it as a transfer function."
        )
    den = system.den / system.den[0]
    num = np.pad(system.num / system.den[0], (len(den) - len(system.num), 0))
    order = len(den) - 1
    if order > MAX_ROOTS:
        raise ValueError(f"{order} states are past the limit of {MAX_ROOTS}. Use a shorter delay.")
    A = np.eye(order, k=-1)
    A[:1] = -den[1:]
    C = num[None, 1:] - num[0] * den[1:]
    return StateSpace(A, np.eye(order, 1), C, num[None, :1], system.T)


def transfer_function(system: StateSpace) -> TransferFunction:
    """Return C (sI − A)⁻¹ B + D, or the same in z."""
    if system.D.size != 1:
        raise NoResultError(
            "A transfer function has one input and one output; this system has "
            f"{system.D.shape[1]} and {len(system.D)}. Pick a column of B and a row of C."
        )
    order = len(system.A)
    check_order(order)
    digits = 40 + 20 * order
    with precise.digits(digits):
        A, B, C, D = map(precise.exact, system._matrices())
        # Faddeev–LeVerrier: adj(sI − A) = Σ adjugate_k s^(order − 1 − k).
        identity = precise.exact(np.eye(order))
        den, num, adjugates = [precise.ONE], [D.item()], [identity]
        for k in range(1, order + 1):
            product = A @ adjugates[-1]
            den.append(-np.trace(product) / k)
            num.append((C @ adjugates[-1] @ B).item() + D.item() * den[-1])
            adjugates.append(product + den[-1] * identity)
        top, bottom = np.array(num[_relative_degree(system) :] or [precise.ZERO]), np.array(den)
        # A root that rounding the matrices could have moved off s = 0 or z = 1 goes back there.
        at_dc = np.abs(adjugates[order - 1] if system.T is None else sum(adjugates))
        slack = np.sum(np.abs(A) * at_dc.T), (np.abs(C) @ at_dc @ np.abs(B)).item()
        for side, size in (bottom, slack[0]), (top, slack[1] + abs(D.item()) * slack[0]):
            value = side[-1] if system.T is None else side.sum()
            if len(side) > 1 and abs(value) <= 2 * Decimal(EPS) * size:
                side[-1] -= value
    if system.T is None:
        return ContinuousTF(Polynomial(precise.rounded(top)), Polynomial(precise.rounded(bottom)))
    return DiscreteTF(precise_polynomial(top, digits), precise_polynomial(bottom, digits), system.T)


def precise_polynomial(coefficients: Array, digits: int) -> Polynomial:
    """Round a polynomial in z, and keep the unrounded one for finding its roots."""
    floats = precise.rounded(coefficients)
    kept = coefficients.copy()
    kept[floats == 0] = precise.ZERO
    return Factored(floats, partial(precise_roots_of, kept, digits))


def _relative_degree(system: StateSpace) -> int:
    """Count the leading terms of D, CB, CAB, … that are zero but for rounding."""
    if system.D.item():
        return 0
    A = system.A / (np.abs(system.A).max(initial=0) or 1)
    column, size = system.B, np.abs(system.B)
    for k in range(1, len(A) + 1):
        if (
            abs((system.C @ column).item())
            > 8 * k * len(A) * EPS * (np.abs(system.C) @ size).item()
        ):
            return k
        column, size = A @ column, np.abs(A) @ size
        scale = size.max() or 1
        column, size = column / scale, size / scale
    return len(A) + 1

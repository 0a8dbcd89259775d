"""Linear state-space models: canonical forms, observability, the series for ZOH, static values."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from course.lti.checks import Array, NoResultError, is_integer, real_vector, sampling_period
from course.lti.discretizing.discretization import check_continuous
from course.lti.state_space import StateSpace, balanced
from course.lti.system import System, check_system
from course.lti.transfer import TransferFunction
from course.lti.verdicts.stability import stability


class StaticResponse(NamedTuple):
    """The final state, and the final output: a number, or an array if there are several."""

    state: Array
    y: Any


def canonical_form(system: System, form: str) -> StateSpace:
    """Return a state-space model whose entries are the transfer function's coefficients.

    Write H = b₀ + (c₁z⁻¹ + c₂z⁻² + …) / (1 + a₁z⁻¹ + a₂z⁻² + …), or the same in s. Like any
    coefficients, these forms lose the poles of a high-order system that is sampled fast.

    Parameters
    ----------
    system
        Continuous or discrete, with one input and one output. No pole is cancelled.
    form
        ``controller`` has −a₁, −a₂, … in the first row of A, B = [1, 0, …]ᵀ and C = [c₁, c₂, …].
        ``observer`` is its transpose: Aᵀ, with Cᵀ for B and Bᵀ for C.

    Examples
    --------
    >>> from course import tf
    >>> canonical_form(tf([4, 5], [1, 3, 2]), "observer")
    ss([[-3, 1], [-2, 0]], [[4], [5]], [[1, 0]], [[0]])
    """
    check_system(system)
    if form not in ("controller", "observer"):
        raise ValueError(f"form must be 'controller' or 'observer', not {form!r}.")
    model = system.to_tf().to_ss()
    if form == "controller":
        return model
    return StateSpace(model.A.T, model.C.T, model.B.T, model.D, model.T)


def observability(system: System) -> Array:
    """Return the observability matrix F = [C; CA; …; CA^(N−1)] of a system with N states.

    With no input, F·q is y[0], y[1], … or, in continuous time, y, y′, …. A rank below N means that
    some motion of the state never shows in the output. A transfer function is taken in its
    controller form.

    Examples
    --------
    >>> from course import ss
    >>> observability(ss([[1, 0.5], [0, 1]], [0.125, 0.5], [1, 0], 0, T=0.5))
    array([[1. , 0. ],
           [1. , 0.5]])
    """
    check_system(system)
    model = system.to_ss()
    rows = [model.C]
    with np.errstate(over="ignore", invalid="ignore"):
        for _ in range(len(model.A) - 1):
            rows.append(rows[-1] @ model.A)
    if not np.isfinite(rows[-1]).all():
        raise NoResultError("The powers of A overflow a float. Rescale time or the states.")
    return np.vstack(rows) + 0.0 if len(model.A) else np.zeros((0, 0))


def series_zoh(system: System, T: float, terms: int) -> System:
    """Approximate the zero-order-hold model by the start of the series for e^(AT).

    With S = IT + AT²/2! + A²T³/3! + …, the model has I + AS for A and SB for B.

    Parameters
    ----------
    system
        A continuous system without delay. The result is of the same kind.
    T
        Sampling period in seconds. Keep |λ|·T near 1 or below for every pole λ: past about 20,
        rounding spoils the sum however long it is. `c2d` has no such limit.
    terms
        How many terms of S to keep. One gives forward Euler.

    Examples
    --------
    >>> from course import ss
    >>> series_zoh(ss([[0, 1], [0, 0]], [0, 1], [1, 0], 0), 0.5, terms=2)
    ss([[1, 0.5], [0, 1]], [[0.125], [0.5]], [[1, 0]], [[0]], T=0.5)
    """
    check_continuous(system)
    model, T = system.to_ss(), sampling_period(T)
    if not is_integer(terms):
        raise TypeError(f"terms must be an integer, such as 4, not {terms!r}.")
    if terms < 1:
        raise ValueError(f"terms must be at least 1, not {terms}.")
    identity = np.eye(len(model.A))
    S = term = identity * T
    with np.errstate(over="ignore", invalid="ignore"):
        for k in range(2, int(terms) + 1):
            term = term @ model.A * (T / k)
            S = S + term
            if not (term.any() and np.isfinite(S).all()):
                break
        A, B = identity + model.A @ S, S @ model.B
    if not (np.isfinite(A).all() and np.isfinite(B).all()):
        raise NoResultError("The series overflows a float. Use a shorter T, or c2d with zoh.")
    discrete = StateSpace(A, B, model.C, model.D, T)
    return discrete.to_tf() if isinstance(system, TransferFunction) else discrete


def static_response(system: System, x: ArrayLike) -> StaticResponse:
    """Return the `.state` and the output `.y` at which a stable system settles.

    The state is (I − A)⁻¹Bx, or −A⁻¹Bx in continuous time, and y = Cq + Dx.

    Parameters
    ----------
    system
        A transfer function's state is that of its controller form, leaving out a continuous delay.
    x
        The constant input: one number per input.

    Raises
    ------
    NoResultError
        If the state does not settle, even where the output does.

    Examples
    --------
    >>> from course import ss
    >>> static_response(ss(0.5, 1, 3, 0, T=1), 2)
    StaticResponse(state=array([4.]), y=12.0)
    """
    check_system(system)
    inputs, count = real_vector("x", x), system.D.shape[1] if isinstance(system, StateSpace) else 1
    if len(inputs) != count:
        raise ValueError(f"x must hold one constant per input ({count}), not {len(inputs)} values.")
    if stability(system) != "stable":
        raise NoResultError(
            "The system is not asymptotically stable, so its state does not settle. dc_gain gives "
            "the formal static gain, and simulate or solve shows what happens instead."
        )
    with np.errstate(over="ignore", invalid="ignore"):
        if isinstance(system, TransferFunction):
            state, y = _static_state(system) * inputs, system.dc_gain * inputs
        else:
            model, scales = balanced(system.to_ss())
            gap = (system.T is not None) * np.eye(len(scales)) - model.A
            scaled = np.linalg.solve(gap, model.B @ inputs)
            state, y = scales * scaled, model.C @ scaled + model.D @ inputs
    if not (np.isfinite(state).all() and np.isfinite(y).all()):
        raise NoResultError("The static response overflows a float. Rescale x or the system.")
    return StaticResponse(state + 0.0, y.item() + 0.0 if len(y) == 1 else y + 0.0)


def _static_state(system: TransferFunction) -> Array:
    """Return the controller form's state for x = 1, from the poles, which stay accurate."""
    poles = system.poles
    if system.T is not None:
        return np.full(len(poles), np.prod(1 / (1 - poles)).real)
    return np.where(np.arange(len(poles)) == len(poles) - 1, np.prod(-1 / poles).real, 0.0)

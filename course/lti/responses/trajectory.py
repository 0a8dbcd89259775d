"""Run a discrete state-space system, and find the state that a given past leads to."""

import numpy as np

from course.lti.checks import Array, NoResultError
from course.lti.responses.recurrence import iterate
from course.lti.state_space import StateSpace

_SHORT = 2048  # samples for which a plain loop is quick enough


def outputs(system: StateSpace, x: Array, state: Array) -> Array:
    """Return the response to x from q[0] = state. x and the result have a row per sample."""
    return _iterate(system, x, state, len(x)) if len(system.A) else x @ system.D.T


def free_outputs(system: StateSpace, count: int, state: Array) -> Array:
    """Return the response to q[0] = state alone."""
    if not state.any():
        return np.zeros((count, len(system.C)))
    return _iterate(system, np.zeros((0, system.B.shape[1])), state, count)


def _iterate(system: StateSpace, x: Array, state: Array, count: int) -> Array:
    if count > _SHORT and _powers_are_accurate(system):
        return iterate(*system._matrices(), x, state, count)
    return _stepwise(system, x, state, count)


def _stepwise(system: StateSpace, x: Array, state: Array, count: int) -> Array:
    A, B, C, D = system._matrices()
    y = np.empty((count, len(C)))
    for start in range(0, count, _SHORT):
        given = x[start : start + _SHORT]
        inputs = np.pad(given, [(0, min(_SHORT, count - start) - len(given)), (0, 0)])
        states = inputs @ B.T
        for row in states:
            row[:], state = state, A.dot(state) + row
        y[start : start + _SHORT] = states @ C.T + inputs @ D.T
    return y


def _powers_are_accurate(system: StateSpace) -> bool:
    """Try the fast way on a step. Powers of A lose digits if its eigenvalues are sensitive."""
    step, rest = np.ones((_SHORT + 1, system.B.shape[1])), np.zeros(len(system.A))
    seen = StateSpace(system.A, system.B, np.eye(len(rest)), 0 * system.B)
    slow = _stepwise(seen, step, rest, len(step))
    fast = iterate(*seen._matrices(), step, rest, len(step))
    return bool(np.all(np.abs(fast - slow) <= 1e-10 * np.abs(slow).max(axis=0)))


def state_after(system: StateSpace, y_past: Array, x_past: Array) -> Array:
    """Return q[0] from past samples, a row each and the most recent first; older ones are zero.

    With one output, the last `order` samples are used. With several, those that are given.
    """
    order, inputs = system.B.shape
    span = order if len(system.C) == 1 else max(len(y_past), len(x_past))
    y, x = np.zeros((span, len(system.C))), np.zeros((span, inputs))
    y[: len(y_past)], x[: len(x_past)] = y_past[:span], x_past[:span]
    if not (y.any() or x.any()):
        return np.zeros(order)
    # Follow q = free·q[−span] + forced through the past, and ask each output to fit.
    free, forced = np.eye(order), np.zeros(order)
    rows, wanted = [], []
    for y_then, x_then in zip(y[::-1], x[::-1], strict=True):
        rows.append(system.C @ free)
        wanted.append(y_then - system.C @ forced - system.D @ x_then)
        free, forced = system.A @ free, system.A @ forced + system.B @ x_then
    return free @ fit_state(np.vstack(rows), np.concatenate(wanted), "y_past") + forced


def fit_state(observability: Array, wanted: Array, name: str) -> Array:
    """Solve observability · q = wanted, or say that no state does."""
    rows = np.abs(observability).max(axis=1, initial=0)
    rows[rows == 0] = 1
    matrix, wanted = observability / rows[:, None], wanted / rows
    columns = np.abs(matrix).max(axis=0, initial=0)
    columns[columns == 0] = 1
    state = np.linalg.lstsq(matrix / columns, wanted)[0] / columns
    if np.abs(matrix @ state - wanted).max(initial=0) > 1e-8 * np.abs(wanted).max(initial=0):
        raise NoResultError(
            f"No state of this system gives the outputs in {name}: a mode is hidden from the "
            "output, or the values contradict the model. Pass state instead, or use a transfer "
            "function."
        )
    return state

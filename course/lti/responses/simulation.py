"""The response of a discrete system."""

import warnings
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from course.lti.checks import Array, real_array, real_vector
from course.lti.responses import filtering, trajectory
from course.lti.state_space import StateSpace
from course.lti.system import System, check_system
from course.lti.transfer import DiscreteTF


@dataclass(frozen=True, eq=False, repr=False)
class Response:
    """The output `y` at the times `t`, and its parts: y = zero_input + zero_state.

    Each has one entry per input sample, or one row where there are several outputs.
    """

    y: Array
    zero_input: Array
    zero_state: Array
    T: float

    @cached_property
    def t(self) -> Array:
        return np.arange(len(self.y)) * self.T

    def __repr__(self) -> str:
        return f"<Response: {len(self.y)} samples of t, y, zero_input, zero_state; T={self.T:g}>"


def simulate(
    system: System,
    x: ArrayLike,
    *,
    y_past: ArrayLike = (),
    x_past: ArrayLike = (),
    state: ArrayLike | None = None,
) -> Response:
    """Run a discrete system on the samples x[0], x[1], ….

    Parameters
    ----------
    system
        A discrete system. For a continuous one, see `solve`.
    x
        The input: one entry per sample, or one row where there are several inputs.
    y_past, x_past
        y[−1], y[−2], … and x[−1], x[−2], …. Samples that are not given are zero.
    state
        Instead of the past, q[0] of a state-space system.

    Warns
    -----
    RuntimeWarning
        If the output outgrows a float. It is infinite from there on.

    Examples
    --------
    >>> from course import dtf
    >>> simulate(dtf([1], [1, -0.5]), [1, 0, 0], y_past=[4]).y
    array([3.  , 1.5 , 0.75])
    """
    check_system(system)
    if system.T is None:
        raise ValueError("simulate needs a discrete system. Use c2d first, or solve.")
    if isinstance(system, DiscreteTF):
        check_no_state(state, "y_past and x_past")
        samples = input_rows(x, 1)[:, 0]
        past = real_vector("y_past", y_past), real_vector("x_past", x_past)
        with np.errstate(over="ignore", invalid="ignore"):
            forced = filtering.zero_state(system, samples)
            at_rest = not any(part.any() for part in past)
            free = None if at_rest else filtering.zero_input(system, len(samples), *past)
        return response(free, forced, system.T)
    model = system.to_ss()
    outputs, inputs = model.D.shape
    rows, past = (
        input_rows(x, inputs),
        (_rows("y_past", y_past, outputs), _rows("x_past", x_past, inputs)),
    )
    if state is None:
        start = trajectory.state_after(model, *past)
    elif any(part.size for part in past):
        raise ValueError("Give either state or y_past and x_past: each fixes the start alone.")
    else:
        start = state_vector(state, model)
    with np.errstate(over="ignore", invalid="ignore"):
        forced = trajectory.outputs(model, rows, 0 * start)
        free = trajectory.free_outputs(model, len(rows), start)
    return response(free, forced, system.T)


def response(free: Array | None, forced: Array, T: float) -> Response:
    """Add the two parts, and report an overflow instead of passing on NaN."""
    if forced.ndim == 2 and forced.shape[1] == 1:
        free, forced = None if free is None else free[:, 0], forced[:, 0]
    with np.errstate(over="ignore", invalid="ignore"):
        total = forced.copy() if free is None else free + forced
    if free is None:
        free = np.zeros(forced.shape)
    if not np.isfinite(total).all():
        first = np.argwhere(~np.isfinite(total))[0, 0]
        warnings.warn(
            f"The response diverges: it overflows at sample {first} and is infinite from there on.",
            RuntimeWarning,
            stacklevel=3,
        )
        for part in total, free, forced:
            part[np.isnan(part)] = np.inf
    return Response(total, free, forced, T)


def input_rows(x: ArrayLike, inputs: int) -> Array:
    """Return the input with one row per sample."""
    if callable(x) or np.isscalar(x):
        raise TypeError("x must be a list of samples, such as np.ones(50) for a step.")
    rows = _rows("x", x, inputs)
    if not len(rows):
        raise ValueError("x is empty. Give at least one input sample.")
    return rows


def state_vector(state: ArrayLike, system: StateSpace) -> Array:
    vector = real_array("state", state).ravel()
    if len(vector) != len(system.A):
        raise ValueError(f"state must have {len(system.A)} entries, not {len(vector)}.")
    return vector


def check_no_state(state: ArrayLike | None, instead: str) -> None:
    if state is not None:
        raise ValueError(
            "state needs a state-space system: a transfer function does not say what its states "
            f"are. Pass {instead}, or convert with to_ss()."
        )


def _rows(name: str, values: ArrayLike, columns: int) -> Array:
    array = real_array(name, values)
    if array.ndim < 2 and (columns == 1 or not array.size):
        return array.reshape(-1, columns)
    if array.ndim != 2 or array.shape[1] != columns:
        raise ValueError(
            f"{name} must have one row per sample and {columns} column{'s' * (columns > 1)}, "
            f"not shape {array.shape}."
        )
    return array

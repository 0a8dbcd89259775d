"""Loops that compute a discrete system's output one sample at a time.

`loops` has the algorithms, `structures` their coefficients, `running` the object that holds the
delays, `start` their first contents, and `c_code` the same algorithms in C.
"""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from course.lti.checks import real_vector
from course.lti.realization.arithmetic import arithmetic_of
from course.lti.realization.running import Realization
from course.lti.realization.sections import check_discrete, factored
from course.lti.realization.start import state_from_past
from course.lti.realization.structures import Cascade, Matrices, Section, Structure, matrices
from course.lti.state_space import StateSpace
from course.lti.system import System

__all__ = ["realize"]

FORMS = ("direct", "canonical", "transposed", "state_space", "biquads")


def realize(
    system: System,
    form: str,
    *,
    y_past: ArrayLike = (),
    x_past: ArrayLike = (),
    state: ArrayLike | None = None,
    arithmetic: Any = "float64",
) -> Realization:
    """Build a loop that computes y[n] = Σ b[k]·x[n−k] − Σ a[k]·y[n−k], one sample at a time.

    Parameters
    ----------
    system
        A discrete system with one input and one output, of any order.
    form
        "direct", "canonical" and "transposed" run on `b` and `a` as they are. "biquads" is a
        cascade of transposed sections. "state_space" runs the system's own matrices or, for a
        transfer function, those of a cascade of canonical sections.
    y_past, x_past
        y[−1], y[−2], … and x[−1], x[−2], …. Samples that are not given are zero.
    state
        Instead of the past, the contents of the delays.
    arithmetic
        "float64", "float32" or a `FixedPoint`, for both coefficients and signals.

    Returns
    -------
    A realization, with `.step(x)`, `.run(xs)`, `.state`, `.A .B .C .D`, `.cost`, `.system`,
    `.transpose()`, `.diagram()` and `.to_c(name)`.

    Raises
    ------
    NoResultError
        If the past excites a cancelled pole that this form hides from its output.

    Examples
    --------
    >>> from course import dtf
    >>> lag = realize(dtf([1], [1, -0.5]), "transposed", y_past=[4])
    >>> lag.state
    array([2.])
    >>> lag.step(1)
    3.0
    >>> lag.run([0, 0])
    array([1.5 , 0.75])
    """
    check_discrete(system)
    if not isinstance(form, str) or form.lower() not in FORMS:
        raise ValueError(f"form must be one of {', '.join(FORMS)}, not {form!r}.")
    past = real_vector("y_past", y_past), real_vector("x_past", x_past)
    if state is not None and any(map(len, past)):
        raise ValueError("Give either state or y_past and x_past: each fixes the start alone.")
    numbers = arithmetic_of(arithmetic)
    structure = _structure(system, form.lower()).converted(numbers._coefficients)
    realization = Realization(structure, system, numbers)
    realization.state = state_from_past(structure, system, *past) if state is None else state
    return realization


def _structure(system: System, form: str) -> Structure:
    if form == "state_space" and isinstance(system, StateSpace):
        return Matrices.of(*system._matrices())
    if form == "state_space":
        return Matrices.of(*matrices(_cascade(system, "canonical")))
    if form == "biquads":
        return _cascade(system, "transposed")
    ratio = system.to_tf()
    num, den = ratio.num, ratio.den
    return Section(form, np.pad(num, (len(den) - len(num), 0)).tolist(), den.tolist())


def _cascade(system: System, form: str) -> Cascade:
    return Cascade(tuple(Section(form, b.tolist(), a.tolist()) for b, a in factored(system)))

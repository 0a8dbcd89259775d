"""To and from the systems of SciPy and python-control."""

from typing import Any

import numpy as np
import scipy

from course.lti.algebra.polynomial import Polynomial, with_roots
from course.lti.algebra.roots import conjugate_pairs
from course.lti.checks import NoResultError, real_array, real_number, sampling_period
from course.lti.state_space import ss
from course.lti.system import System, check_system
from course.lti.transfer import ContinuousTF, DiscreteTF, TransferFunction, tf, ztf


def to_scipy(system: System) -> Any:
    """Return a `scipy.signal.TransferFunction` or `scipy.signal.StateSpace`.

    Examples
    --------
    >>> from course import dtf
    >>> to_scipy(dtf([0, 1], [1, -0.5], 0.1)).den
    array([ 1. , -0.5])
    """
    _check_exportable(system, "SciPy")
    period = {} if system.T is None else {"dt": system.T}
    if not isinstance(system, TransferFunction):
        return scipy.signal.StateSpace(*map(np.array, system.to_ss()._matrices()), **period)
    # SciPy's constructor drops numerator coefficients under 1e-14; its attributes keep them.
    result = scipy.signal.TransferFunction([1.0], [1.0], **period)
    result.num, result.den = system.num / system.den[0], system.den / system.den[0]
    return result


def from_scipy(system: Any) -> System:
    """Convert a `scipy.signal.lti` or `dlti`. Given zeros and poles are kept as they are.

    A discrete system without a sampling period gets T = 1.
    """
    if not isinstance(system, scipy.signal.lti | scipy.signal.dlti):
        raise TypeError(
            f"system must be a scipy.signal lti or dlti, not a {type(system).__name__}."
        )
    T = _period(system.dt)
    if isinstance(system, scipy.signal.StateSpace):
        return ss(system.A, system.B, system.C, system.D, T)
    if isinstance(system, scipy.signal.ZerosPolesGain):
        top = _from_roots("zeros", system.zeros, real_number("gain", system.gain))
        bottom = _from_roots("poles", system.poles, 1.0)
        return ContinuousTF(top, bottom) if T is None else DiscreteTF(top, bottom, T)
    return _ratio(system.num, system.den, T)


def to_control(system: System) -> Any:
    """Return a `control.TransferFunction` or `control.StateSpace`."""
    _check_exportable(system, "python-control")
    control = _control()
    if isinstance(system, TransferFunction):
        return control.tf(np.array(system.num), np.array(system.den), system.T or 0)
    return control.ss(*map(np.array, system.to_ss()._matrices()), system.T or 0)


def from_control(system: Any) -> System:
    """Convert a `control.TransferFunction` or `control.StateSpace`.

    A discrete system without a sampling period gets T = 1.
    """
    control = _control()
    if isinstance(system, control.StateSpace):
        return ss(system.A, system.B, system.C, system.D, _period(system.dt))
    if not isinstance(system, control.TransferFunction):
        raise TypeError(f"system must be a python-control tf or ss, not a {type(system).__name__}.")
    if not system.issiso():
        raise ValueError("system has several inputs or outputs. Convert it with control.ss first.")
    return _ratio(system.num[0][0], system.den[0][0], _period(system.dt))


def _control() -> Any:
    try:
        import control
    except ImportError:
        raise ImportError("This conversion needs python-control: pip install control") from None
    return control


def _period(dt: Any) -> float | None:
    return sampling_period(float(dt)) if dt else None


def _ratio(num: Any, den: Any, T: float | None) -> System:
    return tf(num, den) if T is None else ztf(num, den, T)


def _from_roots(name: str, values: Any, lead: float) -> Polynomial:
    given = real_array(name, np.real(values)) + 1j * real_array(name, np.imag(values))
    paired = conjugate_pairs(given)
    if any(np.abs(paired - root).min() > 1e-9 * abs(root) for root in given):
        raise ValueError(f"The {name} must be real or come in conjugate pairs.")
    return with_roots(paired, lead)


def _check_exportable(system: System, library: str) -> None:
    check_system(system)
    if isinstance(system, ContinuousTF) and system.delay:
        raise NoResultError(
            f"{library} has no continuous delay. Discretize with c2d first, or leave the delay out."
        )

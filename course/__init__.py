"""The library behind the course on discrete-time systems and discretization.

The names in `__all__`, here and in `course.display` and `course.explorers`, are the public
interface. Everything else may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from course.lti.advice import choose_T
from course.lti.checks import NoResultError
from course.lti.connections import feedback
from course.lti.discretization import c2d
from course.lti.frequency import frequency_response
from course.lti.interop import from_control, from_scipy, to_control, to_scipy
from course.lti.inversion import d2c
from course.lti.methods import METHODS
from course.lti.sampling import alias, reconstruct, sample
from course.lti.simulation import simulate
from course.lti.solving import solve
from course.lti.state_space import ss
from course.lti.transfer import dtf, tf, ztf

if TYPE_CHECKING:
    from course import display, explorers
    from course.display.derivation import derive
    from course.explorers import Explorer

__all__ = [
    "METHODS",
    "Explorer",
    "NoResultError",
    "alias",
    "c2d",
    "choose_T",
    "d2c",
    "derive",
    "display",
    "dtf",
    "explorers",
    "feedback",
    "frequency_response",
    "from_control",
    "from_scipy",
    "reconstruct",
    "sample",
    "simulate",
    "solve",
    "ss",
    "tf",
    "to_control",
    "to_scipy",
    "ztf",
]

# Matplotlib, ipywidgets and SymPy take most of a second each, so they load on first use.
_LAZY = {"Explorer": "course.explorers", "derive": "course.display.derivation"}
_LAZY |= {
    name: f"course.lti.{module}"
    for module, names in {
        "realization": "realize",
        "sections": "biquads",
        "arithmetic": "FixedPoint round_coefficients",
        "quantization": "Converter",
        "canonical": "canonical_form observability series_zoh static_response",
        "nonlinear": "equilibrium linearize solve_nonlinear",
        "initial_values": "after_jump past_outputs",
        "z_transforms": "z_transform",
        "partial_fractions": "inverse_z",
        "difference_equations": "difference_equation from_difference_equation solve_difference",
        "value_theorems": "final_value initial_value",
        "stability": "stability",
        "jury": "jury",
        "gain_range": "stable_gains",
        "margins": "margins",
        "nyquist": "nyquist",
        "controllers": "PID lead_lag ziegler_nichols",
        "sampled_loop": "sampled_loop",
    }.items()
    for name in names.split()
}


def __getattr__(name: str) -> Any:
    if name in ("display", "explorers"):
        return import_module(f"course.{name}")
    if name in _LAZY:
        return getattr(import_module(_LAZY[name]), name)
    raise AttributeError(f"module 'course' has no attribute {name!r}")


def __dir__() -> list[str]:
    return list(__all__)

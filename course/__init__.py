"""The library behind the course on discrete-time systems and discretization.

The names in `__all__`, here and in `course.display`, `course.explorers`, `course.homework` and
`course.teaching.homework`, are the public interface. Everything else may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from course.lti.canonical import canonical_form, observability, series_zoh, static_response
from course.lti.checks import NoResultError
from course.lti.connections import feedback
from course.lti.controllers import PID, lead_lag, ziegler_nichols
from course.lti.controllers.sampled_loop import sampled_loop
from course.lti.discretizing.advice import choose_T
from course.lti.discretizing.discretization import c2d
from course.lti.discretizing.inversion import d2c
from course.lti.discretizing.methods import METHODS
from course.lti.frequency import frequency_response
from course.lti.interop import from_control, from_scipy, to_control, to_scipy
from course.lti.loop_curves.margins import margins
from course.lti.loop_curves.nyquist import nyquist
from course.lti.models.nonlinear import equilibrium, linearize, solve_nonlinear
from course.lti.quantization import Converter
from course.lti.realization import realize
from course.lti.realization.arithmetic import FixedPoint, round_coefficients
from course.lti.realization.sections import biquads
from course.lti.responses.initial_values import after_jump, past_outputs
from course.lti.responses.simulation import simulate
from course.lti.responses.solving import solve
from course.lti.sampling import alias, reconstruct, sample
from course.lti.state_space import ss
from course.lti.transfer import dtf, tf, ztf
from course.lti.transforms.difference_equations import (
    difference_equation,
    from_difference_equation,
    solve_difference,
)
from course.lti.transforms.partial_fractions import inverse_z
from course.lti.transforms.value_theorems import final_value, initial_value
from course.lti.transforms.z_transforms import z_transform
from course.lti.verdicts.gain_range import stable_gains
from course.lti.verdicts.jury import jury
from course.lti.verdicts.stability import stability

if TYPE_CHECKING:
    from course import display, explorers
    from course.display.derivation import derive
    from course.explorers import Explorer

__all__ = [
    "METHODS",
    "PID",
    "Converter",
    "Explorer",
    "FixedPoint",
    "NoResultError",
    "after_jump",
    "alias",
    "biquads",
    "c2d",
    "canonical_form",
    "choose_T",
    "d2c",
    "derive",
    "difference_equation",
    "display",
    "dtf",
    "equilibrium",
    "explorers",
    "feedback",
    "final_value",
    "frequency_response",
    "from_control",
    "from_difference_equation",
    "from_scipy",
    "initial_value",
    "inverse_z",
    "jury",
    "lead_lag",
    "linearize",
    "margins",
    "nyquist",
    "observability",
    "past_outputs",
    "realize",
    "reconstruct",
    "round_coefficients",
    "sample",
    "sampled_loop",
    "series_zoh",
    "simulate",
    "solve",
    "solve_difference",
    "solve_nonlinear",
    "ss",
    "stability",
    "stable_gains",
    "static_response",
    "tf",
    "to_control",
    "to_scipy",
    "z_transform",
    "ziegler_nichols",
    "ztf",
]

# Matplotlib, ipywidgets and SymPy take most of a second each, so they load on first use.
_LAZY = {"Explorer": "course.explorers", "derive": "course.display.derivation"}


def __getattr__(name: str) -> Any:
    if name in ("display", "explorers"):
        return import_module(f"course.{name}")
    if name in _LAZY:
        return getattr(import_module(_LAZY[name]), name)
    raise AttributeError(f"module 'course' has no attribute {name!r}")


def __dir__() -> list[str]:
    return list(__all__)

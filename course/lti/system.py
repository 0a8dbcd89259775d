"""What every system has in common: poles, zeros, a sampling period and the block algebra."""

from abc import ABC, abstractmethod
from typing import TYPE_CHECKING, Any

from course.lti.checks import MAX_ORDER, Array, is_number

if TYPE_CHECKING:
    from course.lti.state_space import StateSpace
    from course.lti.transfer import TransferFunction


class System(ABC):
    """An immutable linear time-invariant system. `T` is None when it is continuous.

    `G * H` is H followed by G, and `G + H` is both side by side. A number is a static gain.
    """

    T: float | None
    __array_ufunc__ = None  # so that a NumPy scalar on the left defers to the methods below

    @property
    @abstractmethod
    def poles(self) -> Array:
        """The poles, repeated ones repeated. None is cancelled against a zero."""

    @property
    @abstractmethod
    def zeros(self) -> Array:
        """The finite zeros."""

    @property
    @abstractmethod
    def dc_gain(self) -> Any:
        """The limit of H at s = 0 or z = 1; infinite for an integrator."""

    @abstractmethod
    def to_tf(self) -> "TransferFunction":
        """The same system as a transfer function."""

    @abstractmethod
    def to_ss(self) -> "StateSpace":
        """The same system in state space."""

    @abstractmethod
    def _key(self) -> tuple[Any, ...]:
        """The numbers that define the system."""

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and self._key() == other._key()

    def __hash__(self) -> int:
        return hash(self._key())

    def __mul__(self, other: "System | float") -> "System":
        return _connect("series", self, other)

    def __rmul__(self, other: float) -> "System":
        return _connect("series", other, self)

    def __add__(self, other: "System | float") -> "System":
        return _connect("parallel", self, other)

    def __radd__(self, other: float) -> "System":
        return _connect("parallel", other, self)

    def __truediv__(self, other: "System | float") -> "System":
        return _connect("quotient", self, other)

    def __rtruediv__(self, other: float) -> "System":
        return _connect("quotient", other, self)

    def __pow__(self, exponent: int) -> "System":
        if not isinstance(exponent, int) or not 1 <= exponent <= MAX_ORDER:
            raise ValueError(f"The exponent must be a whole number from 1 to {MAX_ORDER}.")
        return self if exponent == 1 else self * self ** (exponent - 1)

    def __neg__(self) -> "System":
        return -1 * self

    def __sub__(self, other: "System | float") -> "System":
        return self + -other

    def __rsub__(self, other: float) -> "System":
        return other + -self


def check_system(system: Any) -> None:
    """Refuse anything that is not one of this library's systems."""
    if not isinstance(system, System):
        raise TypeError(
            f"system must be made by tf, dtf, ztf or ss, not a {type(system).__name__}. "
            "from_scipy and from_control convert the systems of those libraries."
        )


def _connect(how: str, left: Any, right: Any) -> System:
    from course.lti import connections  # which needs the subclasses of System

    if not all(isinstance(side, System) or is_number(side) for side in (left, right)):
        return NotImplemented
    return getattr(connections, how)(left, right)

"""State-space systems, with any number of inputs and outputs."""

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
import scipy
from numpy.typing import ArrayLike

from course.lti import notation
from course.lti.algebra.polynomial import Polynomial
from course.lti.checks import Array, read_only, real_array, sampling_period
from course.lti.system import System

if TYPE_CHECKING:
    from course.lti.transfer import TransferFunction


@dataclass(frozen=True, eq=False, repr=False)
class StateSpace(System):
    """q′ = Aq + Bx, or q[n+1] = Aq[n] + Bx[n], with y = Cq + Dx. Made by `ss`."""

    A: Array
    B: Array
    C: Array
    D: Array
    T: float | None = None

    def __post_init__(self) -> None:
        for name in "ABCD":
            object.__setattr__(self, name, read_only(getattr(self, name) + 0.0))

    @cached_property
    def poles(self) -> Array:
        """The eigenvalues of A."""
        for A in self.A, self.A.T:  # a canonical form shows its polynomial, and so its repeats
            if len(A) > 1 and np.array_equal(A[1:], np.eye(len(A) - 1, len(A))):
                return Polynomial(np.append(1, -A[0]), in_z=self.T is not None).roots
        centre = _centre(self)
        return _sorted(centre + np.linalg.eigvals(self.A - centre * np.eye(len(self.A))))

    @cached_property
    def zeros(self) -> Array:
        """The points at which the matrix [[A − sI, B], [C, D]] loses rank."""
        return self.to_tf().zeros if self.D.size == 1 else _sorted(_invariant_zeros(self))

    @property
    def dc_gain(self) -> Any:
        """The static gain: a number, or a matrix with several inputs or outputs."""
        system, _ = balanced(self)
        gap = (0 if self.T is None else 1) * np.eye(len(self.A)) - system.A
        if not gap.size or np.linalg.cond(gap) < 1e10:
            gains = system.C @ np.linalg.solve(gap, system.B) + self.D
        else:  # an integrator may reach some outputs and not others
            gains = np.zeros(self.D.shape)
            for i, j in np.ndindex(self.D.shape):
                gains[i, j] = self._path(i, j).to_tf().dc_gain
        return gains.item() if gains.size == 1 else gains

    def to_tf(self) -> "TransferFunction":
        from course.lti.conversion import transfer_function  # which needs this module

        return transfer_function(self)

    def to_ss(self) -> "StateSpace":
        return self

    def _path(self, output: int, source: int) -> "StateSpace":
        """Return the system from one input to one output."""
        D = self.D[[output]][:, [source]]
        return StateSpace(self.A, self.B[:, [source]], self.C[[output]], D, self.T)

    def _matrices(self) -> tuple[Array, Array, Array, Array]:
        return self.A, self.B, self.C, self.D

    def _key(self) -> tuple[Any, ...]:
        return (*(m.tobytes() for m in self._matrices()), self.D.shape, self.T)

    def __repr__(self) -> str:
        period = "" if self.T is None else f", T={self.T:.8g}"
        return f"ss({', '.join(map(notation.as_list, self._matrices()))}{period})"

    def _repr_latex_(self) -> str:
        named = zip("ABCD", self._matrices(), strict=True)
        matrices = r", \quad ".join(f"{name} = {notation.matrix(m)}" for name, m in named)
        return rf"$\displaystyle {matrices}{notation.period(self.T)}$"


def ss(
    A: ArrayLike, B: ArrayLike, C: ArrayLike, D: ArrayLike, T: float | None = None
) -> StateSpace:
    """Make a state-space system with state q, input x and output y.

    Parameters
    ----------
    A, B, C, D
        The matrices of q′ = Aq + Bx (or q[n+1] = Aq[n] + Bx[n]) and y = Cq + Dx.
        A flat B is one input, a flat C is one output, and D = 0 fits any size.
    T
        Sampling period in seconds, or None for a continuous system.

    Examples
    --------
    >>> ss([[0, 1], [-2, -3]], [0, 1], [1, 0], 0).to_tf()
    tf([1], [1, 3, 2])
    """
    A, B, C, D = (real_array(name, m) for name, m in zip("ABCD", (A, B, C, D), strict=True))
    if A.size == B.size == C.size == 0:
        D = np.atleast_2d(D)
        A, B, C = np.zeros((0, 0)), np.zeros((0, D.shape[1])), np.zeros((len(D), 0))
    A, C = np.atleast_2d(A, C)
    B = B.reshape(-1, 1) if B.ndim < 2 else B
    order = len(A)
    if A.shape != (order, order):
        raise ValueError(f"A must be square, not of shape {A.shape}.")
    if B.ndim != 2 or len(B) != order:
        raise ValueError(f"B must have one row per state ({order}), not shape {B.shape}.")
    if C.ndim != 2 or C.shape[1] != order:
        raise ValueError(f"C must have one column per state ({order}), not shape {C.shape}.")
    shape = (len(C), B.shape[1])
    if 0 in shape:
        raise ValueError("B and C must give the system at least one input and one output.")
    if D.size == 1 and not D.any():
        D = np.zeros(shape)
    elif D.ndim < 2 and 1 in shape and D.size == max(shape):
        D = D.reshape(shape)
    if D.shape != shape:
        raise ValueError(f"D must have shape (outputs, inputs) = {shape}, not {D.shape}.")
    return StateSpace(A, B, C, D, None if T is None else sampling_period(T))


def balanced(system: StateSpace) -> tuple[StateSpace, Array]:
    """Rescale the states by powers of two, so that the entries of A are of similar size.

    Returns the new system and the scales: old state = scales · new state.
    """
    if len(system.A) < 2:
        return system, np.ones(len(system.A))
    off_diagonal = system.A - np.diag(np.diag(system.A))
    scales = scipy.linalg.lapack.dgebal(off_diagonal, scale=1)[3]
    A, B, C = system.A * scales / scales[:, None], system.B / scales[:, None], system.C * scales
    return StateSpace(A, B, C, system.D, system.T), scales


def _centre(system: StateSpace) -> float:
    """Return 1 where fast sampling has made A nearly I, whose eigenvalues are best found apart."""
    return float(system.T is not None and np.all(np.abs(np.diag(system.A) - 1) < 0.5))


def _sorted(roots: Array) -> Array:
    return read_only(np.sort_complex(roots) if roots.imag.any() else np.sort(roots.real))


def _invariant_zeros(system: StateSpace) -> Array:
    """Shrink the system until D is square and invertible (Emami-Naeini and Van Dooren, 1982)."""
    centre = _centre(system)
    A, B, C, D = balanced(system)[0]._matrices()
    A = A - centre * np.eye(len(A))
    # Units of time, input and output do not move the zeros, and must not decide a rank.
    rate = np.linalg.norm(A) or 1.0
    inputs = np.linalg.norm(B / rate, axis=0)
    inputs[inputs == 0] = 1
    A, B, D = A / rate, B / rate / inputs, D / inputs
    outputs = np.linalg.norm(np.hstack([C, D]), axis=1, keepdims=True)
    outputs[outputs == 0] = 1
    A, B, C, D = _with_full_row_rank(A, B, C / outputs, D / outputs)
    A, B, C, D = _with_full_row_rank(A.T, C.T, B.T, D.T)
    return centre + rate * np.linalg.eigvals(A - B @ np.linalg.solve(D, C) if D.size else A)


def _with_full_row_rank(A: Array, B: Array, C: Array, D: Array) -> tuple[Array, ...]:
    while True:
        rotation, sizes, _ = np.linalg.svd(D)
        rank = np.count_nonzero(sizes > 1e-12)
        C, D = rotation.T @ C, rotation.T @ D
        # Outputs without a direct term pin some states to zero; their derivatives are new outputs.
        _, sizes, basis = np.linalg.svd(C[rank:])
        count = np.count_nonzero(sizes > 1e-12)
        if not count:
            return A, B, C[:rank], D[:rank]
        pinned, free = basis[:count], basis[count:]
        C, D = np.vstack([pinned @ A, C[:rank]]) @ free.T, np.vstack([pinned @ B, D[:rank]])
        A, B = free @ A @ free.T, free @ B

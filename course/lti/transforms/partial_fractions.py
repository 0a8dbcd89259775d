"""The inverse z-transform, by partial fractions."""

from collections import Counter

import numpy as np

from course.lti.algebra import precise
from course.lti.algebra.precise_complex import NOUGHT, UNIT, Complex
from course.lti.checks import Array
from course.lti.system import System
from course.lti.transforms import rational
from course.lti.transforms.closed_form import ClosedForm
from course.lti.transforms.modes import Mode, series_product


def inverse_z(X: System) -> ClosedForm:
    """Return the sequence x[n] whose z-transform is X, as a formula.

    X(z) = Σ direct[k]·z⁻ᵏ + Σ residue / (1 − pole·z⁻¹)^power, and each fraction is the
    transform of residue·C(n + power − 1, power − 1)·poleⁿ.

    Parameters
    ----------
    X
        A z-transform, or a discrete system, whose pulse response is then the result.

    Returns
    -------
    ClosedForm
        Call it with sample indices. It has `.terms` and `.direct`, and shows as a real formula.

    Examples
    --------
    >>> from course import dtf
    >>> x = inverse_z(dtf([1], [1, -1.5, 0.5]))
    >>> x
    2 - 0.5**n
    >>> x([0, 1, 2])
    array([1.  , 1.5 , 1.75])
    >>> x.terms[0]
    Term(pole=0.5, power=1, residue=-1.0)
    """
    transform = rational.discrete_tf("X", X)
    poles = rational.poles_of(transform)
    with rational.enough_digits(len(poles)):
        return expand(rational.numerator_of(transform, poles), poles)


def expand(numerator: Array, poles: Array) -> ClosedForm:
    """Invert N(z⁻¹) / Π(1 − pole·z⁻¹). Call it inside `rational.enough_digits`."""
    if not numerator.any():
        return ClosedForm((), (), 0)
    numerator, counts = rational.cancel(numerator, rational.multiplicities(poles))
    delay = int(numerator.nonzero()[0][0])
    core = [Complex(c) for c in numerator[delay:]]
    exact = {pole: Complex.exact(pole) for pole in counts}
    modes = [_mode(core, pole, counts, exact).advanced(-delay) for pole in counts if pole.imag >= 0]
    # Until the numerator has run out, the modes alone do not give the samples.
    pulses = max(len(numerator) - counts.total(), 0)
    denominator = precise.from_roots(np.array(list(counts.elements()), complex))
    head = rational.long_division(numerator, denominator, max(pulses, delay))
    modes.sort(key=lambda mode: (-abs(mode.pole), -mode.pole.real))
    return ClosedForm(tuple(modes), tuple(head), pulses)


def _mode(
    numerator: list[Complex], pole: complex, counts: Counter[complex], exact: dict[complex, Complex]
) -> Mode:
    """Cover up the pole's own factor, and expand the rest in powers of v = 1 − pole·z⁻¹."""
    count, inverse = counts[pole], exact[pole].inverse()
    # z⁻¹ = (1 − v) / pole
    top = rational.taylor(numerator[::-1], inverse, count)
    top = [c * inverse.scaled(-1) ** k for k, c in enumerate(top)] + [NOUGHT] * (count - len(top))
    bottom = [UNIT] + [NOUGHT] * (count - 1)
    for other in counts.elements():
        if other != pole:
            ratio = exact[other] * inverse
            bottom = series_product(bottom, [UNIT - ratio, ratio])
    quotient: list[Complex] = []
    for k in range(count):
        known = sum((c * bottom[k - j] for j, c in enumerate(quotient)), NOUGHT)
        quotient.append((top[k] - known) * bottom[0].inverse())
    return Mode(pole, tuple(quotient[::-1]))

"""The methods that sample a response: impulse, step (zoh) and ramp (foh) invariance.

All three follow one recipe, with k = 0, 1 or 2 and time counted in samples:

1. sample f(t), the inverse Laplace transform of H(s) / s^k;
2. take the z-transform of the samples;
3. divide by the z-transform of the input, a pulse, a step or a ramp.

No partial fractions are needed, so repeated and nearly repeated poles are no special case.
If F(s) = N(s)/D(s) = μ₀/s + μ₁/s² + …, then f(t) = Σ μⱼ tʲ/j!: the series of e^(st) with μⱼ in
place of sʲ. That replacement sends every multiple of D(s) to zero, so e^(st) can first be
reduced modulo D(s) to a short polynomial.
"""

import math
from decimal import Decimal, getcontext

import numpy as np

from course.lti.algebra import precise
from course.lti.algebra.polynomial import Factored, Polynomial
from course.lti.algebra.precise import ONE, ZERO
from course.lti.checks import Array, NoResultError
from course.lti.conversion import precise_polynomial
from course.lti.discretizing.mapping import Ratio, exponentials

_INTEGRATIONS = {"impulse": 0, "impulse_corrected": 0, "zoh": 1, "foh": 2}


def sample_response(
    top: Polynomial, bottom: Polynomial, T: float, method: str, advance: float
) -> Ratio:
    """Discretize top/bottom, reading its response a fraction `advance` of a sample early."""
    poles = exponentials(bottom.roots * T)
    digits = digits_needed(top, bottom, T)
    with precise.digits(digits):
        num, den = in_samples(top, bottom, T)
        [b], a = numerators([num], den, method, advance)
    numerator = precise_polynomial(b, digits)
    if top.lead and not numerator.lead and np.all(np.abs(poles) > 0.5):
        raise NoResultError("The gain is out of a float's range. Rescale time or the gain.")
    return numerator, Factored(precise.rounded(a), poles.copy)


def in_samples(top: Polynomial, bottom: Polynomial, T: float) -> tuple[Array, Array]:
    """Replace s by s/T. Returns equally long coefficients, the denominator monic."""
    scale = np.array([Decimal(T) ** k for k in range(bottom.degree + 1)]) / Decimal(bottom.lead)
    num = np.array([ZERO] * (bottom.degree - top.degree) + list(top.unrounded()))
    den = bottom.unrounded() * scale
    den[0] = ONE
    return num * scale, den


def numerators(
    nums: list[Array], den: Array, method: str, advance: float
) -> tuple[list[Array], Array]:
    """Return b for each of several numerators over one denominator, and their common a."""
    order, k = len(den) - 1, _INTEGRATIONS[method]
    modulus = np.append(den, np.full(k, ZERO))
    length = order + k
    if not length:
        _check_direct_term(nums, advance)
        return nums, den
    flow = _powers(_exponential(ONE, modulus), length + 1, modulus)
    a = _denominator(
        flow @ _series(den[:-1] * np.arange(order, 0, -1, dtype=object), den, length), order
    )
    if advance:
        early = _exponential(Decimal(advance), modulus)
        flow = np.array([_multiply(row, early, modulus) for row in flow])
    with_input = a
    for _ in range(k):
        with_input = np.convolve(with_input, np.array([ONE, -ONE]))

    def numerator(num: Array) -> Array:
        direct = ZERO if k else num[0]
        samples = flow[:length] @ _series(num if k else (num - direct * den)[1:], modulus, length)
        b = np.convolve(with_input, samples)[:length]
        if k:  # for a ramp, b is one longer than a: that is the sample by which foh looks ahead
            return b
        if method == "impulse_corrected" and not advance:
            direct -= samples[0] / 2
        return np.append(b, np.array([ZERO])) + direct * a

    if not k:
        _check_direct_term(nums, advance)
    return [numerator(num) for num in nums], a


def digits_needed(top: Polynomial, bottom: Polynomial, T: float) -> int:
    """Bound the digits that cancel: from fast sampling, from stiffness and from growth."""
    exponents = (bottom.roots * T).tolist()
    rates = [exponent.real / math.log(10) for exponent in exponents]
    # Sampled at a multiple of its half period, an oscillation all but vanishes from the samples.
    hidden = sum(abs(x.imag) > 3 and abs(math.sin(x.imag)) < 1e-3 for x in exponents)
    growth, decay = max([0.0, *rates]), -sum(rate for rate in rates if rate < 0)
    spread = _decades(top, T) + 2 * _decades(bottom, T)
    digits = 22 + (2 + growth) * (bottom.degree + 2) + spread + min(decay, 330) + 17 * hidden
    if digits > 10_000:
        raise NoResultError(f"T = {T:g} is too far from this system's time scales. Change T.")
    return int(digits)


def _decades(polynomial: Polynomial, T: float) -> float:
    sizes = [
        math.log10(abs(c)) + k * math.log10(T)
        for k, c in enumerate(polynomial.coefficients.tolist())
        if c
    ]
    return max(sizes, default=0) - min(sizes, default=0)


def _check_direct_term(nums: list[Array], advance: float) -> None:
    if advance and any(num[0] for num in nums):
        raise NoResultError(
            "The direct term is an impulse that this delay puts between two samples, so impulse "
            "invariance would lose it. Use zoh or foh."
        )


def _series(num: Array, den: Array, count: int) -> Array:
    """Return μ of a strictly proper num/den by long division, last first, to pair with powers."""
    rest = [ZERO] * (len(den) - 1 - len(num)) + list(num) + [ZERO] * count
    for j in range(count):
        for i in range(1, len(den)):
            rest[j + i] -= rest[j] * den[i]
    return np.array(rest[:count][::-1])


def _multiply(left: Array, right: Array, modulus: Array) -> Array:
    product = np.convolve(left, right)
    for j in range(len(left) - 1):
        product[j : j + len(modulus)] -= product[j] * modulus
    return product[len(left) - 1 :]


def _powers(base: Array, count: int, modulus: Array) -> Array:
    rows = [np.array([ZERO] * (len(base) - 1) + [ONE]), base]
    while len(rows) < count:
        rows.append(_multiply(rows[-1], base, modulus))
    return np.array(rows)


def _exponential(t: Decimal, modulus: Array) -> Array:
    """Return e^(st) modulo a monic polynomial: Taylor's series for a small t, then squaring."""
    tail = modulus[1:].tolist()
    # No root exceeds 2·max |cₖ|^(1/k); halve t until every |root·t| is below 1/2.
    decades = max(((c.adjusted() + 1) / k for k, c in enumerate(tail, 1) if c), default=-20)
    halvings = max(0, math.ceil(decades * math.log2(10)) + 2)
    log_radius = decades + (1 - halvings) * math.log10(2)
    terms, log_term = 0, 0.0
    while log_term > -getcontext().prec:
        terms += 1
        log_term += log_radius - math.log10(terms)
    step = t / 2**halvings
    result = [ZERO] * len(tail)
    for j in range(terms + len(tail), 0, -1):  # Horner: result ← 1 + result·s·step/j
        factor, overflow = step / j, result[0]
        result = [(r - overflow * c) * factor for r, c in zip([*result[1:], 0], tail, strict=True)]
        result[-1] += 1
    power = np.array(result)
    for _ in range(halvings):
        power = _multiply(power, power, modulus)
    return power


def _denominator(power_sums: Array, order: int) -> Array:
    """Return Π(z − e^p) by Newton's identities. D′/D is the transform of the sums Σ e^(pt)."""
    a = [ONE]
    for k in range(1, order + 1):
        a.append(-sum((a[k - j] * power_sums[j] for j in range(1, k + 1)), ZERO) / k)
    return np.array(a)

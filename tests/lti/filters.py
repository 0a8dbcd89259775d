"""Systems and references that the tests of realizations share."""

import mpmath
import numpy as np
from scipy import signal

from course import dtf, from_scipy

FORMS = ["direct", "canonical", "transposed", "state_space", "biquads"]


def random_roots(rng, count, radius):
    pairs = rng.integers(0, count // 2 + 1)
    upper = radius * rng.uniform(0.2, 1, pairs) * np.exp(1j * rng.uniform(0.1, 3, pairs))
    return np.concatenate([upper, upper.conj(), rng.uniform(-radius, radius, count - 2 * pairs)])


def random_system(rng, order):
    """Some have a delay, and some have poles at z = 0."""
    at_origin, delay = rng.integers(0, order + 1, 2) * (rng.random(2) < 0.3)
    a = np.atleast_1d(np.poly(random_roots(rng, order - at_origin, 0.95))).real
    b = rng.normal(size=order + 1)
    b[:delay] = 0
    return dtf(b, a, 0.1)


def from_zpk(zeros, poles, gain):
    return from_scipy(signal.dlti(zeros, poles, gain, dt=1))


def narrow_lowpass():
    return from_zpk(*signal.butter(12, 0.01, output="zpk"))


def exact_response(system, x, y_past=(), x_past=()):
    """Iterate the difference equation of the system's zeros and poles with 100 digits."""

    def expand(roots):
        product = np.array([mpmath.mpf(1)])
        for root in roots:
            product = np.convolve(product, np.array([1, -mpmath.mpc(root)]))
        return [c.real for c in product]

    with mpmath.workdps(100):
        a = expand(system.poles)
        b = [0] * (len(a) - 1 - len(system.zeros))
        b += [c * system.num[0] for c in expand(system.zeros)]
        xs, ys = ([*map(float, past), *[0] * len(a)] for past in (x_past, y_past))
        for sample in x:
            xs.insert(0, float(sample))
            ys.insert(0, mpmath.fdot(b, xs[: len(b)]) - mpmath.fdot(a[1:], ys[: len(a) - 1]))
        return np.array(ys[: len(x)][::-1], float)


def assert_close(actual, expected, tolerance):
    """Compare against the largest expected value, since single samples pass through zero."""
    scale = np.abs(expected).max(initial=0)
    np.testing.assert_allclose(actual, expected, rtol=0, atol=tolerance * scale)

"""Independent answers, by partial fractions in mpmath, and the measure that tests compare with."""

import mpmath as mp
import numpy as np

DIGITS = 400


def error(got, want):
    """Return max|got − want| / max|want|; shapes must be equal."""
    got, want = np.asarray(got), np.asarray(want)
    assert got.shape == want.shape
    return np.abs(got - want).max(initial=0) / (np.abs(want).max(initial=0) or 1)


def _convolve(left, right):
    return list(np.convolve(np.array(left, object), np.array(right, object)))


def _expand(roots):
    product = [mp.mpf(1)]
    for root in roots:
        product = _convolve(product, [1, -root])
    return product


def _modes(num, poles, integrations):
    """Residues and poles of num / (Π(s − p)·s^k). Repeated poles are parted by 1e-40."""
    every = [mp.mpc(p) for p in poles] + [mp.mpc(0)] * integrations
    every = [p + (k + 1) * mp.mpf("1e-40") for k, p in enumerate(every)]
    num = [mp.mpf(float(c)) for c in num]
    return [(mp.polyval(num, p) / mp.fprod(p - q for q in every if q != p), p) for p in every]


def analog_response(num, poles, integrations, times):
    """The impulse (0), step (1) or ramp (2) response of num / Π(s − p), without any δ(t)."""
    with mp.workdps(DIGITS):
        modes = _modes(num, poles, integrations)
        values = [sum(r * mp.exp(p * float(t)) for r, p in modes) if t >= 0 else 0 for t in times]
        return np.array([float(mp.re(v)) for v in values])


def _precise_coefficients(num, poles, T, method):
    T, order = mp.mpf(T), len(poles)
    if method in ("forward_euler", "backward_euler", "tustin"):
        p = {"forward_euler": 0, "backward_euler": T, "tustin": T / 2}[method]

        def substitute(coefficients):
            total = np.zeros(order + 1, object)
            for k, c in enumerate(reversed(coefficients)):
                term = [c]
                for factor in [[1, -1]] * k + [[p, T - p]] * (order - k):
                    term = _convolve(term, factor)
                total += np.array(term, object)
            return total

        b, a = substitute([mp.mpf(float(c)) for c in num]), substitute(_expand(map(mp.mpc, poles)))
        return b / a[0], a / a[0]
    k = {"impulse": 0, "zoh": 1, "foh": 2}[method]
    modes = _modes(num, poles, k)
    images = [mp.exp(p * T) for _, p in modes]
    b = sum(
        np.array(_expand(images[:j] + images[j + 1 :]), object) * residue
        for j, (residue, _) in enumerate(modes)
    )
    b = [np.append(b * T, 0), b, b[1:] / T][k]
    return b, np.array(_expand(images[:order]), object)


def coefficients(num, poles, T, method):
    """b and a of num / Π(s − p)."""
    with mp.workdps(DIGITS):
        both = _precise_coefficients(num, poles, T, method)
        return [np.array([float(mp.re(c)) for c in side]) for side in both]


def discrete_frequency_response(num, poles, T, method, omega):
    with mp.workdps(DIGITS):
        b, a = (list(side) for side in _precise_coefficients(num, poles, T, method))
        points = [mp.expj(mp.mpf(float(w)) * T) for w in omega]
        return np.array([complex(mp.polyval(b, z) / mp.polyval(a, z)) for z in points])


def random_roots(rng, count, *, stable=True, decades=1.0):
    """Real, complex and repeated roots; unless `stable`, also zero and right-half-plane ones."""
    roots = []
    while len(roots) < count:
        size, kind = 10 ** rng.uniform(-decades, decades), rng.integers(6)
        sign = -1 if stable or rng.random() < 0.75 else 1
        if kind < 2 and count - len(roots) >= 2:
            root = sign * size * np.exp(1j * rng.uniform(0.1, 1.5))
            roots += [root, root.conjugate()]
        elif kind == 2 and roots and not np.imag(roots[-1]):
            roots.append(roots[-1])
        elif kind == 3 and not stable:
            roots.append(0.0)
        else:
            roots.append(sign * size)
    return np.array(roots)


def random_system(rng, order, *, proper=True, **kinds):
    """Return num, den and the poles. With `proper` false there are fewer zeros than poles."""
    poles = random_roots(rng, order, **kinds)
    zeros = random_roots(rng, rng.integers(order + proper), **kinds)
    return rng.uniform(0.5, 2) * np.atleast_1d(np.poly(zeros)), np.atleast_1d(np.poly(poles)), poles

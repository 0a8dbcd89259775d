"""Loops for the tests of margins and nyquist, and their crossings in exact arithmetic."""

import math

import mpmath as mp
import numpy as np
import scipy.signal
import sympy as sp

from course import c2d, from_scipy, tf, ztf
from tests.reference import random_roots

x = sp.Symbol("x")


def haugen(T, Kp=2.0, delay=1.0):
    plant = c2d(tf([0.25], [1, 1, 0.25], delay=delay), T, "zoh")
    return ztf([Kp * (1 + T / 5.6), -Kp], [1, -1], T) * plant


def from_roots(zeros, poles, gain, T=None):
    period = {} if T is None else {"dt": T}
    return from_scipy(scipy.signal.ZerosPolesGain(zeros, poles, 1.0, **period)) * float(gain)


def random_loop(rng, T, order=5):
    """A loop with integrators, unstable poles and narrow resonances, and somewhere gain 1."""
    poles = random_roots(rng, rng.integers(1, order + 1), stable=False, decades=0.7)
    zeros = random_roots(rng, rng.integers(len(poles) + 1), stable=False, decades=0.7)
    zeros = zeros[zeros != 0]
    if rng.random() < 0.4:
        peak = rng.uniform(0.3, 3) * (1j - 10 ** rng.uniform(-6, -1))
        poles = np.append(poles, [peak, peak.conjugate()])
        if rng.random() < 0.5:
            dip = peak * (1 + 10 ** rng.uniform(-4, -1))
            zeros = np.append(zeros, [dip, dip.conjugate()])
    point = 1j * 10 ** rng.uniform(-1, 0.5)
    if T is not None:
        zeros, poles, point = np.exp(zeros * T), np.exp(poles * T), np.exp(point * T)
        poles = np.append(poles, np.zeros(rng.integers(3)))
    gain = abs(np.prod(point - poles) / np.prod(point - zeros)) * 10 ** rng.uniform(-0.5, 0.5)
    return from_roots(zeros, poles, gain * rng.choice([1, 1, 1, -1]), T)


def _exact(roots, lead):
    product = sp.Poly(sp.Rational(float(lead)), x, domain="QQ")
    for root in roots[roots.imag >= 0]:
        re, im = sp.Rational(float(root.real)), sp.Rational(float(root.imag))
        product *= sp.Poly([1, -2 * re, re**2 + im**2] if im else [1, -re], x)
    return product


def polynomials(L):
    """The numerator and denominator that have exactly the loop's zeros and poles."""
    return _exact(L.zeros, L.num[0]), _exact(L.poles, L.den[0])


def closed_loop_poles(L, gain=1.0):
    top, bottom = polynomials(L)
    total = bottom + top * sp.Rational(gain)
    with mp.workdps(60):
        coefficients = [mp.mpf(c.p) / c.q for c in total.all_coeffs()]
        shift = 0 if L.T is None else 1
        moved = [float(c) for c in total.shift(shift).all_coeffs()]
        guesses = [shift + mp.mpc(r) * mp.mpc(1, 1e-9) for r in np.roots(moved)]
        return mp.polyroots(coefficients, 500, extraprec=300, roots_init=guesses)


def outside(L, poles):
    """How far each pole is on the unstable side, as a growth rate in 1/s."""
    with mp.workdps(60):
        return np.array([float(mp.re(p) if L.T is None else (abs(p) - 1) / L.T) for p in poles])


def exact_crossings(L):
    """Return (ω, L) inside the axis where |L| = 1, where L < 0, and where |1 + L| is level."""
    order = len(L.poles)

    def on_axis(p):
        if L.T is not None:
            p = p.transform(sp.Poly(1 + x), sp.Poly(1 - x)) * sp.Poly(1 - x) ** (order - p.degree())
        terms = p.all_coeffs()[::-1]
        return [
            sp.Poly([c * signs[k % 4] for k, c in enumerate(terms)][::-1], x, domain="QQ")
            for signs in ((1, 0, -1, 0), (0, 1, 0, -1))
        ]

    (a, b), (c, d) = map(on_axis, polynomials(L))
    square, near = c**2 + d**2, (a + c) ** 2 + (b + d) ** 2

    def solutions(p):
        p = p.terms_gcd()[1].sqf_part()
        found = []
        for (low, high), _ in p.intervals(inf=0, fast=True) if p.degree() > 0 else []:
            while high - low > low / 10**16:
                low, high = p.refine_root(low, high, eps=(high - low) / 10**9, fast=True)
            v = (low + high) / 2
            value = complex(*((part(v) / square(v)) for part in (a * c + b * d, b * c - a * d)))
            found.append((float(v) if L.T is None else 2 * math.atan(v) / L.T, value))
        return found

    real = [(w, value) for w, value in solutions(b * c - a * d) if value.real < 0]
    level = solutions(near.diff() * square - near * square.diff())
    return solutions(a**2 + b**2 - square), real, level

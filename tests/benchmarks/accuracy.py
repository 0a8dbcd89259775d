"""How many cases of the 200-digit sweep each library gets to 1e-9."""

import json
import warnings
from pathlib import Path

import control
import numpy as np
import scipy.signal

from course import c2d, tf
from tests.reference import error


def ours(num, den, T, method):
    discrete = c2d(tf(num, den), T, method)
    return discrete.b, discrete.a


def with_scipy(num, den, T, method):
    b, a, _ = scipy.signal.cont2discrete((num, den), T, method.replace("tustin", "bilinear"))
    return b.ravel(), a


def with_control(num, den, T, method):
    discrete = control.c2d(control.tf(num, den), T, method)
    b, a = discrete.num[0][0], discrete.den[0][0]
    return np.pad(b, (len(a) - len(b), 0)), a


def accuracy():
    cases = json.loads((Path(__file__).parents[1] / "data" / "c2d_sweep.json").read_text())
    for name, discretize in ("course", ours), ("SciPy", with_scipy), ("control", with_control):
        errors = []
        for case in cases:
            with warnings.catch_warnings(action="ignore"):
                b, a = discretize(case["num"], case["den"], case["T"], case["method"])
            errors.append(max(error(b, case["b"]), error(a, case["a"])))
        right = sum(e <= 1e-9 for e in errors)
        print(f"{name:8} {right} of {len(cases)} within 1e-9; worst {max(errors):.1e}")

"""The folded answers of lesson 10 are true of its explorers."""

import pytest
import scipy.integrate

from course.explorers.lesson10 import _exact_level
from tests.explorers.readouts import number, readout

SPRING, LAG = {"system": "spring"}, {"system": "fast lag"}


@pytest.mark.parametrize(
    ("name", "values", "key", "stated", "digits"),
    [
        ("series_terms", {}, "largest error", 1.75, 2),
        ("series_terms", {"T": 0.25}, "largest error", 0.94, 2),
        ("series_terms", LAG, "largest |z|", 4, 1),
        ("series_terms", {**LAG, "terms": 2}, "largest |z|", 8.5, 1),
        ("series_terms", {**LAG, "terms": 4}, "largest |z|", 13.7, 1),
        ("series_terms", {**LAG, "terms": 4, "T": 0.1}, "largest error", 0.007, 3),
        ("series_terms", {**SPRING, "terms": 6}, "largest error", 0.009, 3),
        ("hidden_mode", {}, "plant's state at n = 30", 198, 0),
        ("hidden_mode", {}, "y[30]", 0, 3),
        ("hidden_mode", {"miss": 0.001}, "y[30]", -0.283, 3),
        ("hidden_mode", {"first": "filter"}, "plant's state at n = 30", 0, 3),
        ("hidden_mode", {"first": "filter", "start": 0.01}, "y[30]", 2.37, 2),
        ("hidden_mode", {"pole": 0.8, "miss": 0.02}, "y[30]", 0, 3),
        ("tank_tangent", {"level": 1}, "its time constant", 2, 2),
        ("tank_tangent", {"step": -60}, "the tank settles at", 0.64, 2),
        ("tank_tangent", {"step": -60}, "linearized", -0.8, 2),
    ],
)
def test_stated_numbers(name, values, key, stated, digits):
    assert round(number(name, key, **values), digits) == stated


def test_two_terms_are_exact_for_the_cart():
    assert readout("series_terms", terms=2, T=1)["largest error"] == "none (exact)"


@pytest.mark.parametrize(("system", "first"), [("spring", 3), ("fast lag", 10)])
def test_terms_needed_for_stability(system, first):
    sizes = {k: number("series_terms", "largest |z|", system=system, terms=k) for k in range(1, 17)}
    assert [k for k, size in sizes.items() if size < 1] == list(range(first, 17))


@pytest.mark.parametrize(("step", "gap"), [(50, 1), (20, 0.16), (10, 0.04)])
def test_the_linear_tank_ends_too_low(step, gap):
    true, linear = (
        number("tank_tangent", k, step=step) for k in ("the tank settles at", "linearized")
    )
    assert true - linear == pytest.approx(gap)


def test_euler_overdraws_the_tank():
    assert "negative" in readout("tank_tangent", step=-80, T=2)["forward Euler"]
    assert "forward Euler" not in readout("tank_tangent", step=-60)


@pytest.mark.parametrize("inflow", [0.4, 3])
def test_the_exact_level_solves_the_tank(inflow):
    t, level = _exact_level(2, inflow)
    want = scipy.integrate.odeint(lambda q, t: inflow - q**0.5, 4, t)[:, 0]
    assert level == pytest.approx(want, abs=1e-5)

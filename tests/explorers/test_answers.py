"""The folded answers of lessons 0, 1, 8 and 9 are true of the explorers that they describe."""

import numpy as np
import pytest

from course import METHODS, explorers, tf
from tests.explorers.readouts import readout

BE, FE = {"method": "backward_euler"}, {"method": "forward_euler"}
TUSTIN = {"method": "tustin"}


@pytest.mark.parametrize(
    ("name", "values", "key", "stated"),
    [
        ("spring", {}, "the simulation", "diverges"),
        ("spring", {"T": 0.1}, "the simulation", "never dies out"),
        ("spring", {"T": 1, **TUSTIN}, "the simulation", "dies out"),
        ("folding", {"f": 9}, "apparent frequency", "1.00 Hz"),
        ("folding", {"f": 2.5}, "aliased", "on the limit"),
        ("replicas", {"fs": 60}, "90 Hz lands on", "30 Hz"),
        ("replicas", {"order": 1}, "at 20 Hz", "-1.6 dB"),
        ("replicas", {"order": 4}, "filter gain at 90 Hz", "-38.2 dB"),
        ("sweep", {}, "first turn", "at 1.5 s"),
        ("three_areas", {"steps": 8}, "forward error", -0.121),
        ("three_areas", {"steps": 16}, "Tustin error", -0.0018),
        ("plane_map", {"T": 0.2}, "|z|", 1),
        ("plane_map", {"sigma": 0, **TUSTIN}, "discrete", "never dies out"),
        ("plane_map", {"sigma": 0.5, **BE}, "|z|", 0.69),
        ("blow_up", {"T": 2}, "transient", "never dies out"),
        ("blow_up", {"T": 2.5}, "transient", "diverges"),
        ("blow_up", {"T": 3, **TUSTIN}, "pole", -0.2),
        ("warping", {}, "discrete notch at", "42.4 Hz"),
        ("warping", {"prewarp": True}, "gain at f₀", "0.000"),
        ("warping", {"fs": 1000}, "discrete notch at", "49.6 Hz"),
        ("convergence", TUSTIN, "largest error", 0.009),
        ("convergence", {"T": 0.05}, "largest error", 0.042),
        ("convergence", {"T": 0.02, **TUSTIN}, "ratio", "4.00"),
        ("shelving", {"corner": 15_400}, "forward", "diverges, so it has no gain to plot"),
        ("staircase", {"late": True}, "RMS error", "0.128"),
        ("staircase", {"hold": "foh", "T": 0.05}, "RMS error", "0.00636"),
        ("hold_spectra", {"tone": 0.05}, "its phase lag", "9.0°"),
        ("hold_spectra", {"hold": "foh"}, "first image", "0.055 at 0.80 fₛ"),
        ("fractional_delay", {"delay": 0.46}, "zero", -0.98),
        ("fractional_delay", {"delay": 0.47}, "zero", -1.13),
        ("all_methods", {"T": 0.5, **FE}, "transient", "diverges"),
    ],
)
def test_stated_value(name, values, key, stated):
    expected = stated if isinstance(stated, str) else pytest.approx(stated, rel=0.03)
    assert readout(name, **values)[key] == expected


def test_exactly_one_method_is_exact_for_each_test_input():
    exact = {
        (signal, method)
        for signal in ["impulse", "step", "ramp", "sine"]
        for method in ["zoh", "foh", "impulse", "impulse_corrected", "tustin"]
        if "exact" in readout("invariance", signal=signal, method=method)["largest error"]
    }
    assert exact == {("impulse", "impulse"), ("step", "zoh"), ("ramp", "foh")}


def test_only_the_impulse_methods_miss_the_static_gain():
    gains = {m: readout("all_methods", T=0.5, method=m)["static gain"] for m in METHODS}
    assert {m for m in METHODS if abs(gains[m] - 1) > 1e-12} == {"impulse", "impulse_corrected"}


@pytest.mark.parametrize(
    ("system", "refused"),
    [
        (tf([2], [1]), 0),
        (tf([0], [1, 1]), 0),
        (tf([1], [1, 0, 0]), 0),
        (tf([1], [1, 0, 4]), 0),
        (tf([1], [1, -1, -2]), 0),
        (tf([1e6], np.poly([-1, -1e6])), 0),
        (tf([1e8], [1, 1e3, 1e8]).to_ss(), 0),
        (tf([1], [1, 1], delay=0.123), 4),
        (tf([1, 2, 3], [1, 0]), 6),
    ],
)
def test_the_readers_own_system(system, refused):
    explorer = explorers.all_methods(system)
    slider = explorer.controls["T"]
    for _, T in slider.options[0], slider.options[-1]:
        messages = []
        for method in METHODS:
            explorer.set(method=method, T=T)
            messages.append(explorer.message)
        assert sum(map(bool, messages)) == refused

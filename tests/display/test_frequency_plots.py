import math

import numpy as np
import pytest
from matplotlib.figure import Figure

from course import c2d, dtf, frequency_response, ss, tf, ztf
from course.display import bode_plot, nyquist_plot, style
from tests.lti.loops import closed_loop_poles, haugen, outside, random_loop


def bode(*arguments, **options):
    return bode_plot(*arguments, axes=Figure().subplots(2), **options)


def line(ax, start):
    return next(line for line in ax.lines if line.get_label().startswith(start))


@pytest.mark.parametrize("T", [None, 0.5, 1e-4])
def test_the_bode_curves_are_the_frequency_response(T):
    rng = np.random.default_rng(0)
    for _ in range(3):
        system = random_loop(rng, T)
        (w, gain), (_, phase) = (ax.lines[0].get_data() for ax in bode(system))
        drawn = 10 ** (gain / 20) * np.exp(1j * np.radians(phase))
        assert drawn / frequency_response(system, w) == pytest.approx(1, rel=1e-5)
        assert T is None or w[-1] == pytest.approx(math.pi / T)


def test_the_phase_of_a_delay_is_unwrapped_however_few_the_frequencies():
    _, phase = bode(dtf([0] * 100 + [1], [1]), [0.1, 1, math.pi])
    assert phase.lines[0].get_ydata() == pytest.approx(np.degrees([-10, -100, -100 * math.pi]))


def test_the_response_repeats_beyond_the_nyquist_frequency():
    gain, phase = bode(dtf([0.1], [1, -0.9]), [1, 2 * math.pi - 1, 2 * math.pi + 1])
    angle = np.angle(0.1 / (1 - 0.9 * np.exp(-1j)), deg=True)
    assert phase.lines[0].get_ydata() == pytest.approx([angle, -angle, angle])
    assert np.ptp(gain.lines[0].get_ydata()) < 1e-9


def test_several_systems_are_named_and_a_method_keeps_its_style():
    analog = tf([1], [1, 1])
    gain, _ = bode({"mine": analog, "zoh": c2d(analog, 0.1, "zoh"), "off": 0 * analog})
    assert gain.get_legend_handles_labels()[1] == [
        "mine",
        "ZOH",
        "off is zero",
        "Nyquist frequency",
    ]
    assert line(gain, "ZOH").get_color() == style("zoh")["color"]
    gain, _ = bode(ss([[-1]], [[1, 2]], [1], 0))
    assert gain.get_legend_handles_labels()[1] == ["input 1 to output 1", "input 2 to output 1"]


def test_zeros_on_the_circle_do_not_take_the_axis():
    gain, _ = bode(dtf(np.ones(8) / 8, [1]))
    assert -80 < gain.get_ylim()[0] < -30


def test_both_plots_mark_haugens_margins():
    gain, phase = bode(haugen(0.1), margins=True)
    plane = nyquist_plot(haugen(0.1), ax=Figure().subplots())
    for mark, ends in [
        (line(gain, "gain margin 1.83 (5.2 dB)"), [0.8316, 0, 0.8316, -5.23]),
        (line(phase, "phase margin 36.2°"), [0.5308, -180, 0.5308, -143.79]),
        (line(plane, "gain margin 1.83"), [-1, 0, -1 / 1.826, 0]),
        (line(plane, "phase margin 36.2°"), [-1, 0, -0.8069, -0.5907]),
    ]:
        assert mark.get_xydata()[[0, -1]].ravel() == pytest.approx(ends, rel=1e-3)
    assert math.dist(*line(plane, "distance").get_xydata()) == pytest.approx(1 / 2.7245, rel=1e-4)


@pytest.mark.parametrize("seed", range(16))
def test_the_drawn_curve_closes_and_has_the_turns_of_the_criterion(seed):
    T = [None, 0.3][seed % 2]
    L = random_loop(np.random.default_rng(seed), T)
    if seed % 4 == 3:
        L = L * ztf([1], [1, 0, 1], T) * ztf([1], [1, 1], T)
    ax = nyquist_plot(L, ax=Figure().subplots())
    points = line(ax, "ω > 0").get_xydata() @ [1, 1j]
    angle = np.unwrap(np.angle(1 + points))
    P, Z = (np.sum(outside(L, poles) > 0) for poles in (L.poles, closed_loop_poles(L)))
    assert (angle[0] - angle[-1]) / np.pi == pytest.approx(Z - P, abs=1e-6)
    assert ax.get_title().endswith(f"Z = {Z}: {'unstable' if Z else 'stable'}")


def test_an_integrators_arc_joins_the_curve_without_a_kink():
    ax = nyquist_plot(haugen(0.2), radius=1.5, ax=Figure().subplots())
    points = line(ax, "ω > 0").get_xydata() @ [1, 1j]
    steps = np.diff(points[np.abs(points) > 1.5])
    assert np.abs(np.angle(steps[1:] / steps[:-1], deg=True)).max() < 20


@pytest.mark.parametrize(
    ("L", "words"),
    [
        (tf([1], [1, 0, 0]), "passes through −1"),
        (ztf([0.5, -0.5], [1, -1, 0]), "cancelled pole"),
        (tf([2], [1], delay=1), "does not apply"),
        (dtf([0], [1]), ": stable"),
        (tf([-0.5, 0.1], [1, 1]), ": stable"),
    ],
    ids=repr,
)
def test_awkward_loops(L, words):
    assert words in nyquist_plot(L, ax=Figure().subplots()).get_title()
    for ax in bode(L, margins=True):
        assert all(np.isfinite(mark.get_xydata()).all() for mark in ax.lines)


def test_refusals():
    L = tf([1], [1, 1])
    for arguments, options, words in [
        ([[]], {}, "empty"),
        ([L, [0, 1]], {}, "positive"),
        ([[L, L]], {"margins": True}, "one loop"),
        ([L], {"axes": Figure().subplots()}, "two matplotlib axes"),
    ]:
        with pytest.raises(ValueError, match=words):
            bode_plot(*arguments, **options)
    with pytest.raises(TypeError, match="tf, dtf"):
        bode_plot([1, 2])
    with pytest.raises(ValueError, match="exceed 1"):
        nyquist_plot(L, radius=0.5)

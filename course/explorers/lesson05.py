"""Explorers and block diagrams for lesson 5, transfer functions."""

from itertools import pairwise
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
import schemdraw
from matplotlib.axes import Axes
from schemdraw import dsp

from course.display.styles import INK
from course.explorers.engine import Explorer, Panel, Plot, slider
from course.explorers.shared import fate
from course.lti.checks import NoResultError
from course.lti.responses.simulation import simulate
from course.lti.transfer import ztf

__all__ = ["pair_and_zero", "real_pole"]


def real_pole() -> Explorer:
    """The step response of b / (z − p) as the pole moves along the real axis."""
    n = np.arange(26)

    def draw(plane: Plot, step: Plot, p: float, b: float) -> dict[str, Any]:
        system = ztf([b], [1, -p])
        plane.poles(system.poles)
        step.hline(system.dc_gain, label="static gain H(1)")
        step.stems(n, simulate(system, np.ones(len(n))).y, label="step response")
        return {"H(1)": system.dc_gain, "the term pⁿ": fate(system.poles)}

    return Explorer(
        draw,
        [
            Panel.z_plane((-1.4, 1.4), (-1.4, 1.4)),
            Panel("sample n", "y", (-0.7, 25.7), (-1.8, 3.3), title="Step response", width=1.8),
        ],
        {
            "p": slider("pole p", -1.2, 1.2, 0.7, 0.02),
            "b": slider("numerator b", 0.1, 1, 0.3, 0.02),
        },
        "One real pole at 0.7, inside the unit circle. The step response starts one sample late "
        "and climbs smoothly to the static gain of 1.",
        height=3.3,
    )


def pair_and_zero() -> Explorer:
    """What a complex pair and one zero each do to a step response with static gain 1."""
    n = np.arange(41)

    def draw(plane: Plot, step: Plot, r: float, theta: int, c: float) -> dict[str, Any]:
        if c == 1:
            raise NoResultError(
                "A zero at z = 1 makes H(1) = 0, and no factor can scale that to 1."
            )
        den = np.array([1, -2 * r * np.cos(np.radians(theta)), r * r])
        plain = simulate(ztf([den.sum(), 0], den), np.ones(len(n))).y
        y = plain + c / (1 - c) * np.diff(plain, prepend=0)
        plane.poles(r * np.exp(np.radians(theta) * np.array([1j, -1j])))
        plane.zeros([c])
        step.hline(1)
        step.dots(n, plain, "input", label="with the zero at the origin", markersize=3.5)
        step.stems(n, y, label="with the zero at c")
        return {
            "period": f"{360 / theta:.3g} samples",
            "overshoot": f"{100 * max(y.max() - 1, 0):.0f} %",
            "y[1]": round(y[1], 3),
        }

    return Explorer(
        draw,
        [
            Panel.z_plane((-1.2, 1.7), (-1.3, 1.3)),
            Panel("sample n", "y", (-1, 41), (-1.1, 3), title="Step response", width=1.7),
        ],
        {
            "r": slider("pole radius r", 0.5, 0.98, 0.85, 0.01),
            "theta": slider("pole angle θ (°)", 10, 90, 20, 1),
            "c": slider("zero c", -1, 1.5, 0.8, 0.05),
        },
        "A pole pair with a zero at 0.8. The step response rises sooner and overshoots much more "
        "than that of the same pair with its zero at the origin.",
        height=3.3,
    )


def draw_connections() -> None:
    """Draw two blocks in series, in parallel and in a feedback loop."""
    _, axes = plt.subplots(1, 3, figsize=(8, 1.9), layout="constrained")
    series, parallel, loop = (_Diagram(ax) for ax in axes)

    series.wire(0, 1.1)
    series.box(1.9, "$H_1$")
    series.wire(2.7, 4.3)
    series.box(5.1, "$H_2$")
    series.wire(5.9, 7)
    series.write({3.5 + 0.45j: "$V$"})

    parallel.wire(0, 1.2, head=False)
    parallel.dot(1.2)
    for side, name in [(1j, "$H_1$"), (-1j, "$H_2$")]:
        parallel.wire(1.2, 1.2 + 1.4 * side, 2.4 + 1.4 * side)
        parallel.box(3.2 + 1.4 * side, name)
        parallel.wire(4 + 1.4 * side, 5.4 + 1.4 * side, 5.4 + 0.5 * side)
    parallel.adder(5.4)
    parallel.wire(5.9, 7)

    loop.wire(0, 1.1)
    loop.adder(1.6)
    loop.wire(2.1, 3.1)
    loop.box(3.9, "$H_1$")
    loop.wire(4.7, 7)
    loop.dot(5.8)
    loop.wire(5.8, 5.8 - 1.6j, 4.7 - 1.6j)
    loop.box(3.9 - 1.6j, "$H_2$")
    loop.wire(3.1 - 1.6j, 1.6 - 1.6j, 1.6 - 0.5j)
    loop.write({1.1 - 0.9j: "$-$"})

    for diagram, title in [(series, "Series"), (parallel, "Parallel"), (loop, "Negative feedback")]:
        diagram.write({0.3 + 0.45j: "$X$", 6.7 + 0.45j: "$Y$"})
        diagram.finish(title=title, xlim=(-0.3, 7.3), ylim=(-2.3, 2.1))
    plt.show()


def draw_temperature_loop() -> None:
    """Draw the scaling, the controller, the heater and the sensor."""
    loop = _Diagram(plt.figure(figsize=(7.5, 1.7)).add_axes((0, 0, 1, 1)))
    boxes = {2.5: "scaling $F$", 8.5: "controller $C$", 13: "heater $P$", 10.7 - 2j: "sensor $M$"}
    for centre, name in boxes.items():
        loop.box(centre, name, width=3)
    for start, end in [(-0.3, 1), (4, 4.9), (5.9, 7), (10, 11.5), (14.5, 16.5)]:
        loop.wire(start, end)
    loop.adder(5.4)
    loop.dot(15.3)
    loop.wire(15.3, 15.3 - 2j, 12.2 - 2j)
    loop.wire(9.2 - 2j, 5.4 - 2j, 5.4 - 0.5j)
    loop.write({0.3 + 0.4j: "$r$", 6.4 + 0.4j: "$e$", 10.7 + 0.4j: "$u$", 16 + 0.4j: "$y$"})
    loop.write({5 - 0.9j: "$-$"})
    loop.finish(xlim=(-0.5, 16.7), ylim=(-2.8, 0.9))
    plt.show()


class _Diagram:
    """A block diagram on one axes. Points are complex numbers, and adders have radius 0.5."""

    def __init__(self, ax: Axes) -> None:
        self._ax = ax
        self._sheet = schemdraw.Drawing(canvas=ax, show=False, color=INK, lw=1.3)

    def box(self, centre: complex, name: str, width: float = 1.6) -> None:
        self._sheet.add(dsp.Box(w=width, h=1.1).at(_xy(centre - width / 2)).theta(0).anchor("W"))
        self.write({centre: name})

    def adder(self, centre: complex) -> None:
        self._sheet.add(dsp.Sum().at(_xy(centre)).theta(0).anchor("center"))

    def dot(self, point: complex) -> None:
        self._sheet.add(dsp.Dot(radius=0.1).at(_xy(point)))

    def wire(self, *points: complex, head: bool = True) -> None:
        for start, end in pairwise(points):
            last = head and end == points[-1]
            line = dsp.Line(arrow="->", arrowwidth=0.2, arrowlength=0.28) if last else dsp.Line()
            self._sheet.add(line.at(_xy(start)).to(_xy(end)))

    def write(self, labels: dict[complex, str]) -> None:
        for point, text in labels.items():
            self._ax.text(*_xy(point), text, ha="center", va="center", color=INK, fontsize=11)

    def finish(self, **settings: Any) -> None:
        self._sheet.draw(show=False)
        self._ax.set(aspect="equal", frame_on=False, xticks=[], yticks=[], **settings)


def _xy(point: complex) -> tuple[float, float]:
    return point.real, point.imag

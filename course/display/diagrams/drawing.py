"""A graph as schemdraw elements, on matplotlib axes."""

import cmath
import math
from collections import Counter
from typing import Any

import schemdraw
from matplotlib.axes import Axes
from schemdraw import dsp

from course.display.diagrams.graph import Edge, Graph
from course.display.styles import BLUE, INK

_FONT: dict[str, Any] = {"font": "DejaVu Sans", "fontsize": 10}  # matplotlib brings it along
_ADDER = 0.35  # radius
_HEAD: dict[str, Any] = {"arrowwidth": 0.2, "arrowlength": 0.28}


def draw(graph: Graph, ax: Axes, *, names: bool = True) -> None:
    """Draw in data coordinates. Without `names`, the signals are left for the caller to label."""
    sheet = schemdraw.Drawing(canvas=ax, show=False, color=INK, lw=1.2)
    arriving = Counter(edge.end for edge in graph.edges)
    leaving = Counter(edge.start for edge in graph.edges)
    adders = {point for point, count in arriving.items() if count > 1}

    def wire(start: complex, end: complex, head: bool) -> None:
        line = dsp.Line(arrow="->", **_HEAD) if head else dsp.Line()
        sheet.add(line.at(_xy(start)).to(_xy(end)))

    def write(point: complex, text: str, ha: str, color: str = INK) -> None:
        ax.text(*_xy(point), text, ha=ha, va="center", color=color, **_FONT)

    for edge in graph.edges:
        way = (edge.end - edge.start) / abs(edge.end - edge.start)
        start = edge.start + way * _ADDER * (edge.start in adders)
        end = edge.end - way * _ADDER * (edge.end in adders)
        if edge.state is not None:
            wire(start, edge.middle - 0.4 * way, head=True)
            sheet.add(dsp.Square().scale(0.8).at(_xy(edge.middle - 0.4)).theta(0))
            write(edge.middle, "z⁻¹", "center")
            start = edge.middle + 0.4 * way
            if names:
                write(name_spot(edge), edge.label, "left", BLUE)
        elif edge.label:
            wire(start, edge.middle - 0.225 * way, head=False)
            amplifier = dsp.Amp().scale(0.6).theta(math.degrees(cmath.phase(way)))
            sheet.add(amplifier.at(_xy(edge.middle - 0.225 * way)))
            write(edge.middle + 0.58j, edge.label, "center")
            start = edge.middle + 0.225 * way
        wire(start, end, head=edge.end in adders or edge.end == graph.sink)
    for point in arriving:
        if point in adders:
            sheet.add(dsp.Sum().scale(2 * _ADDER).at(_xy(point - _ADDER)).theta(0))
        elif leaving[point] > 1:
            sheet.add(dsp.Dot(radius=0.08).at(_xy(point)))
    if names:
        write(graph.source - 0.15, "x[n]", "right", BLUE)
        write(graph.sink + 0.15, "y[n]", "left", BLUE)
    sheet.draw(show=False)


def name_spot(delay: Edge) -> complex:
    """Return where the name of a delay's contents begins."""
    upright = delay.start.real == delay.end.real
    return delay.middle + (0.55 + 0.1j if upright else 1.1 + 0.4j)


def _xy(point: complex) -> tuple[float, float]:
    return point.real, point.imag

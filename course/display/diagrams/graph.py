"""Where the wires, gains and delays of each form lie.

A graph is a list of edges between points, which are complex numbers. Whether a point is an adder or
a branch follows from how many edges arrive, so reversing the edges transposes the diagram.
"""

from dataclasses import dataclass, replace
from typing import Any

from course.lti.realization.structures import Cascade, Matrices, Section, Structure

ROW = 2.25  # between two delays, in units of a delay's side
_LETTER = 0.215  # the width of a character
_LEAD = 1.25  # from the end of a section to its first junction
_PER_ROW = 2  # sections side by side
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


@dataclass(frozen=True)
class Edge:
    """A straight path: a wire, a multiplication by `gain`, or the delay that holds `state`."""

    start: complex
    end: complex
    label: str = ""
    gain: Any = None
    state: int | None = None

    @property
    def middle(self) -> complex:
        return (self.start + self.end) / 2


@dataclass(frozen=True)
class Graph:
    """Edges that lead from the input at `source` to the output at `sink`."""

    edges: list[Edge]
    source: complex
    sink: complex

    def moved(self, offset: complex) -> "Graph":
        edges = [replace(e, start=e.start + offset, end=e.end + offset) for e in self.edges]
        return Graph(edges, self.source + offset, self.sink + offset)

    def transposed(self) -> "Graph":
        """Reverse every flow, and mirror the picture so that the input is on the left again."""

        def mirror(point: complex) -> complex:
            return self.source + self.sink - point.conjugate()

        edges = [replace(e, start=mirror(e.end), end=mirror(e.start)) for e in self.edges]
        return Graph(edges, self.source, self.sink)


def graph_of(structure: Structure, digits: int = 8) -> Graph:
    if isinstance(structure, Matrices):
        return _state_space(structure, digits)
    if isinstance(structure, Cascade):
        return _cascade(structure, digits)
    return _section(structure, 0, digits, _reach([structure], digits))


def written(value: float, digits: int = 8) -> str:
    return f"{value + 0.0:.{digits}g}".replace("-", "−")


def indexed(letter: str, index: int) -> str:
    return letter + str(index).translate(_SUBSCRIPTS)


def _gains(section: Section, digits: int) -> tuple[list[dict[str, Any]], ...]:
    """Return the label and gain of each forward branch, and of each feedback branch."""
    return tuple(
        [
            {"label": f"{indexed(name, k)} = {written(value, digits)}", "gain": value}
            for k, value in enumerate(values)
        ]
        for name, values in (("b", section.b), ("−a", [-value for value in section.a]))
    )


def _reach(sections: list[Section], digits: int) -> float:
    """Return a length for the branches that leaves room for the longest label."""
    longest = max(len(g["label"]) for s in sections for side in _gains(s, digits) for g in side)
    # Quarters add up without rounding, so that points which should meet are equal.
    return round(4 * (_LETTER * longest + 1.5)) / 4


def _section(section: Section, first: int, digits: int, reach: float) -> Graph:
    """Lay out a ladder of three columns. `first` is the place of its first delay in the state."""
    order, (b, a) = len(section.a) - 1, _gains(section, digits)
    left, middle, right = (
        [_LEAD + column * reach - 1j * ROW * k for k in range(order + 1)] for column in range(3)
    )
    if not order:
        return Graph([Edge(0, reach, **b[0])], 0, reach)
    sink = right[0] + _LEAD
    edges = [Edge(0, left[0]), Edge(right[0], sink)]

    def delay(column: list[complex], k: int, letter: str, skip: int = 0) -> Edge:
        return Edge(
            column[k - 1], column[k], indexed(letter, first + k), state=first + skip + k - 1
        )

    if "direct" in section.form:
        edges += [Edge(left[0], middle[0], **b[0]), Edge(middle[0], right[0])]
        for k in range(1, order + 1):
            edges += [delay(left, k, "v"), Edge(left[k], middle[k], **b[k])]
            edges += [delay(right, k, "w", order), Edge(right[k], middle[k], **a[k])]
            edges += [Edge(middle[k], middle[k - 1])]
    else:
        edges += [Edge(left[0], middle[0]), Edge(middle[0], right[0], **b[0])]
        for k in range(1, order + 1):
            edges += [delay(middle, k, "w" if section.form == "canonical" else "v")]
            edges += [Edge(middle[k], left[k], **a[k]), Edge(left[k], left[k - 1])]
            edges += [Edge(middle[k], right[k], **b[k]), Edge(right[k], right[k - 1])]
    graph = Graph(edges, 0, sink)
    return graph.transposed() if "transposed" in section.form else graph


def _cascade(cascade: Cascade, digits: int) -> Graph:
    """Set the sections like lines of text, with a wire from the end of a line to the next."""
    reach, corner = _reach(list(cascade.sections), digits), 0j
    edges: list[Edge] = []
    for k, (section, own) in enumerate(cascade.route()):
        if k and not k % _PER_ROW:
            below = min(edge.end.imag for edge in edges) - 1.25
            turns = [corner, complex(corner.real, below), 1j * below, 1j * (below - 1.75)]
            edges += map(Edge, turns, turns[1:])
            corner = turns[-1]
        graph = _section(section, own.start, digits, reach).moved(corner)
        edges += graph.edges
        corner = graph.sink
    return Graph(edges, 0, corner)


def _state_space(matrices: Matrices, digits: int) -> Graph:
    """Draw the vector equations. The matrices are too large for labels, and go underneath."""
    if not matrices.A:
        return Graph([Edge(0, 5, f"D = {written(matrices.D, digits)}", matrices.D)], 0, 5)
    fork, total, tap, join, up = 1.25, 5, 10, 13.75, 2j
    edges = [
        Edge(fork, total, "B", [[entry] for entry in matrices.B]),
        Edge(total, tap, "q", state=0),
        Edge(tap, join, "C", [matrices.C]),
        Edge(tap - up, total - up, "A", matrices.A),
        Edge(fork + up, join + up, "D", [[matrices.D]]),
    ]
    wires = [(0, fork), (fork, fork + up), (join + up, join), (join, 15)]
    wires += [(tap, tap - up), (total - up, total)]
    return Graph(edges + [Edge(*wire) for wire in wires], 0, 15)

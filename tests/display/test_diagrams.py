import gc
import itertools

import matplotlib as mpl
import numpy as np
import pytest
from matplotlib.transforms import Bbox
from PIL import Image

from course import dtf, realize
from course.display.diagrams.graph import graph_of
from tests.lti.filters import FORMS, assert_close, random_system

SECOND = dtf([1, 2, -0.25], [1, -0.9, 0.5])


def follow(graph, q, x):
    """Do one step by following the arrows: return the output and what enters each delay."""

    def carried(edge):
        if edge.state is not None:
            return q if edge.label == "q" else q[[edge.state]]
        return np.dot(1 if edge.gain is None else edge.gain, at(edge.start))

    def at(point):
        arriving = [carried(edge) for edge in graph.edges if edge.end == point]
        return sum(arriving) if arriving else np.array([x])

    delays = sorted((e for e in graph.edges if e.state is not None), key=lambda e: e.state)
    return np.concatenate([at(graph.sink), *(at(edge.start) for edge in delays)])


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("order", [0, 1, 2, 3, 5])
def test_the_arrows_compute_what_the_loop_does(form, order):
    rng = np.random.default_rng(order)
    original = realize(random_system(rng, order), form)
    for loop in original, original.transpose():
        loop.state = rng.normal(size=loop.cost.delays)
        drawn = follow(graph_of(loop._structure), loop.state, 0.7)
        assert_close(drawn, [loop.step(0.7), *loop.state], 1e-13)


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("order", [0, 3])
def test_long_labels_touch_nothing(form, order):
    system = dtf(-1.2345678e-5 * np.arange(1, order + 2), np.poly(-np.arange(1, order + 1) / 7.1))
    figure = realize(system, form).diagram().figure
    ax = figure.axes[0]
    labels = [text.get_window_extent() for text in ax.texts if text.get_text() not in ("z⁻¹", "")]
    for box in labels:
        assert Bbox.union([figure.bbox, box]).bounds == figure.bbox.bounds
        for line in ax.lines:
            path = line.get_transform().transform_path(line.get_path())
            assert not path.intersects_bbox(box, filled=False)
    assert not any(one.overlaps(other) for one, other in itertools.combinations(labels, 2))


def test_labels_are_the_stored_coefficients():
    words = {text.get_text() for text in realize(SECOND, "direct").diagram().figure.axes[0].texts}
    assert {"b₁ = 2", "b₂ = −0.25", "−a₁ = 0.9", "−a₂ = −0.5", "v₂", "w₂"} <= words
    single = realize(SECOND, "direct", arithmetic="float32").diagram().figure.axes[0].texts
    assert "−a₁ = 0.89999998" in {text.get_text() for text in single}


def test_the_picture_ignores_a_dark_style(tmp_path):
    plain = realize(SECOND, "canonical").diagram()._repr_png_()
    with mpl.rc_context({"savefig.transparent": True, "text.color": "white", "font.size": 30}):
        diagram = realize(SECOND, "canonical").diagram()
        assert diagram._repr_png_() == plain
        diagram.save(tmp_path / "diagram.png")
    assert Image.open(tmp_path / "diagram.png").getpixel((0, 0)) == (255, 255, 255, 255)


def test_a_huge_diagram_is_refused():
    with pytest.raises(ValueError, match="lower order"):
        realize(dtf([1] * 50, [1]), "canonical").diagram()


def test_a_diagram_that_is_only_shown_keeps_no_figure():
    def figures():
        gc.collect()
        return sum(type(thing).__name__ == "Figure" for thing in gc.get_objects())

    before, diagram = figures(), realize(dtf([1, 2], [1, 0.5]), "direct").diagram()
    diagram._repr_png_()
    assert figures() <= before

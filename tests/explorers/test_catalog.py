"""Every explorer through the ends and options of every control."""

import io
import itertools
import re

import ipywidgets as widgets
import numpy as np
import pytest
from matplotlib.text import Text
from PIL import Image

from course.explorers import CATALOG
from course.explorers.engine.controls import offered

MAX_CORNERS = 60


def extremes(control):
    if isinstance(control, widgets.Dropdown):
        return offered(control)
    if isinstance(control, widgets.Checkbox):
        return [False, True]
    if isinstance(control, widgets.SelectionSlider):
        return [offered(control)[0], offered(control)[-1]]
    return [control.min, control.max]


def assert_sound(explorer):
    assert explorer.readout or explorer.message
    assert not re.search(r"\bnanj?\b", str(explorer.readout))
    for legend in explorer.figure.legends:
        assert all(text.get_fontsize() >= 8 for text in legend.get_texts())


@pytest.fixture(params=CATALOG)
def explorer(request):
    made = CATALOG[request.param]()
    yield made
    made.close()


def test_controls(explorer):
    first, description = explorer.frame, explorer.description
    assert not explorer.message
    assert len(description.split()) >= 12
    values = {name: extremes(control) for name, control in explorer.controls.items()}
    for name, control in explorer.controls.items():
        frames = {first}
        for value in values[name]:
            control.value = value
            assert_sound(explorer)
            frames.add(explorer.frame)
        assert len(frames) > 1, f"{name} changes nothing"
        explorer.reset()
        assert explorer.frame == first
    corners = list(itertools.product(*values.values()))
    for k in np.random.default_rng(0).permutation(len(corners))[:MAX_CORNERS]:
        explorer.set(**dict(zip(values, corners[k], strict=True)))
        assert_sound(explorer)
    explorer.reset()
    assert explorer.frame == first
    assert_matches_a_full_redraw(explorer)
    assert_labels_fit(explorer)


def assert_matches_a_full_redraw(explorer):
    buffer = io.BytesIO()
    explorer.figure.savefig(buffer, format="png", dpi=explorer.figure.dpi)
    full, shown = (
        np.asarray(Image.open(file).convert("L"), float)
        for file in (buffer, io.BytesIO(explorer.frame))
    )
    # JPEG, and the order in which overlapping marks are drawn, account for the rest.
    assert np.mean(np.abs(full - shown) > 60) < 0.004


def assert_labels_fit(explorer):
    figure = explorer.figure
    boxes = [ax.get_tightbbox(bbox_extra_artists=[]) for ax in figure.axes if ax.axison]
    boxes += [legend.get_window_extent() for legend in figure.legends if legend.findobj(Text)[1:]]
    for box in boxes:
        assert figure.bbox.padded(1).contains(box.x0, box.y0), "a label is clipped"
        assert figure.bbox.padded(1).contains(box.x1, box.y1), "a label is clipped"
    for one, other in itertools.combinations(boxes, 2):
        assert not one.padded(-1).overlaps(other.padded(-1)), "two panels' labels collide"

import gc
import io
import re
import wave
import weakref
from pathlib import Path

import ipywidgets
import nbformat
import numpy as np
import pytest
from nbclient import NotebookClient
from PIL import Image

from course import NoResultError, explorers
from course.explorers import Explorer, Panel, log_slider, slider


def make(draw):
    return Explorer(draw, [Panel("x", "y", (0, 1), (-1, 1))], {"k": slider("k", 0, 2, 0.5)})


def level(plot, k):
    plot.dots([0.5], [k], label="level")
    return {"k <b>": k}


def test_two_copies_share_nothing():
    one, other = make(level), make(level)
    first = other.frame
    one.set(k=0.9)
    assert other.frame == first != one.frame
    assert other.controls["k"].value == 0.5


def test_a_frame_is_a_sharp_jpeg_and_the_axes_stay_put():
    explorer = make(level)
    ax = explorer.figure.axes[0]
    before = ax.get_position().bounds, ax.get_ylim()
    explorer.set(k=2)
    image = Image.open(io.BytesIO(explorer.frame))
    assert (image.format, image.width) == ("JPEG", 1260)
    assert (ax.get_position().bounds, ax.get_ylim()) == before


@pytest.mark.parametrize(("value", "marker"), [(5, "^"), (np.inf, "^"), (-1e300, "v")])
def test_a_sample_off_the_scale_is_marked_at_the_edge(value, marker):
    explorer = make(lambda plot, k: plot.dots([k], [value]))
    [arrow] = [line for line in explorer.figure.axes[0].lines if line.get_marker() == marker]
    assert abs(arrow.get_ydata()[0]) == 1


def test_no_result_becomes_a_sentence_and_clears_the_old_picture():
    def draw(plot, k):
        if k > 1:
            raise NoResultError("k is too large.")
        return level(plot, k)

    explorer = make(draw)
    first = explorer.frame
    explorer.set(k=1.5)
    assert explorer.message == "k is too large."
    assert "k is too large." in explorer._view.readout.value
    assert not explorer.figure.axes[0].lines
    explorer._view.reset.click()
    assert (explorer.message, explorer.frame) == ("", first)
    assert "k &lt;b&gt;" in explorer._view.readout.value


@pytest.mark.parametrize("fault", [ValueError, ZeroDivisionError])
def test_a_programming_error_is_raised_and_shown(fault):
    def draw(plot, k):
        if k > 1:
            raise fault("a bug")

    explorer = make(draw)
    with pytest.raises(fault):
        explorer.controls["k"].value = 1.5
    assert f"{fault.__name__}: a bug" in explorer._view.readout.value
    with pytest.raises(fault):
        explorer.set(k=2)


def test_set_draws_once_and_refuses_what_a_control_cannot_hold():
    calls = []
    controls = {"a": slider("a", 0, 9, 1, 1), "b": log_slider("b", 0.1, 10, 1)}
    explorer = Explorer(
        lambda plot, **v: calls.append(v), [Panel("", "", (0, 1), (0, 1))], controls
    )
    explorer.set(a=2, b=1.234)
    assert calls[1:] == [{"a": 2, "b": 1.234}]
    with pytest.raises(ValueError, match="b must be between 0.1 and 10"):
        explorer.set(a=3, b=11)
    with pytest.raises(ValueError, match="No control 'c'"):
        explorer.set(c=1)
    assert controls["a"].value == 2


@pytest.mark.parametrize(
    ("sent", "meant"), [(0.1 * 3, 0.3), (1 + 2e-16, 1), (2e-16, 0), (0.123456, 0.123456)]
)
def test_draw_gets_a_slider_value_without_rounding_noise(sent, meant):
    explorer = make(level)
    explorer.controls["k"].value = sent
    assert explorer.readout["k <b>"] == meant


def test_artists_do_not_pile_up():
    explorer = make(lambda plot, k: plot.line([0, 1], [0, k], alpha=k / 2))
    for k in np.linspace(0, 2, 30):
        explorer.set(k=k)
    assert len(explorer.figure.axes[0].lines) == 1


def test_a_dropped_explorer_frees_its_figure_and_widgets():
    gc.collect()
    registry = ipywidgets.widgets.widget._instances
    before, figure = set(registry), weakref.ref(make(level).figure)
    gc.collect()
    gc.collect()
    assert figure() is None
    assert set(registry) <= before


def test_rerunning_a_cell_leaks_nothing():
    count = (
        "import gc, ipywidgets, matplotlib.figure as m; gc.collect()\n"
        "print(sum(type(o) is m.Figure for o in gc.get_objects()),"
        " len(ipywidgets.widgets.widget._instances))"
    )
    show = "from course import explorers\nexplorers.folding()"
    sources = [show, count, show, show, show, count]
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(s) for s in sources])
    NotebookClient(notebook, kernel_name="python3").execute()
    assert notebook.cells[1].outputs[0].text.startswith("1 ")
    assert notebook.cells[5].outputs[0].text == notebook.cells[1].outputs[0].text


def test_the_sweep_sounds_as_it_is_drawn():
    explorer = explorers.sweep()
    explorer._view.listen.click()
    with wave.open(io.BytesIO(explorer._view.audio.value)) as file:
        rate, sound = file.getframerate(), np.frombuffer(file.readframes(10**6), "<i2")
    for instant, pitch in (1, 1000), (2.5, 500), (3.7, 700):
        piece = sound[int((instant - 0.02) * rate) :][: rate // 25]
        assert np.argmax(np.abs(np.fft.rfft(piece, rate))) == pytest.approx(pitch, abs=15)


def test_the_example_in_the_manual_runs():
    manual = (Path(__file__).parents[2] / "docs" / "explorers.md").read_text(encoding="utf-8")
    names = {}
    exec(re.search(r"```python\n(.*?)```", manual, re.DOTALL)[1], names)
    explorer = names["lag"]()
    explorer.set(T=0.5, method="forward_euler")
    assert explorer.readout["pole"] == pytest.approx(0.5)


def test_a_readout_that_cannot_be_written_is_reported():
    def draw(plot, k):
        return {"k": None if k == 2 else k}

    explorer = Explorer(draw, [Panel("x", "y", (0, 1), (0, 1))], {"k": slider("k", 0, 3, 1, 1)})
    with pytest.raises(TypeError):
        explorer.set(k=2)
    assert "code failed" in explorer.message

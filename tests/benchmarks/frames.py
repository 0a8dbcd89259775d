"""A slider frame against `interact` on the same figure. Runs inside a real kernel."""

import itertools
import math
import statistics

import ipywidgets as widgets
import matplotlib as mpl
from IPython.display import display

from course.display.styles import RC
from course.explorers import CATALOG, Panel
from course.explorers.engine import canvas, explorer
from course.explorers.engine.controls import offered
from tests.benchmarks.timing import report, side_by_side


def made_with_its_layout(name):
    layout, original = [], explorer.Canvas
    explorer.Canvas = lambda *arguments: layout.extend(arguments) or original(*arguments)
    try:
        return CATALOG[name](), layout
    finally:
        explorer.Canvas = original


def positions(control):
    """Return settings spread over the slider's whole range."""
    if isinstance(control, widgets.SelectionSlider | widgets.Dropdown):
        values = offered(control)
    else:
        count = round((control.max - control.min) / control.step)
        values = [control.min + k * control.step for k in range(count + 1)]
    return values[:: max(1, len(values) // 9)]


def lay_out_automatically(figure, columns):
    """Leave the margins to matplotlib, as `plt.subplots(layout="constrained")` does."""
    stacks = [[column] if isinstance(column, Panel) else column for column in columns]
    rows = math.lcm(*map(len, stacks))
    figure.set_layout_engine("constrained")
    grid = figure.add_gridspec(rows, len(stacks), width_ratios=[stack[0].width for stack in stacks])
    axes = iter(figure.axes)
    for column, stack in enumerate(stacks):
        for top in range(0, rows, rows // len(stack)):
            next(axes).set_subplotspec(grid[top : top + rows // len(stack), column])


def pair(name):
    """Return an explorer, its first slider, its settings, and a maker of `interact` for it."""
    ours, layout = made_with_its_layout(name)
    # The first slider, or the first list where there is none.
    key, slider = min(ours.controls.items(), key=lambda kc: not hasattr(kc[1], "continuous_update"))
    values = positions(slider)

    def new_figure(index, automatic):
        """Build the same axes, data and legend afresh, and show them as `plt.show` would."""
        fresh = canvas.Canvas(*layout)
        ours._draw(*fresh.plots, **ours._values() | {key: values[index]})
        with mpl.rc_context(RC):
            marks = (mark for plot in fresh.plots for _, mark in plot._drawn)
            named = {m.get_label(): m for m in marks if m.get_label()[:1] not in ("", "_")}
            if automatic:
                lay_out_automatically(fresh.figure, layout[0])
            place = "outside upper center" if automatic else "upper center"
            fresh.figure.legend(named.values(), named, loc=place, ncols=5)
            display(fresh.figure)

    def interact(automatic):
        steps = widgets.IntSlider(0, max=len(values) - 1)
        return widgets.interactive(new_figure, index=steps, automatic=widgets.fixed(automatic))

    return ours, slider, values, interact


def show_all(name):
    """Show the four contestants of the browser's benchmark, each marked with a class."""
    ours, slider, values, interact = pair(name)
    frames, start = [], slider.value
    for value in values:
        slider.value = value
        frames.append(ours._view.image.value)
    slider.value = start
    index, image = (
        widgets.IntSlider(0, max=len(frames) - 1),
        widgets.Image(value=frames[0], format="url"),
    )
    index.observe(lambda change: setattr(image, "value", frames[change.new]), "value")
    boxes = {"ours": ours._view.box, "fixed": interact(False), "automatic": interact(True)}
    boxes["prepared"] = widgets.VBox([index, image])
    for label, box in boxes.items():
        box.add_class(f"{label}-box")
        (slider if label == "ours" else box.children[0]).add_class(f"{label}-moved")
    display(ours, *list(boxes.values())[1:])


def compare(name):
    _keep_alive, slider, values, interact = pair(name)
    theirs = interact(False)
    our_turns, their_turns = (itertools.cycle(range(len(values))) for _ in range(2))
    return side_by_side(
        lambda: setattr(slider, "value", values[next(our_turns)]),
        lambda: setattr(theirs.children[0], "value", next(their_turns)),
        rounds=len(values),
    )


def main():
    ratios = []
    for name in CATALOG:
        ours, theirs = compare(name)
        ratios.append(ours / theirs)
        report(f"frame of {name} / interact", ours, theirs, 0.20)
    print(f"frames: median ratio {statistics.median(ratios):.3f}, slowest {max(ratios):.3f}")

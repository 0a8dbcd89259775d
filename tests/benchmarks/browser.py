"""From a key press on a slider to the new picture in Chromium, against `interact`."""

import statistics
import tempfile
from pathlib import Path

import nbformat

from course.explorers import CATALOG
from tests.browser.lab import command, open_lab, open_notebook
from tests.teaching.submissions import ROOT

ROUNDS = 6
SIDES = ("ours", "fixed", "automatic", "prepared")

# The clock stops when the browser reports the new picture as presented (Element Timing).
_MOVE = """async ([control, picture, forward]) => {
    const mark = () => document.querySelector(picture)?.setAttribute('elementtiming', picture)
    const marker = new MutationObserver(mark)
    marker.observe(document.body, {subtree: true, childList: true})
    mark()
    const presented = new Promise(resolve => new PerformanceObserver((list, observer) => {
        const entry = list.getEntries().find(entry => entry.identifier === picture)
        if (entry) { observer.disconnect(); resolve(entry.renderTime) }
    }).observe({type: 'element'}))
    const handle = document.querySelector(`${control} .noUi-handle`)
    const start = performance.now()
    if (handle) {
        const lowest = handle.ariaValueNow === handle.ariaValueMin
        const highest = handle.ariaValueNow === handle.ariaValueMax
        const key = (forward || lowest) && !highest ? 'ArrowRight' : 'ArrowLeft'
        handle.dispatchEvent(new KeyboardEvent('keydown', {key}))
    } else {
        const list = document.querySelector(`${control} select`)
        list.selectedIndex = (list.selectedIndex + 1) % list.length
        list.dispatchEvent(new Event('change', {bubbles: true}))
    }
    const late = new Promise((_, reject) => setTimeout(reject, 10000, new Error('No new picture')))
    const end = await Promise.race([presented, late])
    marker.disconnect()
    return (end - start) / 1000
}"""


def _timed(page, name):
    source = f"from tests.benchmarks.frames import show_all\nshow_all({name!r})"
    page.evaluate(
        """source => {
            const notebook = jupyterapp.shell.currentWidget.content
            notebook.activeCellIndex = 1
            notebook.activeCell.model.sharedModel.setSource(source)
        }""",
        source,
    )
    command(page, "notebook:run-cell")
    times = {side: [] for side in SIDES}
    for k in range(ROUNDS + 1):
        for side in SIDES:
            picture = f".{side}-box img"
            page.locator(picture).evaluate("e => e.scrollIntoView({block: 'center'})")
            page.wait_for_timeout(200 + 7 * k)  # until idle, and at no fixed phase of the screen
            times[side].append(page.evaluate(_MOVE, [f".{side}-moved", picture, k % 2 == 0]))
    return {side: statistics.median(seconds[1:]) for side, seconds in times.items()}


def pictures(names=CATALOG):
    cells = [f"import sys\nsys.path.insert(0, {str(ROOT)!r})\n%matplotlib inline", ""]
    notebook = nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, cells)))
    notebook.metadata.kernelspec = {"name": "python3", "display_name": "Python 3"}
    times = []
    with tempfile.TemporaryDirectory() as folder:
        (Path(folder) / "work").mkdir()
        nbformat.write(notebook, Path(folder) / "work" / "pair.ipynb")
        with open_lab(Path(folder)) as page:
            open_notebook(page, "pair.ipynb")
            command(page, "notebook:run-all-cells")
            for name in names:
                times.append(_timed(page, name))
                print(f"{name:24}", *(f"{k} {1e3 * t:4.0f} ms " for k, t in times[-1].items()))
    for side, baseline in [("ours", "automatic"), ("ours", "fixed"), ("prepared", "fixed")]:
        ratios = [each[side] / each[baseline] for each in times]
        print(
            f"{side} / interact with {baseline} margins: median {statistics.median(ratios):.3f}, "
            f"slowest {max(ratios):.3f}, {sum(ratio > 0.2 for ratio in ratios)} past the target 0.2"
        )

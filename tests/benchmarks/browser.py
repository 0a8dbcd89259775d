"""From a key press on a slider to the new picture in Chromium, against `interact`."""

import statistics
import tempfile
from pathlib import Path

import nbformat

from course.explorers import CATALOG
from tests.benchmarks.timing import report
from tests.browser.lab import command, open_lab, open_notebook
from tests.teaching.submissions import ROOT

ROUNDS = 8

# The clock stops when the new picture is decoded and the browser begins the frame that shows it.
_MOVE = """async ([control, picture, forward]) => {
    const find = () => document.querySelector(picture)
    const before = find().src
    const changed = new Promise(resolve => {
        const observer = new MutationObserver(() => {
            if (find() && find().src !== before) { observer.disconnect(); resolve() }
        })
        observer.observe(document.body, {subtree: true, childList: true, attributeFilter: ['src']})
    })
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
    await Promise.race([changed, late])
    await find().decode()
    await new Promise(requestAnimationFrame)
    return (performance.now() - start) / 1000
}"""


def _timed(page, name):
    source = f"from tests.benchmarks.frames import show_pair\nshow_pair({name!r})"
    page.evaluate(
        """source => {
            const notebook = jupyterapp.shell.currentWidget.content
            notebook.activeCellIndex = 1
            notebook.activeCell.model.sharedModel.setSource(source)
        }""",
        source,
    )
    command(page, "notebook:run-cell")
    sides = [(".ours-moved", ".course-explorer img.widget-image"), (".theirs-moved", ".theirs img")]
    for _, picture in sides:
        page.wait_for_selector(picture)
    times = []
    for k in range(ROUNDS + 1):
        for side in sides:
            page.locator(side[1]).evaluate("e => e.scrollIntoView({block: 'center'})")
            page.wait_for_timeout(250 + 7 * k)  # until idle, and at no fixed phase of the screen
            times.append(page.evaluate(_MOVE, [*side, k % 4 < 2]))
    return statistics.median(times[2::2]), statistics.median(times[3::2])


def pictures(names=CATALOG):
    cells = [f"import sys\nsys.path.insert(0, {str(ROOT)!r})\n%matplotlib inline", ""]
    notebook = nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, cells)))
    notebook.metadata.kernelspec = {"name": "python3", "display_name": "Python 3"}
    ratios = []
    with tempfile.TemporaryDirectory() as folder:
        (Path(folder) / "work").mkdir()
        nbformat.write(notebook, Path(folder) / "work" / "pair.ipynb")
        with open_lab(Path(folder)) as page:
            open_notebook(page, "pair.ipynb")
            command(page, "notebook:run-all-cells")
            for name in names:
                ours, theirs = _timed(page, name)
                ratios.append(ours / theirs)
                report(f"slider to picture, {name} / interact", ours, theirs, 0.20)
    print(f"pictures: median ratio {statistics.median(ratios):.3f}, slowest {max(ratios):.3f}")

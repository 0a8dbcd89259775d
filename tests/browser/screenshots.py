"""Photograph lessons in JupyterLab.

python -m tests.browser.screenshots OUT 01_aliasing.ipynb ...
"""

import argparse
import tempfile
from pathlib import Path

from tests.browser.lab import FAULTS, command, open_lab, open_notebook


def photograph(page, name, out, run):
    notebook = open_notebook(page, name)
    if run:
        command(page, "notebook:run-all-cells")
    page.wait_for_timeout(3000)
    notebook.evaluate("e => e.querySelectorAll('details').forEach(d => d.open = true)")
    faults = notebook.locator(FAULTS).all_inner_texts()
    too_wide = notebook.locator(".jp-RenderedHTMLCommon, .course-explorer").evaluate_all(
        "all => all.filter(e => e.scrollWidth > e.clientWidth + 2).map(e => e.innerText)"
    )
    print(
        name,
        "| errors:",
        faults or "none",
        "| too wide:",
        [text[:50] for text in too_wide] or "none",
    )
    scroller = notebook.locator(".jp-WindowedPanel-outer")
    total, visible = scroller.evaluate(
        "e => [e.querySelector('.jp-Notebook-cell:last-child').offsetTop + 300, e.clientHeight]"
    )
    for k, top in enumerate(range(0, total, visible - 60)):
        scroller.evaluate("(e, top) => e.scrollTop = top", top)
        page.wait_for_timeout(500)
        notebook.screenshot(path=out / f"{Path(name).stem}_{k}.png")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("out", type=Path)
    parser.add_argument("notebooks", nargs="+")
    parser.add_argument("--stored", action="store_true", help="do not run the cells")
    parser.add_argument("--dark", action="store_true")
    options = parser.parse_args()
    theme = "JupyterLab Dark" if options.dark else "JupyterLab Light"
    with tempfile.TemporaryDirectory() as home, open_lab(Path(home), 1500, theme) as page:
        for name in options.notebooks:
            photograph(page, name, options.out, not options.stored)

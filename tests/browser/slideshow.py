"""Step through a lesson in JupyterLab's slideshow, and measure each slide."""

from tests.browser.lab import command, open_notebook

# The first and last pixel of the visible cells, and whatever scrolls sideways within them.
_MEASURE = """async index => {
    const notebook = jupyterapp.shell.currentWidget.content
    const frame = () => new Promise(requestAnimationFrame)
    const shown = () => notebook.widgets.filter(cell => cell.node.matches('.jp-deck-mod-visible'))
    notebook.activeCellIndex = index
    while (!shown().includes(notebook.widgets[index])) await frame()
    const nodes = shown().map(cell => cell.node)
    const all = selector => nodes.flatMap(node => [...node.querySelectorAll(selector)])
    all('details').forEach(details => details.open = true)
    await Promise.all(all('img').map(image => image.decode().catch(() => {})))
    await frame()
    await frame()
    const boxes = nodes.map(node => node.getBoundingClientRect())
    const wide = all('.jp-RenderedHTMLCommon, .jp-OutputArea-output, .cm-scroller, mjx-container')
        .filter(e => e.clientWidth && e.scrollWidth > e.clientWidth + 2)
    return {
        top: boxes[0].top,
        bottom: boxes.at(-1).bottom,
        heights: boxes.map(box => box.height),
        wide: wide.map(e => e.innerText.slice(0, 60)),
        font: getComputedStyle(nodes[0]).getPropertyValue('--jp-content-font-size1'),
    }
}"""


def present(page, name):
    """Run a lesson and start its slideshow, as a lecturer would."""
    notebook = open_notebook(page, name)
    command(page, "notebook:run-all-cells")
    page.evaluate("jupyterapp.shell.currentWidget.content.activeCellIndex = 0")
    command(page, "deck:start")
    page.wait_for_selector(".jp-Deck .jp-deck-mod-visible")
    page.wait_for_timeout(1500)
    return notebook


def measure(page, last_cell):
    return page.evaluate(_MEASURE, last_cell)


def finish(page):
    command(page, "deck:stop")
    page.evaluate(
        """async () => {
            const panel = jupyterapp.shell.currentWidget
            await panel.sessionContext.shutdown()
            panel.context.model.dirty = false
            panel.dispose()
        }"""
    )

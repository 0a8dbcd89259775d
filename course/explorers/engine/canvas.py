"""One kept figure. Axes and legend are rendered once; a frame pastes them and draws the data."""

import io
from collections.abc import Sequence
from typing import Any

import matplotlib as mpl
from matplotlib.artist import Artist
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.legend import Legend
from matplotlib.transforms import Bbox
from PIL import Image

from course.display.styles import RC
from course.explorers.engine.panel import Panel
from course.explorers.engine.plot import Plot

WIDTH = 8.4  # inches; at 100 pixels each it fits beside the file browser on a 1280-pixel screen
DPI = 150  # half as many pixels again, for projectors and dense screens
_LEGEND = 0.42  # inches above the panels: room for two rows, so that they never move
_KEPT_LEGENDS = 24

Columns = Sequence[Panel | Sequence[Panel]]


class Canvas:
    """The figure of an explorer, and the pictures of it."""

    def __init__(self, columns: Columns, height: float) -> None:
        stacks = [[column] if isinstance(column, Panel) else list(column) for column in columns]
        if not stacks or not all(stacks):
            raise ValueError("An explorer needs at least one Panel, and one in every column.")
        with mpl.rc_context(RC):
            self.figure = Figure((WIDTH, height), DPI)
            self._agg = FigureCanvasAgg(self.figure)
            self.plots = self._lay_out(stacks, height)
        width, top = self._agg.get_width_height()
        self._strip = Bbox.from_extents(0, top - _LEGEND * DPI, width, top)
        self._background: Any = None
        self._limits: list[Any] = []
        self._legend: Legend | None = None
        self._legends: dict[tuple[str, ...], tuple[Legend, Any]] = {}

    def begin(self) -> None:
        for plot in self.plots:
            plot._begin()

    def render(self, *, keep_legend: bool = False) -> None:
        """Paint what has been drawn since `begin`."""
        artists = [artist for plot in self.plots for artist in plot._finish()]
        limits = [plot._limits for plot in self.plots]
        if limits != self._limits:
            self._render_background()
            self._limits = limits
        self._agg.restore_region(self._background)
        if keep_legend and self._legend:
            self.figure.draw_artist(self._legend)
        else:
            self._paste_legend()
        renderer = self._agg.get_renderer()
        for artist in artists:
            artist.draw(renderer)

    def jpeg(self) -> bytes:
        """Encode the picture quickly. Without subsampling, thin coloured lines stay sharp."""
        return _encoded(self._image(), format="JPEG", quality=90, subsampling=0)

    def png(self) -> bytes:
        """Encode the picture compactly, for storing in a notebook."""
        image = self._image().convert("RGB").quantize(128, Image.Quantize.MAXCOVERAGE)
        return _encoded(image, format="PNG")

    def _image(self) -> Image.Image:
        size, pixels = self._agg.get_width_height(), self._agg.buffer_rgba()
        return Image.frombuffer("RGBX", size, pixels, "raw", "RGBX", 0, 1)

    def _lay_out(self, stacks: list[list[Panel]], height: float) -> list[Plot]:
        """Place the axes by fixed margins: automatic layout costs more than a whole frame."""
        left, below, title, right = 0.76, 0.5, 0.24, 0.24
        unit = (WIDTH - right - left * len(stacks)) / sum(stack[0].width for stack in stacks)
        plots, x = [], 0.0
        for stack in stacks:
            width, y = unit * stack[0].width, height - _LEGEND
            gaps = [(title if p.title else 0.08, below if p.xlabel else 0.3) for p in stack]
            if any(column[0].title for column in stacks):
                gaps[0] = (title, gaps[0][1])
            tall = (y - sum(map(sum, gaps))) / len(stack)
            for panel, (above, under) in zip(stack, gaps, strict=True):
                y -= above + tall
                box = ((x + left) / WIDTH, y / height, width / WIDTH, tall / height)
                ax = self.figure.add_axes(box)
                panel._apply(ax)
                plots.append(Plot(ax, panel))
                y -= under
            x += left + width
        return plots

    def _render_background(self) -> None:
        for plot in self.plots:
            plot._ax.set(xlim=plot._limits[0], ylim=plot._limits[1])
        self._show_legend(None)
        with mpl.rc_context(RC):
            self._agg.draw()
        self._background = self._agg.copy_from_bbox(self.figure.bbox)

    def _paste_legend(self) -> None:
        entries: dict[str, Artist] = {}
        looks = []
        for plot in self.plots:
            for look, artist in plot._drawn:
                label = str(artist.get_label())
                if label and not label.startswith("_") and label not in entries:
                    entries[label] = artist
                    looks.append(look)
        key = tuple(looks)
        if key not in self._legends:
            if len(self._legends) >= _KEPT_LEGENDS:
                del self._legends[next(iter(self._legends))]
            legend = self._fitted_legend(entries)
            self.figure.draw_artist(legend)
            self._legends[key] = legend, self._agg.copy_from_bbox(self._strip)
        legend, pixels = self._legends[key]
        self._agg.restore_region(pixels)
        self._show_legend(legend)

    def _fitted_legend(self, entries: dict[str, Artist]) -> Legend:
        """Use one row if it fits, else two, else smaller type."""
        for rows, size in (1, 10), (2, 10), (2, 8), (3, 6.5):
            with mpl.rc_context(RC):
                legend = Legend(
                    self.figure,
                    list(entries.values()),
                    list(entries),
                    ncols=max(1, -(-len(entries) // rows)),
                    fontsize=size,
                    loc="center",
                    bbox_to_anchor=self._strip.transformed(self.figure.transFigure.inverted()),
                    bbox_transform=self.figure.transFigure,
                    borderpad=0,
                    labelspacing=0.2,
                    columnspacing=1.4,
                    handlelength=2.4,
                )
            for handle in filter(None, legend.legend_handles):
                handle.set_animated(False)
            if legend.get_window_extent(self._agg.get_renderer()).width < self._strip.width - 20:
                break
        return legend

    def _show_legend(self, legend: Legend | None) -> None:
        """Attach the legend, so that `figure.savefig` gives the picture that is on the screen."""
        self._legend = legend or self._legend
        self.figure.legends = [legend] if legend else []


def _encoded(image: Image.Image, **options: Any) -> bytes:
    buffer = io.BytesIO()
    image.save(buffer, **options)
    return buffer.getvalue()

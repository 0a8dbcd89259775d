"""The fixed part of a plot: its labels, limits and scales."""

from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass
from typing import Any

from matplotlib.axes import Axes

from course.display import planes

Limits = tuple[float, float]


@dataclass(frozen=True)
class Panel:
    """One pair of axes in an explorer.

    Parameters
    ----------
    xlabel, ylabel
        With units.
    xlim, ylim
        They stay put while the controls move.
    width
        Relative to the other columns.
    backdrop
        Called once with the matplotlib axes, to draw whatever no control changes.
    """

    xlabel: str
    ylabel: str
    xlim: Limits
    ylim: Limits
    _: KW_ONLY
    title: str = ""
    xlog: bool = False
    ylog: bool = False
    width: float = 1
    backdrop: Callable[[Axes], Any] | None = None

    @classmethod
    def z_plane(
        cls, xlim: Limits = (-1.5, 1.5), ylim: Limits = (-1.5, 1.5), **options: Any
    ) -> "Panel":
        """Make a panel that shows the unit circle."""
        options = {"title": "z-plane", "backdrop": lambda ax: planes.z_plane(ax=ax), **options}
        return cls("Re z", "Im z", xlim, ylim, **options)

    @classmethod
    def s_plane(cls, xlim: Limits, ylim: Limits, **options: Any) -> "Panel":
        """Make a panel that shows the imaginary axis."""
        options = {"title": "s-plane", "backdrop": lambda ax: planes.s_plane(ax=ax), **options}
        return cls("Re s (1/s)", "Im s (rad/s)", xlim, ylim, **options)

    def _apply(self, ax: Axes) -> None:
        if self.xlog:
            ax.set_xscale("log")
        if self.ylog:
            ax.set_yscale("log")
        if self.backdrop:
            self.backdrop(ax)
        ax.set(xlabel=self.xlabel, ylabel=self.ylabel, xlim=self.xlim, ylim=self.ylim)
        if self.title:
            ax.set_title(self.title)

"""The slider engine. An author says what is drawn for given values; the engine makes it fast."""

from course.explorers.engine.controls import choice, log_slider, method_choice, slider, toggle
from course.explorers.engine.explorer import Explorer
from course.explorers.engine.panel import Panel
from course.explorers.engine.plot import Plot

__all__ = ["Explorer", "Panel", "Plot", "choice", "log_slider", "method_choice", "slider", "toggle"]

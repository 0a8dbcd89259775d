"""The style sheet. Colours are Okabe and Ito's, and a method also keeps one dash and one marker."""

from typing import Any

import matplotlib as mpl
from cycler import cycler

BLUE, ORANGE, GREEN, RED = "#0072B2", "#E69F00", "#009E73", "#D55E00"
PURPLE, SKY, BROWN, INDIGO = "#CC79A7", "#56B4E9", "#7A5C00", "#332288"
INK, GREY = "#222222", "#8A8A8A"

RC: dict[Any, Any] = {
    "axes.facecolor": "white",
    "axes.formatter.useoffset": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.prop_cycle": cycler(color=[BLUE, RED, GREEN, ORANGE, PURPLE, SKY, BROWN, INDIGO]),
    "axes.spines.right": False,
    "axes.spines.top": False,
    "axes.titlesize": "medium",
    "figure.autolayout": False,
    "figure.constrained_layout.use": False,
    "figure.dpi": 110,
    "figure.facecolor": "white",
    "figure.figsize": (7.5, 2.9),
    "font.size": 10,
    "grid.color": "#E8E8E8",
    "legend.frameon": False,
    "lines.linewidth": 1.8,
    "lines.markersize": 5,
}

# name: colour, dash, marker, legend entry
_STYLES: dict[str, tuple[str, Any, str, str]] = {
    "analog": (INK, "-", "o", "analog"),
    "input": (GREY, "-", "o", "input"),
    "guide": (GREY, ":", "o", ""),
    "first": (BLUE, "-", "o", ""),
    "second": (RED, "--", "s", ""),
    "third": (GREEN, "-.", "p", ""),
    "fourth": (ORANGE, (0, (1, 1)), "D", ""),
    "forward_euler": (RED, (0, (5, 2)), "d", "forward Euler"),
    "backward_euler": (GREEN, (0, (5, 1.5, 1, 1.5)), "h", "backward Euler"),
    "tustin": (BLUE, "-", "o", "Tustin"),
    "zoh": (ORANGE, (0, (8, 1.5)), "s", "ZOH"),
    "foh": (PURPLE, (0, (2.5, 1)), "D", "FOH"),
    "impulse": (SKY, (0, (1, 1)), "P", "impulse"),
    "impulse_corrected": (INDIGO, (0, (1, 2.2)), "*", "impulse, corrected"),
    "matched": (BROWN, (0, (4, 1, 1, 1, 1, 1)), "X", "matched"),
}


def use_style() -> None:
    """Give every later matplotlib figure the course's look."""
    mpl.rcParams.update(RC)


def style(name: str, *, samples: bool = False) -> dict[str, Any]:
    """Return the keywords for `plot` that draw a role or a method as the whole course does.

    Parameters
    ----------
    name
        A method in `METHODS`, or analog, input, guide, first, second, third or fourth.
    samples
        Draw markers without a line.

    Examples
    --------
    >>> style("tustin", samples=True)
    {'color': '#0072B2', 'linestyle': 'none', 'marker': 'o', 'label': 'Tustin'}
    """
    if name not in _STYLES:
        raise ValueError(f"Unknown style {name!r}. Choose one of: {', '.join(_STYLES)}.")
    color, dash, marker, label = _STYLES[name]
    look = {"linestyle": "none", "marker": marker} if samples else {"linestyle": dash}
    return {"color": color, **look, "label": label}

"""How the course looks: one style sheet, the complex planes, and plots of frequency responses."""

from course.display.bode import bode_plot
from course.display.nyquist import nyquist_plot
from course.display.planes import s_plane, z_plane
from course.display.styles import style, use_style

__all__ = ["bode_plot", "nyquist_plot", "s_plane", "style", "use_style", "z_plane"]

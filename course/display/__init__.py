"""How the course looks: one style sheet, and one drawing of each complex plane."""

from course.display.planes import s_plane, z_plane
from course.display.styles import style, use_style

__all__ = ["s_plane", "style", "use_style", "z_plane"]

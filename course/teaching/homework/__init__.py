"""What the hidden tests of a homework's source are written with. See docs/exercises.md."""

from course.teaching.homework import form
from course.teaching.homework.keys import Calculation, Design, Implementation

__all__ = ["Calculation", "Design", "Implementation", "form"]

"""What a homework notebook imports: personal numbers and instant checks."""

from course.homework.session import Homework

__all__ = ["Homework"]

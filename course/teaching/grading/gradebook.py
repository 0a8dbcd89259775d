"""Keep the output folder as an nbgrader course, so that formgrader opens it."""

import copy
import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from unittest import mock

import nbformat
from alembic.script import ScriptDirectory
from nbgrader.api import Gradebook
from nbgrader.dbutil import ALEMBIC_DIR
from nbgrader.preprocessors import SaveAutoGrades, SaveCells

from course.homework.sheet import Sheet
from course.teaching.grading.limits import GradingError
from course.teaching.grading.students import Student
from course.teaching.homework.source import role
from course.teaching.notebook_files import serialized, write_if_changed

_COURSE = "default_course"
_CONFIG = """from pathlib import Path

c = get_config()  # noqa: F821
c.CourseDirectory.root = str(Path(__file__).resolve().parent)
"""


@dataclass(frozen=True)
class Marks:
    """Points by exercise, a marker's changes included. `written` is None until it is marked."""

    points: dict[int, float]
    written: float | None
    comments: dict[str, str]

    @property
    def score(self) -> float:
        return sum(self.points.values())

    @property
    def total(self) -> float:
        return self.score + (self.written or 0)


class Book:
    """One homework in nbgrader's gradebook. Only the main process writes to it."""

    def __init__(self, out: Path, sheet: Sheet) -> None:
        self.out, self.sheet = out, sheet
        self.url = f"sqlite:///{out / 'gradebook.db'}"
        blank = nbformat.reads(json.dumps(sheet.blank), 4)
        graded = copy.deepcopy(blank)
        graded.cells = [cell for cell in graded.cells if role(cell) not in ("", "setup")]
        # nbgrader would ask a program on PATH, which an environment that is not activated lacks.
        with mock.patch("nbgrader.api.get_alembic_version", _schema_version):
            self.db = Gradebook(self.url, _COURSE)
        if others := [a.name for a in self.db.assignments if a.name != sheet.name]:
            raise GradingError(f"{out} holds the marks of {others[0]}. Choose another --out.")
        self.db.update_or_create_assignment(sheet.name)
        try:
            SaveCells().preprocess(graded, self._resources(""))
        except RuntimeError:
            raise GradingError(
                f"{out} was graded when {sheet.name} had other exercises. Choose another --out."
            ) from None
        if not (out / "nbgrader_config.py").exists():
            write_if_changed(out / "nbgrader_config.py", _CONFIG.encode())
        # Formgrader lists the assignments that have a source. The blank serves, and leaks nothing.
        write_if_changed(out / "source" / sheet.name / f"{sheet.stem}.ipynb", serialized(blank))

    def record(self, student: Student) -> None:
        """Enter the marks of an autograded notebook. A marker's own marks and comments stay."""
        name = "".join(c for c in student.name if c not in '<>&"')
        self.db.update_or_create_student(student.key, last_name=name, first_name="")
        with self.db.db.no_autoflush:  # else SQLAlchemy warns about nbgrader's order of steps
            self.db.update_or_create_submission(self.sheet.name, student.key)
        notebook = read_autograded(self.out, self.sheet, student)
        SaveAutoGrades().preprocess(notebook, self._resources(student.key))

    def marks(self, student: Student) -> Marks:
        self.db.db.expire_all()  # nbgrader's preprocessors write through their own connection
        found = self.db.find_submission_notebook(self.sheet.stem, self.sheet.name, student.key)
        grades = {grade.name: grade for grade in found.grades}
        written = grades["written"]
        is_marked = written.manual_score is not None or written.auto_score is not None
        return Marks(
            {number: grades[f"check_{number}"].score for number in self.sheet.exercises},
            written.score if is_marked else None,
            {c.name: c.manual_comment for c in found.comments if c.manual_comment},
        )

    def students(self) -> set[str]:
        return {s.student_id for s in self.db.assignment_submissions(self.sheet.name)}

    def close(self) -> None:
        self.db.close()

    def _resources(self, student: str) -> dict[str, Any]:
        names = {"notebook": self.sheet.stem, "assignment": self.sheet.name, "student": student}
        return {"nbgrader": {**names, "db_url": self.url}}


def _schema_version() -> str | None:
    return ScriptDirectory(ALEMBIC_DIR).get_current_head()


def autograded_path(out: Path, sheet: Sheet, student: Student) -> Path:
    return out / "autograded" / student.key / sheet.name / f"{sheet.stem}.ipynb"


def read_autograded(out: Path, sheet: Sheet, student: Student) -> Any:
    return nbformat.reader.reads(autograded_path(out, sheet, student).read_text(encoding="utf-8"))

"""A homework set as students get it: numbers, fingerprints and messages, and no solution."""

import functools
import hashlib
import json
import re
import unicodedata
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from course.homework.forms import Form

FORMAT = 1
KEYS = Path(__file__).parent / "keys"


@dataclass(frozen=True)
class Mistake:
    name: str
    message: str
    section: str
    as_handed_out: bool = False


@dataclass(frozen=True)
class Exercise:
    """One autograded exercise.

    A row of `table` is [numbers, right answer, one answer per mistake]. For a function the numbers
    are its arguments and the answers its results. Otherwise the answers are fingerprints, one per
    part, and each student has one row.
    """

    number: int
    title: str
    points: float
    section: str
    parts: dict[str, Form]
    given: list[str]
    mistakes: list[Mistake]
    table: list[list[Any]]
    function: str = ""
    forbidden: tuple[str, ...] = ()
    plot: bool = False
    requirements: str = ""

    @property
    def names(self) -> list[str]:
        """The variables that the student defines."""
        return [self.function] if self.function else list(self.parts)

    def salt(self, numbers: list[Any], part: str) -> str:
        return f"{self.number}|{json.dumps(numbers)}|{part}"


@dataclass(frozen=True)
class Sheet:
    name: str
    stem: str
    lesson: str
    source: str  # digest of the hidden tests that this was built from
    written_points: float
    exercises: dict[int, Exercise]
    blank: dict[str, Any]

    @property
    def points(self) -> float:
        return sum(exercise.points for exercise in self.exercises.values())

    def row(self, exercise: Exercise, student_id: str) -> list[Any]:
        """Return a student's row. The first is for practice, and belongs to no id."""
        if not student_id:
            return exercise.table[0]
        choice = stable_integer(f"{self.name}|{exercise.number}|{student_id}")
        return exercise.table[1 + choice % (len(exercise.table) - 1)]


def stable_integer(text: str) -> int:
    """Return a random-looking integer that no version of Python or NumPy changes."""
    return int.from_bytes(hashlib.sha256(text.encode(errors="replace")).digest()[:8], "big")


def standard_id(student_id: Any) -> str:
    """Ignore letter case, spaces and the way a keyboard composes accents."""
    if student_id is None or student_id is ...:
        return ""
    if isinstance(student_id, bool) or not isinstance(student_id, str | int):
        raise TypeError(f'student_id must be text, such as "s1234567", not {student_id!r}.')
    text = unicodedata.normalize("NFKC", str(student_id)).casefold()
    return "".join(c for c in text if c.isprintable() and not c.isspace())[:100]


def standard_name(name: str) -> str:
    """Return "hw08" for "8", "HW8" or "hw08_discretization.ipynb"."""
    found = re.match(r"(?:hw)?(\d{1,2})(?!\d)", str(name).strip(), re.IGNORECASE)
    if not found:
        raise ValueError(f'{name!r} is not the name of a homework set, such as "hw08".')
    return f"hw{int(found[1]):02}"


def load(name: str, near: Path | None = None) -> Sheet:
    """Load a set, from a repository around the folder `near` if that has it.

    On a JupyterHub the library is installed once, and later sets arrive with the notebooks.
    """
    around = (
        [root / "course" / "homework" / "keys" for root in list(near.parents)[:2]] if near else []
    )
    for folder in [*around, KEYS]:
        if (path := folder / f"{standard_name(name)}.json").is_file():
            return _read(path, path.stat().st_mtime_ns)
    known = ", ".join(sorted(key.stem for key in KEYS.glob("hw*.json"))) or "none"
    raise ValueError(f"This copy of the course has no homework {name!r}. It has: {known}.")


@functools.cache
def _read(path: Path, _version: int) -> Sheet:
    return from_json(path.read_text(encoding="utf-8"))


def from_json(text: str) -> Sheet:
    data = json.loads(text)
    if data.pop("format") > FORMAT:
        raise ValueError("This homework was made by a newer version of the course. Upgrade.")
    exercises = {}
    for fields in data.pop("exercises"):
        fields["mistakes"] = [Mistake(**mistake) for mistake in fields["mistakes"]]
        fields["forbidden"] = tuple(fields["forbidden"])
        fields["parts"] = {
            name: Form(form["kind"], form["digits"], tuple(form["choices"]))
            for name, form in fields["parts"].items()
        }
        exercises[fields["number"]] = Exercise(**fields)
    return Sheet(**data, exercises=exercises)

"""Read a homework's source notebook: its cells by role, and the keys in its hidden tests."""

import hashlib
import linecache
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from course.teaching.homework.keys import Key
from course.teaching.notebook_files import LessonError, read

HIDDEN_TESTS = re.compile(r"^.*BEGIN HIDDEN TESTS.*\n((?:.*\n)*?).*END HIDDEN TESTS.*\n?", re.M)
_HEADING = re.compile(r"^## (\d+)\. (.+) \((\d+) points?\)$", re.M)


@dataclass(frozen=True)
class Source:
    path: Path
    notebook: Any
    keys: dict[int, Key]
    digest: str

    @property
    def name(self) -> str:
        return self.path.name[:4]

    def cell(self, grade_id: str) -> Any:
        for cell in self.notebook.cells:
            if role(cell) == grade_id:
                return cell
        raise LessonError(f"{self.path.name} has no cell with the nbgrader id {grade_id!r}.")

    def points(self, grade_id: str) -> float:
        return self.cell(grade_id).metadata.nbgrader.points

    def title(self, number: int, grade_id: str) -> str:
        """Return an exercise's title, from a heading that states the points of its test."""
        prose = "\n".join(c.source for c in self.notebook.cells if c.cell_type == "markdown")
        points = self.points(grade_id)
        for found in _HEADING.finditer(prose):
            if (int(found[1]), int(found[3])) == (number, points):
                return found[2]
        raise LessonError(
            f'{self.path.name} has no heading "## {number}. Title ({points:g} points)".'
        )


def role(cell: Any) -> str:
    return cell.metadata.get("nbgrader", {}).get("grade_id", "")


def sources(folder: Path) -> list[Path]:
    return sorted(folder.glob("hw[0-9][0-9]_*.ipynb"))


def read_source(path: Path) -> Source:
    """Run the set-up cell and the hidden tests' definitions, and nothing else of the notebook."""
    notebook = read(path)
    scope: dict[str, Any] = {"homework": None}
    keys, digest = {}, hashlib.sha256()
    for cell in notebook.cells:
        for code in [cell.source] if role(cell) == "setup" else HIDDEN_TESTS.findall(cell.source):
            digest.update(code.encode())
            label = f"<{path.name}, {role(cell)}>"
            linecache.cache[label] = (len(code), None, code.splitlines(True), label)  # for inspect
            try:
                exec(compile(code, label, "exec"), scope)
            except Exception as error:
                raise LessonError(f"{label[1:-1]}: {type(error).__name__}: {error}") from error
        if role(cell).startswith("check_"):
            key = scope.pop("key", None)
            if not isinstance(key, Key) or role(cell) != f"check_{key.outline.number}":
                raise LessonError(f"{path.name}: {role(cell)} must define `key`, with its number.")
            keys[key.outline.number] = key
    if not keys or list(keys) != list(range(1, len(keys) + 1)):
        raise LessonError(f"{path.name} must have the cells check_1, check_2, ... in order.")
    return Source(path, notebook, keys, digest.hexdigest()[:16])

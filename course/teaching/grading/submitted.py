"""Read a submitted notebook, whatever saved it, and tell which homework it is."""

import json
import re
from dataclasses import dataclass, field
from typing import Any

from course.homework.sheet import Sheet, standard_id
from course.teaching.grading.limits import MAX_CELLS, RefusedError

_TYPED_ID = re.compile(r"""^\s*student_id\s*=\s*(?:"([^"\n]*)"|'([^'\n]*)'|(\d+)\b)""", re.M)
_SIGNATURES = {
    b"%PDF": "a PDF",
    b"PK": "a zip or Office file",
    b"<": "a web page",
    b"#": "a script",
}


@dataclass
class Cell:
    """`role` is the nbgrader id that the cell claims, if any."""

    is_code: bool
    source: str
    role: str = ""
    attachments: dict[str, Any] = field(default_factory=dict)


def read_cells(content: bytes, sheet: Sheet) -> list[Cell]:
    """Return a notebook's cells, or raise RefusedError."""
    data = _as_json(content)
    try:
        listed = data["cells"] if "cells" in data else data["worksheets"][0]["cells"]
        cells = [_cell(cell) for cell in listed]
    except (KeyError, IndexError, TypeError, AttributeError):
        raise RefusedError("unreadable", "The file is JSON, but not a notebook.") from None
    if len(cells) > MAX_CELLS:
        raise RefusedError("too large", f"It has {len(cells)} cells; the limit is {MAX_CELLS}.")
    _require_homework(cells, sheet)
    return cells


def handed_out(sheet: Sheet) -> set[str]:
    """Return the squeezed sources of the cells that hold nothing of a student's."""
    return {squeezed(_cell(cell).source) for cell in sheet.blank["cells"]} | {""}


def typed_id(cells: list[Cell]) -> str:
    """Return the id as it reads without running the notebook."""
    typed = ("".join(found) for found in _TYPED_ID.findall(_code(cells)))
    return next(filter(None, map(standard_id, typed)), "")


def binds(source: str, name: str) -> bool:
    """Tell whether code assigns or defines `name` at its top level."""
    return bool(re.search(rf"^(def {name}\b|(\w+, *)*{name}(, *\w+)* *=(?!=))", source, re.M))


def squeezed(text: str) -> str:
    return "".join(text.split())


def _as_json(content: bytes) -> Any:
    if not content.strip():
        raise RefusedError("unreadable", "The file is empty.")
    try:
        text = content.decode(json.detect_encoding(content))
    except UnicodeDecodeError:  # a legacy code page, which can only garble prose
        text = content.decode("cp1252", errors="replace")
    try:
        return json.loads(text.strip("\ufeff\x00\x1a \r\n"), strict=False)
    except (ValueError, RecursionError) as error:
        for start, kind in _SIGNATURES.items():
            if content.lstrip().startswith(start):
                raise RefusedError("unreadable", f"The file is {kind}, not a notebook.") from None
        reason = f"The file is cut short or damaged, and is not valid JSON: {error}."
        raise RefusedError("unreadable", reason) from None


def _cell(cell: dict[str, Any]) -> Cell:
    source = "".join(cell.get("source") or cell.get("input") or "")
    source = re.sub(r"\r\n?", "\n", source).encode(errors="replace").decode().replace("\0", "")
    metadata = _mapping(cell.get("metadata"))
    # Colab moves the cell's id into its metadata.
    claims = [
        _mapping(metadata.get("nbgrader")).get("grade_id"),
        cell.get("id"),
        metadata.get("id"),
    ]
    roles = (str(claim).replace("-", "_") for claim in claims)
    role = next((r for r in roles if re.fullmatch(r"(answer|check)_\d+|written", r)), "")
    return Cell(cell.get("cell_type") == "code", source, role, _mapping(cell.get("attachments")))


def _mapping(value: Any) -> dict[str, Any]:
    return value if isinstance(value, dict) else {}


def _code(cells: list[Cell]) -> str:
    return "\n".join(cell.source for cell in cells if cell.is_code)


def _require_homework(cells: list[Cell], sheet: Sheet) -> None:
    code, everything = _code(cells), "\n".join(cell.source for cell in cells)
    numbers = re.findall(r"""Homework\(\s*["']hw(\d\d)""", code)
    numbers = numbers or re.findall(r"^# Homework (\d\d?)\.", everything, re.M)
    named = [f"hw{int(number):02}" for number in numbers]
    if named and sheet.name not in named:
        raise RefusedError("wrong homework", f"The notebook is {named[0]}, not {sheet.name}.")
    answers = [name for exercise in sheet.exercises.values() for name in exercise.names]
    if not named and 2 * sum(binds(code, name) for name in answers) < len(answers):
        reason = f"The notebook has neither the title nor the answers of {sheet.name}."
        raise RefusedError("wrong homework", reason)

"""Write the marks as CSV: for people, for Canvas and for Moodle."""

import csv
import io
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from course.homework.sheet import Sheet
from course.teaching.grading.gradebook import Book, Marks
from course.teaching.grading.harmless import csv_text
from course.teaching.grading.results import GRADED, Result
from course.teaching.notebook_files import write_if_changed


@dataclass(frozen=True)
class Row:
    """A student who could not be graded has no marks, which is not the same as 0."""

    result: Result
    marks: Marks | None
    flags: list[str]


def rows_of(results: Iterable[Result], book: Book, flags: Mapping[str, Sequence[str]]) -> list[Row]:
    """Join results and marks. `flags` has an entry for each student in the present download."""
    ordered = sorted(results, key=lambda result: result.student.key)
    users = defaultdict(list)
    for result in ordered:
        users[result.student_id].append(result.student)
    rows = []
    for result in ordered:
        marks = book.marks(result.student) if result.status == GRADED else None
        notes = [*flags.get(result.student.key, ["from an earlier download"]), *result.flags]
        others = [user.name for user in users[result.student_id][:6] if user != result.student]
        if marks and not result.student_id:
            notes.insert(0, "missing id: graded on the practice numbers")
        elif marks and others:
            notes.insert(0, f"duplicate id: also used by {', '.join(others[:5])}")
        if marks and result.outdated_mark is not None and marks.written == result.outdated_mark:
            notes.append("the written answer changed after it was marked")
        rows.append(Row(result, marks, notes))
    return rows


def write_tables(out: Path, sheet: Sheet, rows: list[Row]) -> None:
    most = sheet.points + sheet.written_points
    head = ["student", "file", "status", "score", "max_score", "written", "max_written", "total"]
    head += ["max_total", "student_id", "lms_id", "flags", "reason", "feedback"]
    marks: list[list[Any]] = [[*head, *(f"exercise_{number}" for number in sheet.exercises)]]
    canvas: list[list[Any]] = [
        ["Student", "ID", "SIS User ID", "SIS Login ID", "Section", sheet.name],
        ["Points Possible", "", "", "", "", most],
    ]
    moodle: list[list[Any]] = [
        ["Identifier", "Full name", "Grade", "Maximum Grade", "Last modified (grade)"]
    ]
    for row in rows:
        result, student, earned = row.result, row.result.student, row.marks
        score, written, total = (
            (earned.score, earned.written, earned.total) if earned else [None] * 3
        )
        marks.append(
            [
                *(student.name, result.file, result.status, score, sheet.points),
                *(written, sheet.written_points, total, most, result.student_id, student.lms_id),
                *("; ".join(row.flags), result.reason, f"feedback/{student.key}.html"),
                *(earned and earned.points[number] for number in sheet.exercises),
            ]
        )
        # Without an id Canvas asks whose row it is, and Moodle passes over it.
        canvas_id, moodle_id = (
            student.lms_id * (student.lms == lms) for lms in ("canvas", "moodle")
        )
        canvas.append([student.name, canvas_id, "", "", "", total])
        moodle.append([moodle_id and f"Participant {moodle_id}", student.name, total, most, ""])
    for name, table in {"marks": marks, "canvas": canvas, "moodle": moodle}.items():
        text = io.StringIO()
        csv.writer(text).writerows([_field(value) for value in line] for line in table)
        write_if_changed(out / f"{name}.csv", text.getvalue().encode())


def _field(value: Any) -> str:
    if isinstance(value, str):
        return csv_text(value)
    return "" if value is None else f"{value:g}"

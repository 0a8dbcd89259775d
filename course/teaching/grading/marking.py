"""Grade one submission, from its file to an autograded notebook."""

import functools
import hashlib
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from nbformat.v4 import new_markdown_cell, new_output

from course.homework.judging import RIGHT, Verdict
from course.homework.reports import HEADINGS
from course.homework.sheet import Sheet, load
from course.teaching.grading import downloads, submitted
from course.teaching.grading.execution import Run, execute
from course.teaching.grading.limits import GradingError, Limits, RefusedError
from course.teaching.grading.repair import repaired
from course.teaching.grading.results import GRADED, Result
from course.teaching.grading.sandbox import Sandbox
from course.teaching.grading.students import Submission
from course.teaching.homework.source import Source, read_source, role
from course.teaching.notebook_files import LessonError

FOR_MARKERS = "for-markers"


@dataclass(frozen=True)
class Assignment:
    sheet: Sheet
    source: Source


@functools.cache
def open_assignment(path: Path) -> Assignment:
    try:
        assignment = Assignment(load(path.name), read_source(path))
    except (LessonError, ValueError) as error:
        raise GradingError(str(error)) from None
    if assignment.sheet.source != assignment.source.digest:
        raise GradingError(
            f"{path} is not the source of the installed homework. Run course refresh on it."
        )
    return assignment


def mark(
    submission: Submission, assignment: Assignment, limits: Limits, sandbox: Sandbox, scratch: Path
) -> tuple[Result, Any]:
    """Return the result and, unless the file was refused, the notebook as formgrader shows it."""
    sheet, attempt = assignment.sheet, submission.attempt
    result = Result(sheet.name, submission.student, attempt.file.name, GRADED)
    try:
        if attempt.refusal:
            raise RefusedError(*attempt.refusal)
        cells = submitted.read_cells(downloads.read(attempt.file, limits), sheet)
        notebook = repaired(cells, sheet)
        run = Run(sheet, assignment.source.keys, limits, submitted.typed_id(cells))
        execute(notebook, run, sandbox, scratch)
    except RefusedError as error:
        result.status, result.reason = error.status, str(error)
        return result, None
    except Exception as error:  # whatever one notebook does, the class goes on
        result.status, result.reason = "not run", f"{type(error).__name__}: {error}"[:300]
        return result, None
    for cell in notebook.cells:
        if role(cell).startswith("check_"):
            cell.outputs = [_as_output(run.verdicts[int(role(cell).removeprefix("check_"))])]
    written = notebook.cells[-1].source + str(notebook.cells[-1].get("attachments", ""))
    result.written_text = hashlib.sha256(written.encode()).hexdigest()[:16]
    guide = assignment.source.cell("written").source
    notebook.cells.append(new_markdown_cell(f"### For the marker\n\n{guide}", id=FOR_MARKERS))
    result.student_id = run.typed_id if run.student_id is None else run.student_id
    result.confined = bool(sandbox.bubblewrap)
    result.flags = list(dict.fromkeys(run.flags))[:10]
    result.verdicts = dict(sorted(run.verdicts.items()))
    return result, notebook


def _as_output(verdict: Verdict) -> Any:
    """nbgrader gives a test its points unless the test shows an error."""
    text = f"{HEADINGS[verdict.status]} {verdict.message}"
    if verdict.status == RIGHT:
        return new_output("stream", name="stdout", text=text)
    return new_output("error", ename="AssertionError", evalue=text, traceback=[text])

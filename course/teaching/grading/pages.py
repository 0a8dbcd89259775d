"""Write a feedback page for each student, and the report on the class."""

import functools
from collections import Counter
from pathlib import Path
from typing import Any

import jinja2
from markdown_it import MarkdownIt
from markupsafe import Markup

from course.homework import reports
from course.homework.judging import BLANK, RIGHT, WRONG
from course.homework.sheet import Sheet
from course.teaching.grading.exports import Row
from course.teaching.grading.gradebook import read_autograded
from course.teaching.homework.source import role
from course.teaching.notebook_files import write_if_changed


def write_pages(out: Path, sheet: Sheet, rows: list[Row]) -> None:
    for row in rows:
        student = row.result.student
        cells = read_autograded(out, sheet, student).cells if row.marks else []
        # Only the student's own text goes in. An output might hold hidden inputs.
        work = {role(cell): cell.source for cell in cells}
        page = _render("feedback.html", sheet=sheet, row=row, work=work)
        write_if_changed(out / "feedback" / f"{student.key}.html", page)
    graded = [row for row in rows if row.marks]
    statistics = {number: _statistics(sheet, number, graded) for number in sheet.exercises}
    page = _render("report.html", sheet=sheet, rows=rows, graded=graded, statistics=statistics)
    write_if_changed(out / "report.html", page)


def _statistics(sheet: Sheet, number: int, graded: list[Row]) -> dict[str, Any]:
    verdicts = [row.result.verdicts[number] for row in graded]
    statuses = Counter(verdict.status for verdict in verdicts)
    causes = Counter(verdict.cause for verdict in verdicts if verdict.status == WRONG)
    messages = {mistake.name: mistake.message for mistake in sheet.exercises[number].mistakes}
    return {
        "rate": round(100 * statuses[RIGHT] / max(len(verdicts), 1)),
        "right": statuses[RIGHT],
        "blank": statuses[BLANK],
        "mistakes": [
            (name, count, messages.get(name, "")) for name, count in causes.most_common(4)
        ],
    }


def _render(name: str, **values: Any) -> bytes:
    return _templates().get_template(name).render(**values).encode(errors="replace")


@functools.cache
def _templates() -> jinja2.Environment:
    templates = jinja2.Environment(
        loader=jinja2.PackageLoader("course.teaching.grading"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
    )
    markdown = MarkdownIt("zero").enable(["backticks", "emphasis", "list"])
    templates.filters["markdown"] = lambda text: Markup(markdown.render(text))
    templates.filters["points"] = lambda value: f"{value:g}"
    templates.globals["section_of"] = reports.section_of
    return templates

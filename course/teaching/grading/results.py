"""What grading found for one student, stored so that a later run can take it up."""

import dataclasses
import json
from dataclasses import dataclass, field
from pathlib import Path

from course.homework.judging import Verdict
from course.teaching.grading.limits import GradingError
from course.teaching.grading.students import Student
from course.teaching.notebook_files import write_if_changed

FORMAT = 1
GRADED = "graded"


@dataclass
class Result:
    """`basis` digests all that the marks depend on.

    `outdated_mark` is a mark given to the written answer before that answer changed.
    """

    homework: str
    student: Student
    file: str
    status: str
    reason: str = ""
    basis: str = ""
    student_id: str = ""
    confined: bool = True
    written_text: str = ""
    outdated_mark: float | None = None
    flags: list[str] = field(default_factory=list)
    verdicts: dict[int, Verdict] = field(default_factory=dict)


def save(result: Result, out: Path) -> None:
    text = json.dumps({"format": FORMAT, **dataclasses.asdict(result)}, indent=1)
    write_if_changed(out / "results" / f"{result.student.key}.json", text.encode())


def load_all(out: Path) -> dict[str, Result]:
    results = {}
    for path in sorted(out.glob("results/*.json")):
        try:
            data = json.loads(path.read_bytes())
            if data.pop("format") > FORMAT:
                raise GradingError(f"{out} was graded by a newer version of the course. Upgrade.")
            data["student"] = Student(**data["student"])
            data["verdicts"] = {int(n): Verdict(**v) for n, v in data["verdicts"].items()}
            results[path.stem] = Result(**data)
        except (ValueError, KeyError, TypeError, AttributeError):
            raise GradingError(
                f"{path} is damaged. Delete it to grade that student anew."
            ) from None
    return results

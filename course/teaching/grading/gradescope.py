"""Build a Gradescope autograder, and be its `run_autograder`."""

import io
import json
import os
import re
import sys
import tempfile
import zipfile
from importlib import metadata, resources
from pathlib import Path
from typing import Any

from course.homework import reports
from course.homework.judging import RIGHT, WRONG
from course.teaching.grading import downloads, students
from course.teaching.grading.limits import Limits
from course.teaching.grading.marking import Assignment, mark, open_assignment
from course.teaching.grading.results import GRADED, Result
from course.teaching.grading.sandbox import PACKAGE, Sandbox, find_sandbox
from course.teaching.notebook_files import write_if_changed

_SCRIPTS = ("setup.sh", "run_autograder")
_ALSO_NEEDED = ("filelock", "ipykernel", "nbgrader", "psutil")


def build(solution: Path, target: Path) -> None:
    open_assignment(solution)
    templates = resources.files(__package__) / "templates"
    files = {name: (templates / name).read_text("utf-8").encode() for name in _SCRIPTS}
    files["requirements.txt"] = _requirements().encode()
    files[f"solutions/{solution.name}"] = solution.read_bytes()
    for path in sorted(PACKAGE.rglob("*")):
        if path.suffix in (".py", ".json"):
            files[f"library/course/{path.relative_to(PACKAGE).as_posix()}"] = path.read_bytes()
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, content in files.items():
            member = zipfile.ZipInfo(name)
            member.external_attr = (0o100755 if name in _SCRIPTS else 0o100644) << 16
            archive.writestr(member, content, zipfile.ZIP_DEFLATED)
    write_if_changed(target, packed.getvalue())


def run_autograder(root: Path) -> None:
    """Grade root/submission, and write root/results/results.json."""
    solution = next((root / "source" / "solutions").glob("hw*.ipynb"))
    assignment, limits = open_assignment(solution), Limits()
    sandbox = _sandbox(root)
    found = students.latest_of(
        downloads.list_files(root / "submission", limits), assignment.sheet, limits
    )
    if found:
        with tempfile.TemporaryDirectory() as scratch:
            os.chmod(scratch, 0o711)
            report = _report(mark(found, assignment, limits, sandbox, Path(scratch))[0], assignment)
    else:
        report = {"score": 0, "output": "Not graded: the submission is empty."}
    write_if_changed(root / "results" / "results.json", json.dumps(report, indent=1).encode())


def _sandbox(root: Path) -> Sandbox:
    """Containers seldom allow bubblewrap. An unprivileged user still cannot read the solution."""
    sandbox, fault = find_sandbox([root])
    can_hide = os.geteuid() == 0 and not PACKAGE.is_relative_to(root / "source")
    if fault and can_hide and not Sandbox(user="nobody").fault():
        print(f"Student code runs as the user nobody, since {fault}.")
        for name in ("source", "results"):
            (root / name).mkdir(exist_ok=True)
            (root / name).chmod(0o700)
        return Sandbox(user="nobody")
    if fault:
        print(f"Student code runs WITHOUT a sandbox, since {fault}.")
    return sandbox


def _report(result: Result, assignment: Assignment) -> dict[str, Any]:
    if result.status != GRADED:
        return {"score": 0, "output": f"Not graded: {result.status}. {result.reason}"}
    sheet, tests = assignment.sheet, []
    for number, verdict in result.verdicts.items():
        exercise = sheet.exercises[number]
        text = f"{reports.HEADINGS[verdict.status]} {verdict.message}".strip()
        if verdict.status == WRONG:
            lesson, heading = reports.section_of(sheet, exercise, verdict)
            text += f'\nSee lesson {int(lesson[:2])}, "{heading}".'
        score = exercise.points * (verdict.status == RIGHT)
        named = {"number": str(number), "name": exercise.title}
        tests.append(named | {"score": score, "max_score": exercise.points, "output": text})
    note = (
        "Graded on the numbers of the id that you typed. Your instructor marks the written answer."
    )
    return {
        "score": sum(test["score"] for test in tests),
        "output": note if result.student_id else "Missing id: graded on the practice numbers.",
        "extra_data": {"student_id": result.student_id, "flags": result.flags},
        "tests": tests,
    }


def _requirements() -> str:
    """Pin what is installed here, so that Gradescope computes as this machine does."""
    core = [r for r in metadata.requires("discrete-time-course") or [] if "extra ==" not in r]
    names = {re.split(r"[^\w-]", requirement)[0] for requirement in core} | set(_ALSO_NEEDED)
    return "".join(f"{name}=={metadata.version(name)}\n" for name in sorted(names))


if __name__ == "__main__":
    run_autograder(Path(sys.argv[1]).resolve())

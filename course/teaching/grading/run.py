"""`course grade`: a class's download in, marks out."""

import contextlib
import hashlib
from collections import Counter
from collections.abc import Callable, Iterator
from importlib import metadata
from pathlib import Path

from filelock import FileLock, Timeout
from rich.console import Console
from rich.progress import MofNCompleteColumn, Progress

from course.teaching.grading import downloads, exports, pages, results, students, workers
from course.teaching.grading.gradebook import Book, autograded_path
from course.teaching.grading.limits import GradingError, Limits
from course.teaching.grading.marking import open_assignment
from course.teaching.grading.results import GRADED, Result
from course.teaching.grading.sandbox import Sandbox, find_sandbox


def grade(
    solution: Path,
    download: Path,
    out: Path,
    limits: Limits,
    *,
    jobs: int,
    regrade: bool,
    use_sandbox: bool,
    without_sandbox: Callable[[str], None],
    say: Callable[[str], None],
) -> None:
    """Grade what is new or changed, then write the tables and pages from the gradebook.

    `without_sandbox` hears the reason before any student code runs unconfined, and may raise.
    """
    out = out.resolve()
    sheet = open_assignment(solution).sheet
    if download.resolve() == out:
        raise GradingError("--out must not be the folder of submissions, which is never changed.")
    files = downloads.list_files(download, limits, skip=out)
    submissions, strays = students.submissions(files, sheet, limits)
    if not submissions:
        raise GradingError(f"{download} holds no notebook.")
    if strays:
        names = ", ".join(file.name for file in strays[:8]) + ", ..." * (len(strays) > 8)
        say(f"Ignored, as no notebook and no student's: {names}")
    repository = solution.resolve().parents[1]
    private = [repository, repository / ".git", solution.parent, download, out]
    sandbox, fault = find_sandbox(private) if use_sandbox else (Sandbox(), "--no-sandbox was given")
    if fault:
        without_sandbox(fault)

    with _locked(out), contextlib.closing(Book(out, sheet)) as book:
        known, entered = results.load_all(out), book.students()
        for key, result in list(known.items()):
            is_whole = key in entered and autograded_path(out, sheet, result.student).is_file()
            if result.status == GRADED and not is_whole:
                del known[key]
        points = [exercise.points for exercise in sheet.exercises.values()]
        common = f"{sheet.source}{points}{limits}{metadata.version('discrete-time-course')}"
        bases = {s.student: _digest(common, s.attempt.digest) for s in submissions}
        due = []
        for submission in submissions:
            before = known.get(submission.student.key)
            if before and not regrade and before.basis == bases[submission.student]:
                before.file = submission.attempt.file.name
            else:
                due.append(submission)
        if len(due) < len(submissions):
            say(f"{len(submissions) - len(due)} submissions are unchanged, and keep their marks.")
        job = workers.Job(solution, out, limits, sandbox)
        console = Console(stderr=True)  # refreshed by hand, since threads and fork do not mix
        columns = (*Progress.get_default_columns(), MofNCompleteColumn())
        with (
            Progress(*columns, console=console, auto_refresh=False, disable=not due) as bar,
            contextlib.closing(workers.grade_all(due, job, jobs or workers.cores())) as graded,
        ):
            for result in bar.track(graded, len(due), description=f"Grading {sheet.name}"):
                if result.status == GRADED:
                    result.basis = bases[result.student]
                _enter(result, known.get(result.student.key), book)
                known[result.student.key] = result
        flags = {submission.student.key: submission.flags for submission in submissions}
        rows = exports.rows_of(known.values(), book, flags)
        exports.write_tables(out, sheet, rows)
        pages.write_pages(out, sheet, rows)
    _summarize(rows, out, say)


def _enter(result: Result, before: Result | None, book: Book) -> None:
    """Store the result last, so that an interrupted entry is simply made again."""
    if before:
        result.outdated_mark = before.outdated_mark
        result.written_text = result.written_text or before.written_text
    if result.status == GRADED:
        book.record(result.student)
        if before and before.written_text not in ("", result.written_text):
            result.outdated_mark = book.marks(result.student).written
    results.save(result, book.out)


def _digest(*texts: str) -> str:
    return hashlib.sha256("|".join(texts).encode()).hexdigest()[:24]


@contextlib.contextmanager
def _locked(out: Path) -> Iterator[None]:
    try:
        out.mkdir(parents=True, exist_ok=True)
        with FileLock(out / ".grading", timeout=0):
            yield
    except Timeout:
        raise GradingError(f"Another course grade is writing to {out}.") from None
    except OSError as error:  # such as marks.csv being open in a spreadsheet
        raise GradingError(f"Cannot write {error.filename or out}: {error.strerror}.") from None


def _summarize(rows: list[exports.Row], out: Path, say: Callable[[str], None]) -> None:
    statuses = Counter(row.result.status for row in rows)
    say(", ".join(f"{count} {status}" for status, count in statuses.most_common()) + ".")
    for row in [row for row in rows if not row.marks][:20]:
        say(f"  {row.result.student.name}: {row.result.status}. {row.result.reason}")
    if flagged := sum(bool(row.flags) for row in rows):
        say(f"{flagged} flagged: see report.html.")
    say(f"Wrote marks.csv, canvas.csv, moodle.csv, report.html and feedback/ in {out}.")
    if unmarked := sum(bool(row.marks and row.marks.written is None) for row in rows):
        say(
            f"Written answers still to mark: {unmarked}. They count as 0 in the totals so far.\n"
            "Start jupyter lab in that folder, choose Nbgrader > Formgrader > Manual Grading, "
            "and then run this command again."
        )

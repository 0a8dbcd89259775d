"""Sort a download's files by student, and choose each student's latest attempt."""

import hashlib
import re
import unicodedata
from collections import defaultdict
from dataclasses import dataclass

from course.homework.sheet import KEYS, Sheet, load
from course.teaching.grading import downloads, submitted
from course.teaching.grading.downloads import File
from course.teaching.grading.limits import Limits, RefusedError

_MOODLE = re.compile(r"(?P<name>.*?)_(?P<id>\d+)_assignsubmission_")
_CANVAS = re.compile(
    r"(?P<name>[^_]*(_[^_\d]+)*?)(?P<late>_late)?_"
    r"(?!20\d\d_\d\d?_)"  # a date is no pair of ids
    r"(?P<id>\d+)_(?P<upload>\d+)_.",
    re.I,
)
_COPY = re.compile(r"\s*\((\d+)\)|[- ]+copy ?(\d*)$|^copy of ", re.I)
_NOBODY = re.compile(r"(|homework|untitled\d*|notebooks?|submissions?|submitted|clean\d*)", re.I)
_VERSION = re.compile(r"((final|draft|old|new|fixed|backup|resubmission|v\d+)[-_ ]*)+", re.I)


@dataclass(frozen=True)
class Student:
    name: str
    lms: str = ""
    lms_id: str = ""

    @property
    def key(self) -> str:
        """A name for files and the gradebook: harmless, and the same in every run."""
        letters = unicodedata.normalize("NFKD", self.name).encode("ascii", "ignore").decode()
        slug = re.sub(r"[^a-z0-9_]+", "-", letters.lower()).strip("-")[:40] or "student"
        if self.lms:
            return f"{slug}-{self.lms_id[:20]}"
        if slug == self.name:
            return slug
        return f"{slug}-{hashlib.sha256(self.name.encode()).hexdigest()[:6]}"


@dataclass(frozen=True)
class Attempt:
    """A file at first sight. `refusal` is a status and a reason."""

    file: File
    digest: str = ""
    typed_id: str = ""
    has_work: bool = False
    refusal: tuple[str, str] | None = None

    @property
    def rank(self) -> tuple[float, ...]:
        canvas = _found_in(self.file, _CANVAS)
        copy = _COPY.search(_stem(self.file.parts[-1]))
        counts = int(canvas["upload"]) if canvas else 0, int(copy[1] or copy[2] or 1) if copy else 0
        return (
            not self.refusal,
            self.has_work,
            self.file.may_be_notebook,
            *counts,
            self.file.modified,
        )


@dataclass(frozen=True)
class Submission:
    student: Student
    attempt: Attempt
    flags: tuple[str, ...]


def submissions(
    files: list[File], sheet: Sheet, limits: Limits
) -> tuple[list[Submission], list[File]]:
    """Return one submission per student, and the files that belong to nobody."""
    by_student: dict[Student, list[Attempt]] = defaultdict(list)
    by_id: dict[tuple[str, str], Student] = {}
    plain = []
    for attempt in (_first_sight(file, sheet, limits) for file in files):
        if student := _from_lms(attempt.file):
            # The id decides: a name may be spelled differently from file to file.
            first = by_id.setdefault((student.lms, student.lms_id), student)
            by_student[first].append(attempt)
        else:
            plain.append(attempt)
    by_name, strays = _by_name(plain)
    by_student |= {Student(name): attempts for name, attempts in by_name.items()}
    chosen = [_latest(student, attempts) for student, attempts in by_student.items()]
    return sorted(chosen, key=lambda submission: submission.student.key), strays


def latest_of(files: list[File], sheet: Sheet, limits: Limits) -> Submission | None:
    """Choose among files that are all one student's."""
    attempts = [_first_sight(file, sheet, limits) for file in files]
    return _latest(Student("student"), attempts) if attempts else None


def _first_sight(file: File, sheet: Sheet, limits: Limits) -> Attempt:
    if not file.may_be_notebook:
        return Attempt(file, refusal=("no notebook", f"{file.parts[-1]} is not an .ipynb file."))
    try:
        content = downloads.read(file, limits)
        cells = submitted.read_cells(content, sheet)
    except RefusedError as error:
        return Attempt(file, refusal=(error.status, str(error)))
    blank = submitted.handed_out(sheet)
    has_work = any(
        submitted.squeezed(cell.source) not in blank and "Homework(" not in cell.source
        for cell in cells
    )
    return Attempt(file, hashlib.sha256(content).hexdigest(), submitted.typed_id(cells), has_work)


def _found_in(file: File, pattern: re.Pattern[str]) -> re.Match[str] | None:
    return next(filter(None, map(pattern.match, file.parts)), None)


def _from_lms(file: File) -> Student | None:
    for lms, pattern in (("moodle", _MOODLE), ("canvas", _CANVAS)):
        if found := _found_in(file, pattern):
            return Student(found["name"], lms, found["id"])
    return None


def _by_name(attempts: list[Attempt]) -> tuple[dict[str, list[Attempt]], list[File]]:
    """Name students after their folders, or after their files where they share a folder."""
    topics = "|".join(re.escape(load(key.stem).stem[4:]) for key in KEYS.glob("hw*.json"))
    homework = re.compile(rf"(?<![a-z])(hw|homework)[-_ ]?\d\d?(?!\d)({topics})?(-\d$)?", re.I)

    def label(part: str) -> str:
        rest = homework.sub("", _COPY.sub("", _stem(part))).strip("-_. ")
        return "" if _NOBODY.fullmatch(rest) else rest

    folders: dict[tuple[str, ...], list[Attempt]] = defaultdict(list)
    for attempt in attempts:
        steps = filter(None, map(label, attempt.file.parts[:-1]))
        folders[tuple(dict.fromkeys(steps))].append(attempt)
    shared = set()
    for folder, held in folders.items():
        readable = [attempt for attempt in held if not attempt.refusal]
        labels = {label(attempt.file.parts[-1]) for attempt in readable}
        names = {name for name in labels if name and not _VERSION.fullmatch(name)}
        if not folder or len(names) > 1 or len({a.typed_id for a in readable} - {""}) > 1:
            shared.add(folder)
    worked = [f for f, held in folders.items() if any(a.file.may_be_notebook for a in held)]
    wrapped = len({folder[:1] for folder in worked}) == 1 and all(
        len(folder) > 1 or folder in shared for folder in worked
    )
    by_name: dict[str, list[Attempt]] = defaultdict(list)
    strays = []
    for folder, held in folders.items():
        # A folder of other files stands for a student, unless it lies in or around another's.
        is_spare = folder not in worked and any(
            other[: len(folder)] == folder
            or (folder[: len(other)] == other and other not in shared)
            for other in worked
        )
        for attempt in held:
            steps_shown = list(folder[wrapped:] if folder in shared or folder[1:] else folder)
            if not attempt.file.may_be_notebook and (is_spare or folder in shared):
                strays.append(attempt.file)
                continue
            if folder in shared:
                own = attempt.file.parts[-1]
                steps_shown.append(label(own) or attempt.typed_id or _stem(attempt.file.name))
            by_name["/".join(steps_shown)].append(attempt)
    return by_name, strays


def _stem(name: str) -> str:
    return re.sub(r"\.(ipynb|zip|json|txt)\b", "", name, flags=re.I)


def _latest(student: Student, attempts: list[Attempt]) -> Submission:
    best, *others = sorted(attempts, key=lambda a: (a.rank, a.file.name), reverse=True)
    flags = [
        f"passed over {other.file.parts[-1]}" + (f" ({other.refusal[0]})" if other.refusal else "")
        for other in others
        if other.file.may_be_notebook
    ]
    canvas = _found_in(best.file, _CANVAS)
    return Submission(student, best, (*["late"] * bool(canvas and canvas["late"]), *flags[:10]))

"""Generate what students get from a source: the blank notebook and the instant checks' key."""

import dataclasses
import json
from pathlib import Path
from typing import Any

from course.homework import sheet
from course.homework.sheet import Exercise, Sheet
from course.teaching import refresh
from course.teaching.homework.blank import blank_notebook
from course.teaching.homework.source import Source, read_source
from course.teaching.notebook_files import LessonError, headings, read, serialized, write_if_changed


def blank_path(source: Path) -> Path:
    return source.resolve().parents[1] / "notebooks" / "homework" / source.name


def key_path(source: Path) -> Path:
    return source.resolve().parents[1] / "course" / "homework" / "keys" / f"{source.name[:4]}.json"


def publish(path: Path) -> str:
    """Run a source, store it, and write its student files. Return what happened."""
    source = read_source(path)
    blank = serialized(blank_notebook(source))
    built = _build_sheet(source, blank)
    key = key_path(path)
    before = key.read_bytes() if key.exists() else b""
    changed = write_if_changed(key, _as_json(built).encode())
    try:
        changed |= refresh.refresh(path, library=key.parents[3])
    except BaseException:  # a key that the worked solution fails must not reach students
        if before:
            write_if_changed(key, before)
        else:
            key.unlink()
        raise
    changed |= write_if_changed(blank_path(path), blank)
    if moved := _with_other_numbers(before, built):
        return f"updated. Students now get other numbers in exercise {', '.join(map(str, moved))}"
    return "updated" if changed else "unchanged"


def faults_of(path: Path) -> list[str]:
    """List, without running the solution, what `publish` would change."""
    source = read_source(path)
    faults = refresh.faults_of(path)
    blank = serialized(blank_notebook(source))
    if not blank_path(path).is_file() or blank_path(path).read_bytes().replace(b"\r", b"") != blank:
        faults.append(f"notebooks/homework/{path.name} is stale")
    stored = _stored(key_path(path).read_bytes()) if key_path(path).is_file() else None
    if not stored or stored.source != source.digest or stored.blank != json.loads(blank):
        faults.append(f"course/homework/keys/{key_path(path).name} is stale")
    return faults


def _build_sheet(source: Source, blank: bytes) -> Sheet:
    folder = source.path.resolve().parents[1] / "notebooks"
    lessons = sorted(folder.glob(f"{source.name[2:]}_*.ipynb"))
    if not lessons:
        raise LessonError(
            f"{source.path.name} has no lesson notebooks/{source.name[2:]}_topic.ipynb."
        )
    exercises = {}
    known: dict[Path, list[str]] = {}
    for number, key in source.keys.items():
        source.cell(f"answer_{number}")
        try:
            exercise = key.publish(source.name)
            _require_sections(exercise, lessons[0], known)
        except Exception as error:  # the author's own functions may raise anything
            cause = f"{type(error).__name__}: " * (not isinstance(error, ValueError))
            raise LessonError(f"{source.path.name}, exercise {number}: {cause}{error}") from error
        test = f"check_{number}"
        exercises[number] = dataclasses.replace(
            exercise, title=source.title(number, test), points=source.points(test)
        )
    source.title(len(exercises) + 1, "written")
    return Sheet(
        name=source.name,
        stem=source.path.stem,
        lesson=lessons[0].name,
        source=source.digest,
        written_points=source.points("written"),
        exercises=exercises,
        blank=json.loads(blank),
    )


def _require_sections(exercise: Exercise, lesson: Path, known: dict[Path, list[str]]) -> None:
    """`known` keeps the headings of each lesson that has been read."""
    for section in filter(None, [exercise.section, *(m.section for m in exercise.mistakes)]):
        other, _, heading = section.rpartition(".ipynb#")
        path = lesson.with_name(f"{other}.ipynb") if other else lesson
        if path not in known:
            known[path] = headings(read(path).cells)
        if heading not in known[path]:
            raise ValueError(f"{path.name} has no heading {heading!r}")


def _stored(content: bytes) -> Sheet | None:
    try:
        return sheet.from_json(content.decode())
    except (ValueError, KeyError, TypeError):
        return None


def _with_other_numbers(before: bytes, built: Sheet) -> list[int]:
    old = _stored(before)
    return [
        number
        for number, exercise in (old.exercises if old else {}).items()
        if not exercise.function
        and number in built.exercises
        and [row[0] for row in exercise.table] != [row[0] for row in built.exercises[number].table]
    ]


def _as_json(built: Sheet) -> str:
    exercises = [dataclasses.asdict(exercise) for exercise in built.exercises.values()]
    data = {"format": sheet.FORMAT, **vars(built), "exercises": exercises}
    return _lines(data) + "\n"


def _lines(data: Any, depth: int = 4) -> str:
    """Write JSON with a line for each row of a table, so that a diff stays readable."""
    if not depth or not data or not isinstance(data, dict | list) or "cell_type" in data:
        return json.dumps(data, ensure_ascii=False)
    if isinstance(data, list):
        return "[\n" + ",\n".join(_lines(entry, depth - 1) for entry in data) + "\n]"
    return "{\n" + ",\n".join(f'"{k}": {_lines(v, depth - 1)}' for k, v in data.items()) + "\n}"

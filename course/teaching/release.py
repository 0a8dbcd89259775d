"""Write the students' repository: lessons, chosen homework and the library, and no solution."""

import hashlib
import json
import re
import shutil
import subprocess
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from course.teaching import links
from course.teaching.addresses import Addresses
from course.teaching.homework import publishing
from course.teaching.homework.source import sources
from course.teaching.notebook_files import (
    LessonError,
    normalized,
    read,
    serialized,
    title,
    write_if_changed,
)
from course.teaching.refresh import lessons

FORMAT = 1
RECORD = ".course-release.json"
_DEFAULTS = {"homework": "all", "repository": "", "branch": "main", "hub": ""}
_NBGITPULLER = b"nbgitpuller==1.3.0\n"


def release(root: Path, folder: Path, **options: str | None) -> list[str]:
    """Write or update a release, and return its homework. An option left None stays as it was."""
    record = _record(folder)
    settings = record["settings"] | {k: v for k, v in options.items() if v is not None}
    chosen = _chosen(sources(root / "solutions"), settings["homework"])
    for path in chosen:
        if faults := publishing.faults_of(path):
            raise LessonError(f"{path.name} needs course refresh: {'; '.join(faults)}.")
    addresses = None
    if settings["repository"]:
        addresses = Addresses.parse(settings["repository"], settings["branch"], settings["hub"])
    elif settings["hub"]:
        raise LessonError("--hub needs --repository, the address that students pull from.")
    files = dict(_files(root, chosen, addresses))

    def is_foreign(name: str) -> bool:
        ours = record["files"].get(name), _digest(files.get(name, b""))
        return (folder / name).exists() and _digest((folder / name).read_bytes()) not in ours

    if foreign := sorted(filter(is_foreign, files.keys() | record["files"].keys())):
        raise LessonError(
            f"Nothing was written, since it would overwrite your own {', '.join(foreign[:5])} in "
            f"{folder}. Make the change in this repository, and move that file away."
        )
    for name, content in files.items():
        write_if_changed(folder / name, content)
    (folder / "binder" / "postBuild").chmod(0o755)
    for name in record["files"].keys() - files.keys():
        (folder / name).unlink(missing_ok=True)
    digests = {name: _digest(content) for name, content in sorted(files.items())}
    record = {"format": FORMAT, "settings": settings, "files": digests}
    write_if_changed(folder / RECORD, json.dumps(record, indent=1).encode())
    if shutil.which("git") and not (folder / ".git").exists():
        subprocess.run(["git", "init", "-q", "-b", settings["branch"]], cwd=folder, check=False)
    return [path.name[:4] for path in chosen]


def _record(folder: Path) -> dict[str, Any]:
    if (folder / "solutions").exists():
        raise LessonError(f"{folder} has a solutions folder, which students would get.")
    if not (folder / RECORD).is_file():
        return {"settings": _DEFAULTS, "files": {}}
    try:
        record = json.loads((folder / RECORD).read_bytes())
        if record["format"] > FORMAT:
            raise LessonError(f"{folder} was released by a newer version of the course. Upgrade.")
        inside = {
            name: digest
            for name, digest in record["files"].items()
            if (folder / name).resolve().is_relative_to(folder.resolve())
        }
        return {"settings": _DEFAULTS | record["settings"], "files": inside}
    except (ValueError, KeyError, TypeError, AttributeError):
        raise LessonError(f"{folder / RECORD} is damaged. Restore it from git.") from None


def _chosen(available: list[Path], selection: str) -> list[Path]:
    """Read "all", "none", or numbers and ranges such as "1-4,8"."""
    if selection.lower() in ("all", "none"):
        return available if selection.lower() == "all" else []
    by_number, numbers = {int(path.name[2:4]): path for path in available}, set()
    for piece in re.split(r"[,\s]+", selection.strip(", ").lower()):
        found = re.fullmatch(r"(?:hw)?(\d\d?)(?:-(?:hw)?(\d\d?))?", piece)
        span = set(range(int(found[1]), int(found[2] or found[1]) + 1)) if found else set()
        if not span or not span <= by_number.keys():
            raise LessonError(
                f"--homework has no set {piece!r}. Give all, none, or numbers up to "
                f"{max(by_number, default=0)} such as 1-4,8."
            )
        numbers |= span
    return [by_number[number] for number in sorted(numbers)]


def _files(
    root: Path, chosen: list[Path], addresses: Addresses | None
) -> Iterator[tuple[str, bytes]]:
    """Name what goes in, so that nothing that an instructor leaves lying about can."""
    library = [p for p in root.glob("course/**/*.py") if root / "course/teaching" not in p.parents]
    generated = [f(path) for path in chosen for f in (publishing.blank_path, publishing.key_path)]
    others = ["course/py.typed", ".gitignore", "docs/students.md", "binder/postBuild"]
    others += ["binder/runtime.txt", "binder/workspace.json"]
    for path in [
        *library,
        *generated,
        *(root / name for name in others),
        *root.glob("LICEN[CS]E*"),
    ]:
        yield path.relative_to(root).as_posix(), path.read_bytes()
    for path in lessons(root):
        notebook = normalized(read(path))
        for cell in notebook.cells:
            if cell.cell_type == "markdown":
                cell.source = links.with_homework(cell.source, [each.name for each in chosen])
        yield f"notebooks/{path.name}", serialized(notebook)
    yield "binder/requirements.txt", (root / "binder/requirements.txt").read_bytes() + _NBGITPULLER
    tables = re.split(r"^(?=\[)", (root / "pyproject.toml").read_text("utf-8"), flags=re.MULTILINE)
    wanted = ("[build-system]", "[project]", "[project.scripts]", "[tool.hatch")
    yield "pyproject.toml", "".join(table for table in tables if table.startswith(wanted)).encode()
    yield "README.md", _readme(lessons(root), chosen, addresses).encode()


def _readme(paths: list[Path], chosen: list[Path], addresses: Addresses | None) -> str:
    def entry(words: str, notebook: str) -> str:
        if not addresses:
            return f"[{words}]({notebook})"
        binder, pulled = addresses.on_binder(notebook), addresses.pulled(notebook)
        pull = "hub" if addresses.hub else "nbgitpuller"
        return f"[{words}]({notebook}) ([Binder]({binder}), [{pull}]({pulled}))"

    lines = ["# Discrete-time systems and discretization", ""]
    if addresses:
        lines += [addresses.badge(f"notebooks/{paths[0].name}"), ""]
    lines += [
        "Lessons with sliders, and homework that checks itself. To work on your own computer, with",
        "Python 3.11 or newer, run this in this folder:",
        "",
        "```sh",
        "python3 -m venv .venv && .venv/bin/pip install -e . && .venv/bin/course start",
        "```",
        "",
        "[For students](docs/students.md) says how to do, save and hand in homework.",
        "",
        "| Lesson | Homework |",
        "|---|---|",
    ]
    for path in paths:
        name = f"hw{path.name}"
        is_out = any(each.name == name for each in chosen)
        homework = entry(f"Set {int(name[2:4])}", f"notebooks/homework/{name}") if is_out else ""
        lines.append(f"| {entry(title(read(path)), f'notebooks/{path.name}')} | {homework} |")
    return "\n".join(lines) + "\n"


def _digest(content: bytes) -> str:
    return hashlib.sha256(content.replace(b"\r\n", b"\n")).hexdigest()[:16]

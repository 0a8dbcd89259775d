"""Start a kernel that sees Python and the library, and neither the network nor other files."""

import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import course
from course.teaching.grading.limits import SCRATCH_BYTES

PACKAGE = Path(course.__file__).resolve().parent
_SYSTEM = ("/usr", "/bin", "/sbin", "/lib", "/lib32", "/lib64", "/etc/alternatives", "/etc/fonts")
_PROBE = "import course.homework, ipykernel"


@dataclass(frozen=True)
class Sandbox:
    """How student code is confined: by bubblewrap, else as another `user`, else not at all."""

    bubblewrap: tuple[str, ...] = ()
    user: str | None = None

    def command(self, arguments: Sequence[str], scratch: Path) -> list[str]:
        """Return the command that runs Python with `scratch` as the one folder shared with us."""
        python = [sys.executable, *arguments]
        if not self.bubblewrap:
            return python
        shared = ["--bind", str(scratch), str(scratch), "--remount-ro", "/", "--chdir", "/tmp"]
        return [*self.bubblewrap, *shared, *python]

    def environment(self, scratch: Path) -> dict[str, str]:
        """Pass on none of the grader's variables, which may hold passwords."""
        needed = ("SYSTEMROOT", "LD_LIBRARY_PATH", "OPENBLAS_CORETYPE", "OPENBLAS_L2_SIZE")
        home = "/tmp" if self.bubblewrap else str(scratch)
        libraries = [PACKAGE.parent, *_site_folders()]
        return {name: os.environ[name] for name in needed if name in os.environ} | {
            "HOME": home,
            "USERPROFILE": home,
            "TMPDIR": home,
            "LANG": "C.UTF-8",
            "PATH": os.pathsep.join([str(Path(sys.executable).parent), os.defpath]),
            "PYTHONPATH": os.pathsep.join(map(str, libraries)),
            "PYTHONHASHSEED": "0",
            "MPLCONFIGDIR": str(scratch / "matplotlib"),
            "OPENBLAS_NUM_THREADS": "1",
            "OMP_NUM_THREADS": "1",
            "PIP_NO_INDEX": "1",
        }

    def fault(self) -> str:
        """Say why Python does not start in this sandbox, or return ""."""
        with tempfile.TemporaryDirectory() as folder:
            scratch = Path(folder)
            command = self.command(["-c", _PROBE], scratch)
            try:
                done = subprocess.run(
                    command,
                    env=self.environment(scratch),
                    user=self.user,
                    capture_output=True,
                    text=True,
                    timeout=120,
                )
            except (OSError, subprocess.TimeoutExpired) as error:
                return str(error)
        return "" if done.returncode == 0 else done.stderr.strip()[-300:] or "it gave no reason"


def find_sandbox(private: Sequence[Path]) -> tuple[Sandbox, str]:
    """Return a sandbox that hides `private`, or no sandbox and the reason."""
    program = shutil.which("bwrap")
    if not program:
        return Sandbox(), "bubblewrap is not installed (Debian, Ubuntu: apt install bubblewrap)"
    usage = subprocess.run([program, "--help"], capture_output=True, text=True).stdout
    size = ["--size", str(SCRATCH_BYTES)] * ("--size" in usage)  # since version 0.7
    options = ["--unshare-all", "--die-with-parent", "--new-session", "--cap-drop", "ALL"]
    options += ["--proc", "/proc", "--dev", "/dev", *size, "--tmpfs", "/dev/shm"]
    options += ["--remount-ro", "/dev", *size, "--tmpfs", "/tmp", *_mounts(private)]
    sandbox = Sandbox((program, *options))
    if fault := sandbox.fault():
        return Sandbox(), f"bubblewrap does not work here ({fault})"
    return sandbox, ""


def _mounts(private: Sequence[Path]) -> Iterator[str]:
    """Show the system and Python, and cover private folders that happen to lie inside them."""
    shown = {*map(Path, _SYSTEM), Path("/etc/ld.so.cache"), PACKAGE, *_python_folders()}
    mounts = {path: ["--ro-bind-try", str(path), str(path)] for path in shown}
    for path in (path.resolve() for path in private if path.exists()):
        if path not in shown and shown & set(path.parents):
            cover = ["--tmpfs"] if path.is_dir() else ["--ro-bind", os.devnull]
            mounts[path] = [*cover, str(path)]
    for path in sorted(mounts, key=lambda path: (len(path.parts), path)):
        yield from mounts[path]


def _python_folders() -> set[Path]:
    folders = {Path(sys.prefix), Path(sys.base_prefix), *_site_folders()}
    link = Path(sys.executable)
    while link.is_symlink():  # a virtual environment may reach its Python through several
        link = Path(os.path.normpath(link.parent / link.readlink()))
        folders.add(link.parent)
    folders |= {folder.resolve() for folder in folders}
    kept = {folder for folder in folders if folder.parent != folder}
    return {folder for folder in kept if not {*kept, *map(Path, _SYSTEM)} & set(folder.parents)}


def _site_folders() -> list[Path]:
    return [Path(entry) for entry in sys.path if entry.endswith(("site-packages", "dist-packages"))]

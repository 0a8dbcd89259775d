"""Find the notebooks, give a student a copy, and open JupyterLab on it."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

WELCOME = "00_welcome.ipynb"
DEFAULT_FOLDER = "discrete-time-course"
_PACKAGE = Path(__file__).resolve().parent


def is_installed() -> bool:
    """Tell a wheel, which carries the notebooks inside the package, from a checkout."""
    return (_PACKAGE / "notebooks").is_dir()


def originals() -> Path:
    return (_PACKAGE if is_installed() else _PACKAGE.parent) / "notebooks"


def copy_missing(source: Path, folder: Path) -> tuple[list[Path], list[Path]]:
    """Copy the files that `folder` lacks. Return those, and the ones kept although they differ."""
    copied, kept = [], []
    for original in sorted(source.rglob("*")):
        name = original.relative_to(source)
        if not original.is_file() or any(part.startswith((".", "__")) for part in name.parts):
            continue
        target = folder / name
        if not os.path.lexists(target):
            target.parent.mkdir(parents=True, exist_ok=True)
            # An interrupted copy must not pass for a student's edit next time.
            draft = target.with_name(f".{target.name}.copying")
            shutil.copyfile(original, draft)
            os.replace(draft, target)
            copied.append(name)
        elif not target.is_file() or target.read_bytes() != original.read_bytes():
            kept.append(name)
    return copied, kept


def lab_command(folder: Path, options: list[str]) -> list[str]:
    settings = {"ServerApp.root_dir": str(folder), "LabApp.default_url": f"/lab/tree/{WELCOME}"}
    command = [sys.executable, "-m", "jupyterlab"]
    for name, value in settings.items():
        if not any(option.startswith(f"--{name}") for option in options):
            command.append(f"--{name}={value}")
    # In a container the only user is often root, and Jupyter would refuse to start.
    if hasattr(os, "geteuid") and os.geteuid() == 0 and "--allow-root" not in options:
        command.append("--allow-root")
    return command + options


def hand_over(command: list[str]) -> None:
    """Become JupyterLab, so that Ctrl-C and other signals reach it."""
    sys.stdout.flush()
    if sys.platform == "win32":  # where exec would return to the prompt at once
        raise SystemExit(subprocess.call(command))
    os.execv(command[0], command)

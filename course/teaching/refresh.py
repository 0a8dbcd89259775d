"""Re-run the lessons, and store them in a form that changes only when their content does."""

import copy
import hashlib
import os
import re
from pathlib import Path
from typing import Any

import nbformat
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError, CellTimeoutError, DeadKernelError

FORMAT = 1
MAX_BYTES = 600_000
CELL_SECONDS = 120
_WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"
_KEPT_CELL_METADATA = ("tags", "slideshow")


class LessonError(Exception):
    """A lesson cannot be read, run or stored. Its file is left as it was."""


def lessons(root: Path) -> list[Path]:
    return sorted((root / "notebooks").glob("[0-9][0-9]_*.ipynb"))


def refresh(path: Path) -> bool:
    """Run a lesson and store it. Return whether the file changed."""
    before = path.read_bytes()
    notebook = _read(path)
    client = NotebookClient(
        notebook,
        kernel_name="python3",
        timeout=CELL_SECONDS,
        record_timing=False,
        store_widget_state=False,
        coalesce_streams=True,
        resources={"metadata": {"path": path.parent}},
        extra_arguments=["--IPKernelApp.log_level=ERROR"],
    )
    try:
        client.execute()
    except (CellExecutionError, CellTimeoutError, DeadKernelError) as error:
        plain = re.sub(r"\x1b\[[0-9;]*m", "", str(error))
        raise LessonError(f"{path.name} did not run.\n{plain}") from None
    stored = normalized(notebook)
    if faults := _output_faults(stored):
        raise LessonError(f"{path.name}: {'; '.join(faults)}.")
    if path.read_bytes() != before:
        raise LessonError(f"{path.name} was edited while it ran. Refresh it again.")
    after = _serialized(stored)
    if after != before:
        draft = path.with_suffix(".writing")
        draft.write_bytes(after)
        os.replace(draft, path)
    return after != before


def faults_of(path: Path) -> list[str]:
    """List, without running it, how a stored lesson differs from what `refresh` would store."""
    notebook = _read(path)
    faults = _output_faults(notebook)
    counts = [cell.execution_count for cell in notebook.cells if cell.cell_type == "code"]
    if counts != list(range(1, len(counts) + 1)):
        faults.append("its cells were not run once each, from top to bottom")
    if normalized(notebook) != notebook:
        faults.append("it holds widget state, timings or an editor's metadata")
    return faults


def normalized(notebook: Any) -> Any:
    """Return a copy without what depends on the run, the kernel or the editor."""
    result = copy.deepcopy(notebook)
    result.nbformat_minor = 5
    result.metadata = nbformat.from_dict(
        {
            "course": {"format": FORMAT},
            "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
            "language_info": {"name": "python", "pygments_lexer": "ipython3"},
        }
    )
    result.cells = [cell for cell in result.cells if cell.source.strip()]
    for position, cell in enumerate(result.cells):
        cell.setdefault("id", hashlib.sha256(f"{position}{cell.source}".encode()).hexdigest()[:8])
        kept = {key: cell.metadata[key] for key in _KEPT_CELL_METADATA if cell.metadata.get(key)}
        cell.metadata = nbformat.from_dict(kept)
        if cell.cell_type == "code":
            cell.outputs = [out for out in cell.outputs if _WIDGET_VIEW not in out.get("data", {})]
    return result


def _read(path: Path) -> Any:
    try:
        notebook = nbformat.reads(path.read_text(encoding="utf-8-sig"), as_version=4)
    except (ValueError, AttributeError, nbformat.ValidationError) as error:
        raise LessonError(f"{path.name} is not a readable notebook: {error}") from None
    if notebook.metadata.get("course", {}).get("format", FORMAT) > FORMAT:
        raise LessonError(f"{path.name} was stored by a newer version of the course. Upgrade.")
    return notebook


def _serialized(notebook: Any) -> bytes:
    return (nbformat.writes(notebook) + "\n").encode()


def _output_faults(notebook: Any) -> list[str]:
    faults = [
        f"cell {cell.execution_count} shows a warning: {output.text.strip()[:200]}"
        for cell in notebook.cells
        for output in cell.get("outputs", [])
        if output.get("name") == "stderr"
    ]
    if (size := len(_serialized(notebook))) > MAX_BYTES:
        faults.append(f"it takes {size // 1000} kB, past the limit of {MAX_BYTES // 1000} kB")
    return faults

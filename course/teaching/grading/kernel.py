"""A kernel in the sandbox, which is ended when it and its children take too much."""

import contextlib
import functools
import os
import shutil
import subprocess
import sys
from pathlib import Path
from typing import Any

import psutil
from jupyter_client.kernelspec import KernelSpec
from jupyter_client.manager import AsyncKernelManager

from course.teaching.grading.limits import MAX_PROCESSES, MEGABYTE, SCRATCH_BYTES, Limits
from course.teaching.grading.sandbox import Sandbox

_ARGUMENTS = (
    *("-m", "ipykernel_launcher", "-f", "{connection_file}"),
    "--HistoryManager.enabled=False",
    "--IPKernelApp.capture_fd_output=False",
    "--InteractiveShell.xmode=Minimal",
)


class ConfinedKernel(AsyncKernelManager):
    """Talks through socket files in `scratch`, since the sandbox has no network."""

    def __init__(self, sandbox: Sandbox, limits: Limits, scratch: Path) -> None:
        super().__init__(connection_file=str(scratch / "kernel.json"))
        if sys.platform != "win32":
            self.transport, self.ip, self.cache_ports = "ipc", str(scratch / "k"), False
        self.sandbox, self.limits, self.scratch = sandbox, limits, scratch
        self.excess = ""
        self._kernel_spec = KernelSpec(argv=sandbox.command(_ARGUMENTS, scratch), language="python")
        (scratch / "matplotlib").mkdir()
        for font_list in _font_lists():
            shutil.copy(font_list, scratch / "matplotlib")

    async def start_kernel(self, **_: Any) -> None:  # type: ignore[override]
        options: dict[str, Any] = {}
        if user := self.sandbox.user:
            self.write_connection_file()
            for path in [self.scratch, *self.scratch.rglob("*")]:
                shutil.chown(path, user)
            options = {"user": user, "group": "nogroup", "extra_groups": []}
        await super().start_kernel(
            env=self.sandbox.environment(self.scratch),
            cwd=str(self.scratch),
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            # Told our process id, a kernel that cannot see us would take itself for an orphan.
            independent=bool(self.sandbox.bubblewrap),
            **options,
        )

    async def is_alive(self) -> bool:  # type: ignore[override]
        """nbclient asks every second, which makes this the place to enforce the limits."""
        if not await super().is_alive():
            return False
        self.excess = self.excess or self._excess()
        return not self.excess

    def end(self) -> None:
        """Kill the kernel and all that it started."""
        for process in self._processes():
            with contextlib.suppress(psutil.Error):
                process.kill()

    def _processes(self) -> list[psutil.Process]:
        running = getattr(self.provisioner, "process", None)
        with contextlib.suppress(psutil.Error):
            if running and running.poll() is None:
                first = psutil.Process(running.pid)
                return [first, *first.children(recursive=True)]
        return []

    def _excess(self) -> str:
        processes, memory, disk = self._processes(), 0, 0
        for process in processes:
            with contextlib.suppress(psutil.Error):
                memory += process.memory_info().rss
        for folder, _, names in os.walk(self.scratch):
            with contextlib.suppress(OSError):
                disk += sum(os.lstat(Path(folder, name)).st_size + 4096 for name in names)
        if len(processes) > MAX_PROCESSES:
            return f"started more than {MAX_PROCESSES} processes"
        if memory > self.limits.memory_mb * MEGABYTE:
            return f"took more than {self.limits.memory_mb} MB of memory"
        return f"wrote more than {SCRATCH_BYTES // MEGABYTE} MB" * (disk > 1.1 * SCRATCH_BYTES)


@functools.cache
def _font_lists() -> list[Path]:
    """Without these, each notebook that plots would spend seconds looking for fonts."""
    import matplotlib.font_manager

    return list(Path(matplotlib.get_cachedir()).glob("fontlist*.json"))

"""When explorers end. ipywidgets keeps every widget alive until it is closed."""

import gc
from typing import Any

from IPython.core.getipython import get_ipython

# cell → (the run of it that made them, the explorers)
_made: dict[str, tuple[str, list[Any]]] = {}
_shown: dict[str, tuple[str, list[Any]]] = {}


def made(explorer: Any) -> None:
    """Close the explorers that an earlier run of the current cell made: this one replaces them."""
    replaced = _replace(_made, explorer)
    for stale in replaced:
        stale.close()
    if replaced:  # figures hold cycles, and would pile up until Python's next full collection
        gc.collect()


def shown(explorer: Any) -> None:
    """Keep a displayed explorer working, whether or not a variable refers to it."""
    _replace(_shown, explorer)


def _replace(register: dict[str, tuple[str, list[Any]]], explorer: Any) -> list[Any]:
    shell: Any = get_ipython()
    request = shell.get_parent() if hasattr(shell, "get_parent") else {}
    if request.get("header", {}).get("msg_type") != "execute_request":
        return []
    cell = request["metadata"].get("cellId") or request["content"]["code"]
    run = request["header"]["msg_id"]
    last_run, explorers = register.get(cell, (run, []))
    register[cell] = run, [*(explorers if last_run == run else []), explorer]
    return [] if last_run == run else explorers

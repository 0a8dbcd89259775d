"""Fetch an exercise's answer from a notebook's variables, as plain data."""

import contextlib
import io
import itertools
import sys
import threading
import warnings
from collections.abc import Iterator, Mapping, Sequence
from types import FrameType
from typing import Any

import numpy as np

from course.homework.plain import MAX_ENTRIES, plain, restored
from course.homework.sheet import Exercise


def collect(exercise: Exercise, variables: Mapping[str, Any], inputs: Sequence[Any] = ()) -> Any:
    """Return {part: data}, or for a function one outcome per input: the table's, then `inputs`."""
    if not exercise.function:
        return {name: plain(variables.get(name, ...)) for name in exercise.parts}
    function = variables.get(exercise.function, ...)
    if function is ...:
        return [{"result": None}]
    if not callable(function):
        return [{"raised": f"TypeError: {exercise.function} is not a function"}]
    outcomes = []
    for arguments in [*(row[0] for row in exercise.table), *inputs]:
        outcomes.append(_outcome(function, arguments, exercise.forbidden))
        if "result" not in outcomes[-1]:
            break
    return outcomes


def as_arguments(data: Sequence[Any]) -> list[Any]:
    """Return fresh arguments, with lists as arrays."""
    return [np.array(value) if isinstance(value, list) else value for value in restored(list(data))]


def _outcome(function: Any, arguments: Sequence[Any], forbidden: Sequence[str]) -> dict[str, Any]:
    values = as_arguments(arguments)
    with _quietly(), _watching(forbidden) as borrowed:
        try:
            result = function(*values)
            if isinstance(result, Iterator):  # a generator does its work only now
                result = list(itertools.islice(result, MAX_ENTRIES + 1))
        except NotImplementedError:
            result = ...
        except (Exception, SystemExit) as error:
            raised = f"{type(error).__name__}: {error}"[:300]
            return {"borrowed": borrowed[0]} if borrowed else {"raised": raised}
    return {"borrowed": borrowed[0]} if borrowed else {"result": plain(result)}


class _Discard(io.TextIOBase):
    def write(self, text: str) -> int:
        return len(text)


@contextlib.contextmanager
def _quietly() -> Iterator[None]:
    sink: Any = _Discard()
    with (
        contextlib.redirect_stdout(sink),
        contextlib.redirect_stderr(sink),
        warnings.catch_warnings(action="ignore"),
    ):
        yield


@contextlib.contextmanager
def _watching(forbidden: Sequence[str]) -> Iterator[list[str]]:
    """Record calls into forbidden packages, or to forbidden functions, under whatever alias."""
    borrowed: list[str] = []
    importing = 0

    def watch(frame: FrameType, event: str, target: Any) -> None:
        nonlocal importing
        if frame.f_code.co_name == "_find_and_load" and event in ("call", "return"):
            importing += 1 if event == "call" else -1  # an import alone borrows nothing
        if borrowed or importing or event not in ("call", "c_call"):
            return
        if event == "call":
            module, name = frame.f_globals.get("__name__"), frame.f_code.co_name
        else:
            module, name = getattr(target, "__module__", None), target.__name__
        if name != "__getattr__" and (ban := _ban_on(str(module), name, forbidden)):
            borrowed.append(ban)

    before = sys.getprofile(), threading.getprofile()
    threading.setprofile(watch)
    sys.setprofile(watch)
    try:
        yield borrowed
    finally:
        sys.setprofile(before[0])
        threading.setprofile(before[1])


def _ban_on(module: str, name: str, forbidden: Sequence[str]) -> str:
    if module.startswith("course.homework"):
        return ""
    for ban in forbidden:
        package, _, function = ban.rpartition(".")
        if f"{module}.".startswith(f"{ban}."):
            return ban
        if name == function and f"{module}.".startswith(f"{package}."):
            return ban
    return ""

"""Keep what students wrote or displayed from acting in a marker's browser or spreadsheet.

Formgrader shows Markdown and outputs as they are, on a page that may run code as the marker.
"""

import re
from collections.abc import Collection
from typing import Any

from nbformat.v4 import new_output

from course.teaching.grading.limits import OUTPUT_BYTES, TEXT_PER_CELL

_PICTURES = ("image/png", "image/jpeg")
_ESCAPES = re.compile(r"\x1b\[[0-9;]*[A-Za-z]|[\x00-\x08\x0b-\x1f]")


def markdown(source: str, attachments: Collection[str] = ()) -> str:
    """Break tags and links with a space, which formulas such as $a<b$ do not mind."""

    def link(found: re.Match[str]) -> str:
        return found[0] if found[1] in attachments else f"] {found[0][1:]}"

    source = re.sub(r"<(?=[A-Za-z/!?])", "< ", source)
    source = re.sub(r"\]\((?:attachment:([\w.-]+)\))?|\]:", link, source)
    return re.sub(r"\\(href|require|style|class|cssId|unicode)\b", r"\\ \1", source)


def pictures(attachments: dict[str, Any]) -> dict[str, dict[str, str]]:
    kept = {name: _picture(bundle) for name, bundle in attachments.items()}
    return {name: data for name, data in kept.items() if data and re.fullmatch(r"[\w.-]+", name)}


def output(kind: str, content: dict[str, Any]) -> Any:
    """Return a kernel's message as plain text or a picture, or None."""
    if kind == "stream":
        name = "stderr" if content.get("name") == "stderr" else "stdout"
        return new_output("stream", name=name, text=text(content.get("text", "")))
    if kind == "error":
        name, value = text(content.get("ename", ""))[:100], text(content.get("evalue", ""))[:500]
        return new_output("error", ename=name, evalue=value, traceback=[f"{name}: {value}"])
    if kind in ("display_data", "execute_result") and isinstance(content.get("data"), dict):
        plain = {"text/plain": text(content["data"].get("text/plain", ""))}
        return new_output("display_data", data=plain | _picture(content["data"]))
    return None


def text(value: Any) -> str:
    return _ESCAPES.sub("", str(value)[:TEXT_PER_CELL]).encode(errors="replace").decode()


def csv_text(value: str) -> str:
    """Put an apostrophe before what a spreadsheet would take for a formula."""
    value = " ".join(value.split())
    value = re.sub(r";\s*(?=[=+@-])", "; '", value)  # some spreadsheets split at semicolons
    return f"'{value}" if value.startswith(("=", "+", "-", "@")) else value


def _picture(bundle: Any) -> dict[str, str]:
    for kind in _PICTURES if isinstance(bundle, dict) else ():
        data = bundle.get(kind, "")
        data = "".join(map(str, data)) if isinstance(data, list) else str(data)
        if len(data) < OUTPUT_BYTES and re.fullmatch(r"[A-Za-z0-9+/=\s]+", data):
            return {kind: "".join(data.split())}
    return {}

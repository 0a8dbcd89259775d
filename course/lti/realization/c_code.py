"""The loops of `loops.py` in C99, operation for operation, so that both round alike."""

import re
import textwrap
from string import Template
from typing import Any

import numpy as np

from course.lti.realization.loops import Numbers
from course.lti.realization.structures import Cascade, Matrices, Structure

# Those of later standards too, so that the file compiles under any of them.
_KEYWORDS = re.compile(
    "auto|break|case|char|const|continue|default|do|double|else|enum|extern|float|for|goto|if|"
    "inline|int|long|register|restrict|return|short|signed|sizeof|static|struct|switch|typedef|"
    "union|unsigned|void|volatile|while|_Bool|_Complex|_Imaginary|_Alignas|_Alignof|_Atomic|"
    "_Generic|_Noreturn|_Static_assert|_Thread_local|alignas|alignof|bool|constexpr|false|nullptr|"
    "static_assert|thread_local|true|typeof|typeof_unqual|_BitInt|_Decimal(32|64|128)"
)

_FILE = """\
/* $name: $form form, order $N.
 * Call ${name}_init once, then ${name}_step every $T s. */

typedef struct {
$members
} ${name}_state;

void ${name}_init(${name}_state *s)
{
$init
}

$real ${name}_step(${name}_state *s, $real x)
{
$constants

$loop
}
"""

_LOOPS = {
    "gain": """
(void)s;
return gain * x;
""",
    "direct": """
$real y = b[0] * x;
for (int k = 0; k < $N; k++)
    y += b[k + 1] * s->v[k] - a[k + 1] * s->w[k];
for (int k = $last; k > 0; k--) { /* oldest first */
    s->v[k] = s->v[k - 1];
    s->w[k] = s->w[k - 1];
}
s->v[0] = x;
s->w[0] = y;
return y;
""",
    "canonical": """
$real w0 = x;
for (int k = 0; k < $N; k++)
    w0 -= a[k + 1] * s->w[k];
$real y = b[0] * w0;
for (int k = 0; k < $N; k++)
    y += b[k + 1] * s->w[k];
for (int k = $last; k > 0; k--) /* oldest first */
    s->w[k] = s->w[k - 1];
s->w[0] = w0;
return y;
""",
    "transposed": """
const $real y = b[0] * x + s->v[0];
for (int k = 1; k < $N; k++)
    s->v[k - 1] = b[k] * x - a[k] * y + s->v[k];
s->v[$last] = b[$N] * x - a[$N] * y;
return y;
""",
    "direct_transposed": """
const $real u = x + s->w[0];
const $real y = b[0] * u + s->v[0];
for (int k = 1; k < $N; k++) {
    s->v[k - 1] = s->v[k] + b[k] * u;
    s->w[k - 1] = s->w[k] - a[k] * u;
}
s->v[$last] = b[$N] * u;
s->w[$last] = -a[$N] * u;
return y;
""",
    "biquads": """
for (int i = 0; i < $count; i++) {
    const $real y = b[i][0] * x + s->v[i][0];
    s->v[i][0] = b[i][1] * x - a[i][1] * y + s->v[i][1];
    s->v[i][1] = b[i][2] * x - a[i][2] * y;
    x = y; /* the next section's input */
}
return x;
""",
    "biquads_transposed": """
for (int i = 0; i < $count; i++) {
    const $real w0 = x - a[i][1] * s->w[i][0] - a[i][2] * s->w[i][1];
    x = b[i][0] * w0 + b[i][1] * s->w[i][0] + b[i][2] * s->w[i][1];
    s->w[i][1] = s->w[i][0];
    s->w[i][0] = w0;
}
return x;
""",
    "state_space": """
const ${name}_state now = *s;
$real y = D * x;
for (int i = 0; i < $N; i++) {
    y += C[i] * now.q[i];
    s->q[i] = B[i] * x;
    for (int k = 0; k < $N; k++)
        s->q[i] += A[i][k] * now.q[k];
}
return y;
""",
}


def c_source(name: Any, real: str, structure: Structure, state: Numbers, T: float) -> str:
    """Return one C file. `real` is its number type, to which everything is already rounded."""
    if not isinstance(name, str):
        raise TypeError(f'name must be a string such as "lowpass", not {name!r}.')
    if not re.fullmatch("[A-Za-z_][A-Za-z0-9_]*", name):
        raise ValueError(
            f"name must be a C identifier, not {name!r}. Use the letters a to z and A to Z, "
            "digits and underscores, and do not begin with a digit."
        )
    if _KEYWORDS.fullmatch(name):
        raise ValueError(f"name must not be the C keyword {name!r}. Try {name + '_filter'!r}.")
    constants, delays = _tables(structure, state)
    order = len(state) // (2 if "direct" in structure.form else 1)
    fields = {"name": name, "real": real, "N": order, "last": order - 1}
    loop = _LOOPS[structure.form if order else "gain"].strip()
    if order == 1:  # leave out the loops that would never run
        loop = re.sub(r"for \(int k = (1|\$last);.*\n(    .*\n)+(}\n)?", "", loop)
    start = [f"    .{key} = {_initializer(value, real, 4)}," for key, value in delays.items()]
    init = [f"static const {name}_state start = {{", *start, "};", "*s = start;"]
    parts = {
        "members": [f"{real} {key}{_shape(value)};" for key, value in delays.items()],
        "init": init,
        "constants": [
            f"static const {real} {key}{_shape(value)} = {_initializer(value, real, 0)};"
            for key, value in constants.items()
        ],
        "loop": [Template(loop).substitute(fields, count=(order + 1) // 2)],
    }
    blocks = {key: textwrap.indent("\n".join(lines), "    ") for key, lines in parts.items()}
    form = structure.form.replace("_", " ")
    return Template(_FILE).substitute(fields | blocks, form=form, T=f"{T:.9g}")


def _tables(structure: Structure, state: Numbers) -> tuple[dict[str, Any], dict[str, Any]]:
    """Return the coefficients and the delays, under their names in C."""
    if not state:  # C has no empty struct
        return {"gain": structure.advance([], 1, float)[0]}, {"unused": 0}
    if isinstance(structure, Matrices):
        return vars(structure), {"q": state}
    if isinstance(structure, Cascade):
        # A first-order section is padded with zeros, so that one loop serves all.
        rows = [
            ([*s.b, 0][:3], [*s.a, 0][:3], [*state[own], 0][:2]) for s, own in structure.route()
        ]
        b, a, contents = zip(*rows, strict=True)
        return {"b": b, "a": a}, {"w" if structure.backwards else "v": contents}
    names = {"canonical": "w", "transposed": "v"}.get(structure.form, "vw")
    lines = np.reshape(state, (len(names), -1))
    return {"b": structure.b, "a": structure.a}, dict(zip(names, lines, strict=True))


def _shape(table: Any) -> str:
    return "".join(f"[{length}]" for length in np.shape(table))


def _initializer(table: Any, real: str, margin: int) -> str:
    """Write a number with the fewest digits that give it back, or a table of them in braces."""
    if not np.ndim(table):
        return f"{np.float32(table + 0)!s}f" if real == "float" else repr(float(table + 0))
    entries = [_initializer(entry, real, margin + 4) for entry in table]
    if np.ndim(table) == 1:
        entries = [line.rstrip(",") for line in textwrap.wrap(", ".join(entries), 72)]
        if len(entries) == 1:
            return f"{{{entries[0]}}}"
    rows = "".join(f"{' ' * margin}    {entry},\n" for entry in entries)
    return f"{{\n{rows}{' ' * margin}}}"

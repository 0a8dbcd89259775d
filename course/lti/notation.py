"""Numbers, polynomials and matrices as LaTeX and as plain text."""

from collections.abc import Iterable

from course.lti.checks import Array

MAX_TERMS = 14  # a longer polynomial is shown with a gap in the middle


def number(value: float) -> str:
    """Write eight significant digits: poles near z = 1 depend on the later ones."""
    mantissa, _, exponent = f"{value + 0.0:.8g}".partition("e")
    if not exponent:
        return mantissa
    return (rf"{mantissa} \cdot " if mantissa != "1" else "") + f"10^{{{int(exponent)}}}"


def polynomial(coefficients: Array, variable: str, powers: Iterable[int]) -> str:
    """Write Σ coefficient·variable^power as LaTeX."""
    terms = []
    for coefficient, power in zip(coefficients, powers, strict=True):
        if coefficient:
            symbol = {0: "", 1: variable}.get(power, f"{variable}^{{{power}}}")
            size = number(abs(coefficient))
            body = symbol if size == "1" and symbol else rf"{size}\,{symbol}" if symbol else size
            terms.append(f"{'-' if coefficient < 0 else '+'} {body}")
    if len(terms) > MAX_TERMS:
        terms = [*terms[:4], r"+ \cdots", *terms[-2:]]
    return " ".join(terms).removeprefix("+ ") or "0"


def fraction(top: str, bottom: str) -> str:
    return top if bottom == "1" else rf"\frac{{{top}}}{{{bottom}}}"


def matrix(values: Array) -> str:
    rows = r" \\ ".join(" & ".join(number(entry) for entry in row) for row in values)
    return rf"\begin{{bmatrix}} {rows} \end{{bmatrix}}"


def period(T: float | None) -> str:
    return "" if T is None else rf", \qquad T = {number(T)}"


def as_list(values: Array) -> str:
    """Write an array as a Python list, to eight significant digits."""
    entries = (as_list(row) if values.ndim > 1 else f"{row + 0.0:.8g}" for row in values)
    return f"[{', '.join(entries)}]"

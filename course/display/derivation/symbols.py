"""What both derivations share: the problem, the way formulas are written, and the result."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

import sympy as sp

s = sp.Symbol("s")
w = sp.Dummy("w")  # z⁻¹

Step = tuple[str, list[str]]  # a sentence, and the formulas that follow it


@dataclass(frozen=True)
class Problem:
    num: sp.Poly
    den: sp.Poly
    T: sp.Expr
    delay: int  # samples

    @property
    def is_numeric(self) -> bool:
        return not (self.T.free_symbols or (self.num.free_symbols | self.den.free_symbols) - {s})

    def opening(self) -> Step:
        top, bottom = (latex(side.as_expr()) for side in (self.num, self.den))
        ratio = top if bottom == "1" else rf"\frac{{{top}}}{{{bottom}}}"
        period = "" if self.T == sp.Symbol("T") else rf", \qquad T = {latex(self.T)}"
        aside = f", setting its delay of {self.delay} samples aside" if self.delay else ""
        return f"Start from the analog system{aside}.", [f"H(s) = {ratio}{period}"]


@dataclass(frozen=True, repr=False)
class Derivation:
    """Worked steps, and the coefficients `b` and `a` at which they arrive."""

    steps: list[Step]
    b: list[sp.Expr]
    a: list[sp.Expr]

    @property
    def latex(self) -> str:
        """The steps as LaTeX paragraphs, to paste into a report."""
        source = "\n\n".join(
            "\n".join([text, *(rf"\[ {formula} \]" for formula in formulas)])
            for text, formulas in self.steps
        )
        return re.sub(r"\*\*(.*?)\*\*", r"\\textbf{\1}", source)

    def __getitem__(self, steps: slice) -> "Derivation":
        """Show only some of the steps, as in `working[:3]`, to fill one slide."""
        if not isinstance(steps, slice):
            raise TypeError("Choose steps with a slice, such as working[:3].")
        return replace(self, steps=self.steps[steps])

    def _repr_markdown_(self) -> str:
        return "\n\n".join(
            "\n\n".join([text, *(f"$${formula}$$" for formula in formulas)])
            for text, formulas in self.steps
        )

    def __repr__(self) -> str:
        b, a = ([readable(c) for c in side] for side in (self.b, self.a))
        return f"<Derivation: b = {b}, a = {a}>"


def exact(value: float) -> sp.Rational:
    """Return the fraction that a float most likely stands for."""
    simple = Fraction(value).limit_denominator(1000)
    return sp.Rational(simple if float(simple) == value else Fraction(f"{value:.15g}"))


def readable(expression: sp.Expr) -> sp.Expr:
    """Write tenths, hundredths and unwieldy numbers as decimals of eight digits."""

    def is_decimal(x: sp.Number) -> bool:
        return x.is_Float or x.q > 999 or abs(x.p) > 10**8 or (x.q % 10 == 0 and 1000 % x.q == 0)

    numbers = filter(is_decimal, sp.sympify(expression).atoms(sp.Number))
    return sp.sympify(expression).xreplace({x: sp.Float(f"{float(x):.8g}", 8) for x in numbers})


def latex(expression: sp.Expr) -> str:
    return sp.latex(readable(expression), min=-6, max=9)


def weighted_sum(coefficients: Sequence[sp.Expr], names: Sequence[str]) -> list[str]:
    """Write each coefficient·name with its sign in front, leaving out the zeros."""
    terms = []
    for coefficient, name in zip(map(sp.sympify, coefficients), names, strict=True):
        if coefficient.is_zero:
            continue
        negative = not coefficient.is_Add and coefficient.could_extract_minus_sign()
        size = latex(-coefficient if negative else coefficient)
        if name and coefficient.is_Add:
            size = rf"\left({size}\right)"
        body = name if name and size in ("1", "1.0") else rf"{size}\,{name}" if name else size
        terms.append(f"{'-' if negative else '+'} {'1' if body == '1.0' else body}")
    return terms or ["+ 0"]


def one_line(terms: list[str]) -> str:
    return " ".join(terms).removeprefix("+ ")


def wrapped(left: str, terms: list[str]) -> str:
    """Write left = sum of terms, on as many lines as a page's width needs."""
    lines = [[terms[0]]]
    for term in terms[1:]:
        if len("".join(lines[-1]) + term) > 135:
            lines.append([])
        lines[-1].append(term)
    if len(lines) == 1:
        return f"{left} = {one_line(terms)}"
    rest = "".join(rf" \\ & {' '.join(line)}" for line in lines[1:])
    return rf"\begin{{aligned}} {left} = {{}} & {one_line(lines[0])}{rest} \end{{aligned}}"


def in_z(coefficients: Sequence[sp.Expr]) -> list[str]:
    return weighted_sum(
        coefficients, [f"z^{{-{k}}}" if k else "" for k in range(len(coefficients))]
    )


def ascending(polynomial: sp.Expr, length: int) -> list[sp.Expr]:
    """Return the coefficients of 1, w, w², …."""
    expanded = sp.expand(polynomial)
    return [expanded.coeff(w, k) for k in range(length)]


def finish(problem: Problem, steps: list[Step], b: list[sp.Expr], a: list[sp.Expr]) -> Derivation:
    """Put the delay back, and read off the difference equation."""
    lag, zeros = problem.delay, [sp.S.Zero] * problem.delay
    top, bottom = (
        [sp.Float(c, 20) if problem.is_numeric and c.is_Rational and c.q > 99 else c for c in side]
        for side in (b, a)
    )
    fraction = rf"\frac{{{one_line(in_z(top))}}}{{{one_line(in_z(bottom))}}}"
    formulas = []
    if len(fraction) > 150:
        formulas = [
            f"{name}_{{{k}}} = {latex(c)}"
            for name, side, first in (("b", top, 0), ("a", bottom, 1))
            for k, c in enumerate(side)
            if k >= first
        ]
        top, bottom = (list(sp.symbols(f"{name}:{len(a)}")) for name in "ba")
        bottom[0] = sp.S.One
        fraction = rf"\frac{{{one_line(in_z(top))}}}{{{one_line(in_z(bottom))}}}"
    delay = rf"z^{{-{lag}}}\," if lag else ""
    text = rf"The result, with the delay back as $z^{{-{lag}}}$:" if lag else "The result:"
    result = text, [f"H_d(z) = {delay}{fraction}", *formulas]
    outputs = [f"y[n-{k}]" for k in range(1, len(a))]
    inputs = [f"x[n-{k + lag}]" if k + lag else "x[n]" for k in range(len(b))]
    terms = weighted_sum([*(-c for c in bottom[1:]), *top], outputs + inputs)
    equation = "Each $z^{-1}$ is a delay of one sample, so:", [wrapped("y[n]", terms)]
    return Derivation([problem.opening(), *steps, result, equation], zeros + b, a + zeros)

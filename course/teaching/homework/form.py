"""The forms of answer that an exercise can ask for. `digits` counts significant digits."""

from course.homework.forms import Form


def number(digits: int = 4) -> Form:
    """One real or complex number."""
    return Form("number", digits)


def integer() -> Form:
    return Form("integer")


def array(digits: int = 4) -> Form:
    """Numbers in order, as a row or a column."""
    return Form("array", digits)


def integers() -> Form:
    return Form("integers")


def matrix(digits: int = 4) -> Form:
    return Form("matrix", digits)


def roots(digits: int = 4) -> Form:
    """Numbers in any order, a repeated one as often as it occurs."""
    return Form("roots", digits)


def transfer(digits: int = 4) -> Form:
    """(b, a) in ascending powers of 1/z, scaled or padded in any way."""
    return Form("transfer", digits)


def ratio(digits: int = 4) -> Form:
    """(num, den) in descending powers of s or z, scaled or padded in any way."""
    return Form("ratio", digits)


def choice(*words: str | bool) -> Form:
    """One of the words, in any letter case."""
    return Form("choice", choices=words)


def choices(*words: str | bool) -> Form:
    """A list, each entry one of the words."""
    return Form("choices", choices=words)

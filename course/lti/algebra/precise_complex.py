"""Complex numbers with `Decimal` parts. Use them inside `precise.digits`."""

from decimal import Decimal

from course.lti.algebra.precise import ONE, ZERO


class Complex:
    """re + j·im, with the few operations that partial fractions need."""

    __slots__ = ("im", "re")

    def __init__(self, re: Decimal, im: Decimal = ZERO) -> None:
        self.re, self.im = re, im

    @classmethod
    def exact(cls, value: complex) -> "Complex":
        return cls(Decimal(value.real), Decimal(value.imag))

    def __complex__(self) -> complex:
        return complex(float(self.re) + 0.0, float(self.im) + 0.0)

    def size(self) -> Decimal:
        """Return |re| + |im|, which compares magnitudes well enough and needs no square root."""
        return abs(self.re) + abs(self.im)

    def conjugate(self) -> "Complex":
        return Complex(self.re, -self.im)

    def scaled(self, factor: Decimal | int) -> "Complex":
        return Complex(self.re * factor, self.im * factor)

    def inverse(self) -> "Complex":
        return self.conjugate().scaled(1 / (self.re * self.re + self.im * self.im))

    def __add__(self, other: "Complex") -> "Complex":
        return Complex(self.re + other.re, self.im + other.im)

    def __sub__(self, other: "Complex") -> "Complex":
        return Complex(self.re - other.re, self.im - other.im)

    def __mul__(self, other: "Complex") -> "Complex":
        return Complex(
            self.re * other.re - self.im * other.im, self.re * other.im + self.im * other.re
        )

    def __pow__(self, exponent: int) -> "Complex":
        if not self.im:
            return Complex(self.re**exponent)
        result, square = Complex(ONE), self if exponent >= 0 else self.inverse()
        for bit in reversed(f"{abs(exponent):b}"):
            result = result * square if bit == "1" else result
            square = square * square
        return result


NOUGHT, UNIT = Complex(ZERO), Complex(ONE)

"""Derives the free ROM's constants and polynomials, and prints them as src/maths/constants.s.

Each polynomial is a Taylor series that is economised: its highest terms are traded for Chebyshev
polynomials, which spreads the error evenly over the range. All of it is exact rational arithmetic,
so the result is the same on every machine.
"""

from collections.abc import Callable
from fractions import Fraction
from math import factorial

Polynomial = list[Fraction]
"""Coefficients, from the constant up."""

MANTISSA_BITS = 32
EXPONENT_BIAS = 128
# A period's first part is this short, so that its product with a count of periods is exact.
SHORT_BITS = 24
TAYLOR_TERMS = 40


def arctan(x: Fraction, hyperbolic: bool = False) -> Fraction:
    """For x up to 1/3, to over 30 digits."""
    square = x * x if hyperbolic else -x * x
    return sum((x * square**n / (2 * n + 1) for n in range(TAYLOR_TERMS)), Fraction())


PI = 16 * arctan(Fraction(1, 5)) - 4 * arctan(Fraction(1, 239))
LN_2 = 2 * arctan(Fraction(1, 3), hyperbolic=True)
LN_10 = 3 * LN_2 + 2 * arctan(Fraction(1, 9), hyperbolic=True)


def plus(a: Polynomial, b: Polynomial, times: Fraction | int = 1) -> Polynomial:
    """a + times * b."""
    length = max(len(a), len(b))
    a, b = (each + [Fraction()] * (length - len(each)) for each in (a, b))
    return [x + times * y for x, y in zip(a, b, strict=True)]


def times_line(a: Polynomial, constant: Fraction, slope: Fraction) -> Polynomial:
    """a * (constant + slope * x)."""
    return plus([constant * x for x in a], [Fraction(), *a], slope)


def economised(series: Polynomial, low: Fraction, high: Fraction, terms: int) -> Polynomial:
    """The series cut down to `terms`, for x from `low` to `high`."""
    line = (-(high + low) / (high - low), 2 / (high - low))
    chebyshev = [[Fraction(1)], list(line)]
    while len(chebyshev) < len(series):
        doubled = times_line(chebyshev[-1], 2 * line[0], 2 * line[1])
        chebyshev.append(plus(doubled, chebyshev[-2], -1))
    while len(series) > terms:
        highest = chebyshev[len(series) - 1]
        series = plus(series, highest, -series[-1] / highest[-1])[:-1]
    return series


def taylor(coefficient: Callable[[int], Fraction]) -> Polynomial:
    """The series with these coefficients."""
    return [coefficient(n) for n in range(TAYLOR_TERMS)]


def arctan_series() -> Polynomial:
    """atan(x) / x in powers of x squared. The plain series is too slow at 1, so this is Euler's,
    in x^2 / (1 + x^2), with 1 / (1 + x^2) expanded about the middle of the range."""
    reciprocal: Polynomial = []
    for _ in range(TAYLOR_TERMS):
        reciprocal = plus([Fraction(2, 3)], times_line(reciprocal, Fraction(1, 3), Fraction(-2, 3)))
    series: Polynomial = []
    term = reciprocal = economised(reciprocal, Fraction(0), Fraction(1), 20)
    for n in range(1, TAYLOR_TERMS + 5):
        series = plus(series, term)
        product: Polynomial = []
        for coefficient in reversed(term):
            product = plus([Fraction(), *product], reciprocal, coefficient)
        term = [Fraction(), *(x * 2 * n / (2 * n + 1) for x in product)]
        term = [x.limit_denominator(2**100) for x in economised(term, Fraction(0), Fraction(1), 20)]
    return series


def rounded(x: Fraction, bits: int = MANTISSA_BITS) -> tuple[int, int]:
    """The exponent and mantissa of the nearest number with so many bits."""
    exponent = 0
    while abs(x) >= Fraction(2) ** exponent:
        exponent += 1
    while abs(x) < Fraction(2) ** (exponent - 1):
        exponent -= 1
    mantissa = round(abs(x) * Fraction(2) ** (bits - exponent)) << (MANTISSA_BITS - bits)
    return (exponent + 1, mantissa >> 1) if mantissa >> MANTISSA_BITS else (exponent, mantissa)


def line_of(x: Fraction) -> str:
    """The five bytes of `x`. The sign takes the place of the mantissa's top bit."""
    exponent, mantissa = rounded(x)
    signed = mantissa if x < 0 else mantissa - (1 << (MANTISSA_BITS - 1))
    stored = bytes([exponent + EXPONENT_BIAS]) + signed.to_bytes(MANTISSA_BITS // 8, "big")
    return f"        .byte {', '.join(f'${byte:02X}' for byte in stored)} ; {float(x):.10g}"


def period(length: Fraction) -> list[Fraction]:
    """Its reciprocal, and itself in two parts."""
    exponent, mantissa = rounded(length, SHORT_BITS)
    first = mantissa * Fraction(2) ** (exponent - MANTISSA_BITS)
    return [1 / length, first, length - first]


NUMBERS: dict[str, list[Fraction]] = {
    "half": [Fraction(1, 2)],
    "one": [Fraction(1)],
    "ten": [Fraction(10)],
    "billion": [Fraction(10**9)],
    "rounds_to_nine_digits": [10**8 - Fraction(1, 16)],
    "rounds_to_ten_digits": [10**9 - Fraction(1, 2)],
    # BASIC 1.1's PI has only the digits that it prints.
    "pi": [round(PI, 8)],
    "right_angle": [PI / 2],
    # A shade over, so that INT(LOG(1000)) is 3.
    "log_e": [1 / LN_10 + Fraction(1, 2**33)],
    "half_turn": period(PI),
    "doubling": period(LN_2),
}

# (sqrt 2 - 1) / (sqrt 2 + 1), and ln 2 / 2, each with a little to spare.
LN_REACH, EXP_REACH = Fraction(172, 1000), Fraction(347, 1000)
POLYNOMIALS: dict[str, Polynomial] = {
    "sine_terms": economised(
        taylor(lambda n: Fraction((-1) ** n, factorial(2 * n + 1))),
        Fraction(0),
        (PI * PI / 4).limit_denominator(1000),
        6,
    ),
    "arctan_terms": economised(arctan_series(), Fraction(0), Fraction(1), 11),
    "ln_terms": economised(taylor(lambda n: Fraction(2, 2 * n + 1)), Fraction(0), LN_REACH**2, 5),
    "exp_terms": economised(taylor(lambda n: Fraction(1, factorial(n))), -EXP_REACH, EXP_REACH, 8),
}

if __name__ == "__main__":
    print("; Written by constants.py. A polynomial runs from its highest power to a zero byte.")
    print("\n        piece within_page\nconstants:")
    for name, numbers in NUMBERS.items():
        print(f"{name}:", *map(line_of, numbers), sep="\n")
    for name, terms in POLYNOMIALS.items():
        print(f"{name}:", *map(line_of, reversed(terms)), "        .byte 0", sep="\n")

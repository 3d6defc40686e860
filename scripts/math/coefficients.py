"""Prints the polynomials and tables of packages/ndarray/src/kernels/js/math/coefficients.ts.

Run: npx tsx scripts/python/run.ts mpmath scripts/math/coefficients.py
"""

from collections.abc import Callable, Iterable, Iterator

import mpmath as mp

Function = Callable[[mp.mpf], mp.mpf]

mp.mp.prec = 1400


def show(name: str, comment: str, values: Iterable[mp.mpf]) -> None:
    print(f'/** {comment} */\nexport const {name}: readonly number[] = {[float(v) for v in values]};')


def fit(name: str, text: str, f: Function, low: float, high: float, count: int) -> None:
    """Interpolates at Chebyshev nodes, which comes within a bit or so of the best polynomial."""
    with mp.workprec(300):
        highest_first, error = mp.chebyfit(f, [mp.mpf(low), mp.mpf(high)], count, error=True)
    bits = int(-mp.log(error, 2))
    show(name, f'{text} on [{low}, {high}], to 2^-{bits}.', reversed(highest_first))


def in_square(f: Function) -> Function:
    """f(r) as a function of z = r². Zero is avoided, where the quotients have only a limit."""
    return lambda z: f(mp.sqrt(max(z, mp.mpf(2) ** -100)))


def pieces(value: mp.mpf, *places: int) -> Iterator[mp.mpf]:
    """Rounds to each number of binary places in turn, and ends with what is left."""
    for place in places:
        piece = mp.nint(value * 2**place) / 2**place
        value -= piece
        yield piece
    yield value


def exp2_slope(r: mp.mpf) -> mp.mpf:
    return mp.expm1(r * mp.ln2) / r if r else mp.ln2


fit('EXP2_32', '(2^r - 1) / r', exp2_slope, -0.5, 0.5, 6)
fit('SINH', '(sinh r - r) / r³ in r²', in_square(lambda r: (mp.sinh(r) - r) / r**3), 0, 0.1202, 5)
fit('COSH', '(cosh r - 1) / r² in r²', in_square(lambda r: (mp.cosh(r) - 1) / r**2), 0, 0.1202, 5)

artanh_tail = in_square(lambda s: 2 * (mp.atanh(s) - s) / s**3)
fit('LOG', '2 (artanh s - s) / s³ in s²', artanh_tail, 0, 0.0295, 7)
fit('LOG_NARROW', '2 (artanh s - s) / s³ in s²', artanh_tail, 0, 0.0005, 4)
fit('LOG_32', '2 artanh(s) / s in s²', in_square(lambda s: 2 * mp.atanh(s) / s), 0, 0.0295, 4)
fit('LOG_POWER_32', '2 artanh(s) / s in s²', in_square(lambda s: 2 * mp.atanh(s) / s), 0, 0.0295, 5)
fit('CBRT', '∛((1 + d) / (1 - d))', lambda d: mp.cbrt((1 + d) / (1 - d)), -0.089, 0.001, 5)

fit('SIN', '(sin r - r) / r³ in r²', in_square(lambda r: (mp.sin(r) - r) / r**3), 0, 0.617, 7)
cos_tail = in_square(lambda r: (mp.cos(r) - 1 + r**2 / 2) / r**4)
fit('COS', '(cos r - 1 + r² / 2) / r⁴ in r²', cos_tail, 0, 0.617, 6)
fit('SIN_32', 'sin(r) / r in r²', in_square(mp.sinc), 0, 2.468, 5)
for suffix, arcsin_count, arctan_count in ('', 13, 12), ('_32', 6, 6):
    arcsin_tail = in_square(lambda t: (mp.asin(t) - t) / t**3)
    arctan_tail = in_square(lambda t: (mp.atan(t) - t) / t**3)
    fit(f'ARCSIN{suffix}', '(arcsin t - t) / t³ in t²', arcsin_tail, 0, 0.25, arcsin_count)
    fit(f'ARCTAN{suffix}', '(arctan t - t) / t³ in t²', arctan_tail, 0, 0.25, arctan_count)

steps = [mp.mpf(2) ** (mp.mpf(j) / 16) for j in range(16)]
show('EXP_STEPS', '2^(j / 16).', steps)
show('EXP_STEP_ERRORS', 'The relative error of each step.', [s / float(s) - 1 for s in steps])
logs = [list(pieces(mp.log(mp.mpf(j if j > 8 else j + 16) / 16), 39)) for j in range(16)]
show('LOG_STEPS', 'log(j / 16) for j from 9 to 24, at j mod 16, to 39 binary places.', [p[0] for p in logs])
show('LOG_STEP_ERRORS', 'What each step lacks.', [p[1] for p in logs])

show('LN2', 'ln 2 to 38 binary places, and the rest.', pieces(mp.ln2, 38))
show('LOG2_E', 'log₂ e to 25 binary places, and the rest.', pieces(1 / mp.ln2, 25))
show('LOG10_E', 'log₁₀ e to 27 binary places, and the rest.', pieces(1 / mp.ln10, 27))
show('LOG10_2', 'log₁₀ 2 to 39 binary places, and the rest.', pieces(mp.log10(2), 39))
show('HALF_PI', 'π / 2 as a float64, and the rest.', pieces(mp.pi / 2, 52))
show('HALF_PI_SHORT', 'π / 2 to 25 binary places, and the rest.', pieces(mp.pi / 2, 25))
show('HALF_PI_LONG', 'π / 2 in three parts of 33 bits, and the rest.', pieces(mp.pi / 2, 32, 65, 98))
digits = [int(2 / mp.pi * 2 ** (24 * (j - 3))) % 2**24 for j in range(52)]
show('TWO_OVER_PI', 'Four zeros, the digits of 2 / π in base 2²⁴, and zeros to fill 64.', digits + [0] * 12)

"""Elementwise functions, and the methods that mirror them."""

import math
import re

import numpy as np

from inputs import DTYPES, FLOATS, INTEGERS
from oracle import Call, case

EXACT_UNARY = 'negative abs sign square reciprocal floor ceil trunc isnan isinf isfinite logicalNot invert'
EXACT_BINARY = """add subtract multiply divide floorDivide mod fmod equal notEqual less lessEqual greater
    greaterEqual logicalAnd logicalOr logicalXor bitwiseAnd bitwiseOr bitwiseXor leftShift rightShift"""
FLOAT_UNARY = """sqrt cbrt exp exp2 expm1 log log2 log10 log1p sin cos tan arcsin arccos arctan sinh cosh tanh
    arcsinh arccosh arctanh deg2rad rad2deg rint"""
METHODS = '.add .floorDivide .lessEqual .logicalOr .negative .floor'
NO_FLOAT16 = 'there is no float16, so float32 stands in'


def ufunc(name):
    return getattr(np, re.sub('[A-Z]', lambda letter: '_' + letter[0].lower(), name.lstrip('.')))


def scalar(g):
    """A scalar that JS reads as the same kind: a whole number is an int, whatever it was drawn as."""
    kind = g.pick(['bool', 'int8', 'int8', 'float64', 'float64', 'wide'])
    value = g.pick([300, -129, 2**31, 2**40, 2**60, -(2**63), 2**64 - 1]) if kind == 'wide' else g.value(kind)
    return int(value) if isinstance(value, float) and value.is_integer() else value


def operands(g, count, among=DTYPES, scalars=0.25):
    """Operands that mostly broadcast. At least one is an array."""
    shape, dtype = g.shape(size=8), g.dtype(among)
    drawn = [g.array(shape, dtype)]
    for _ in range(count - 1):
        other = g.array(g.broadcastable(shape), dtype if g.chance() else among)
        drawn.insert(g.int(0, len(drawn)), scalar(g) if g.chance(scalars) else other)
    return drawn


def out_for(g, inputs, among=DTYPES):
    """Mostly none; else new memory, or an input itself, or that input reversed."""
    arrays = [x for x in inputs if isinstance(x, np.ndarray)]
    target = max(arrays, key=lambda x: (x.ndim, x.size))
    if g.chance(0.75):
        return None
    if g.chance() and target.flags.writeable and str(target.dtype) in among:
        return np.flip(target) if target.ndim and g.chance() else target
    return g.array(target.shape, among, writable=True)


def call_of(g, name, among=DTYPES, outs=DTYPES):
    function = ufunc(name)
    inputs = operands(g, function.nin, among, 0 if name[0] == '.' else 0.25)
    return Call(function, *inputs, out=out_for(g, inputs, outs))


def is_huge(value):
    return isinstance(value, int) and value >= 2**63


@case(*EXACT_UNARY.split(), *METHODS.split())
@case(*EXACT_BINARY.split(), weight=2)
def exact(g, name):
    integral = name.startswith('bitwise') or name.endswith('Shift') or name == 'invert'
    call = call_of(g, name, ('bool', *INTEGERS) if integral and g.chance(0.9) else DTYPES)
    first = call.args[0]
    if name == 'reciprocal' and first.dtype.kind != 'f' and not first.all():
        return None  # NumPy's answer for 1 / 0 in integers depends on the processor.
    plain = np.result_type(*(x for x in call.args if isinstance(x, np.ndarray)))
    is_logical = 'logical' in name
    is_comparison = re.search('qual|less|greater', name)
    huge = any(map(is_huge, call.args)) and (is_logical or (is_comparison and plain == bool))
    return call.differs(
        'comparisons and logical functions take whole scalars of any size',
        huge,
        instead=lambda *x, **options: ufunc(name)(*(float(v) if is_huge(v) else v for v in x), **options),
    )


@case('minimum', 'maximum', 'fmin', 'fmax')
def extreme(g, name):
    return call_of(g, name).within(any_zero=True)


def in_float32(function):
    return lambda *inputs, **options: function(*inputs, **options, dtype='float32')


def result_dtype(function, inputs):
    try:
        with np.errstate(all='ignore'):
            return function(*inputs).dtype.name
    except (TypeError, ValueError, OverflowError):
        return None


@case(*FLOAT_UNARY.split(), 'arctan2', 'hypot', 'logaddexp', 'copysign', '.sqrt')
def real(g, name):
    call = call_of(g, name, outs=('float32', 'int32'))
    ulps = 0 if name in ('sqrt', 'rint', 'copysign', 'deg2rad', 'rad2deg') else 4
    dtype = result_dtype(ufunc(name), call.args)
    # logaddexp cancels near 0, where its error is about two epsilons however small the result.
    call.within(ulps, atol=0 if name != 'logaddexp' else 4e-16 if dtype == 'float64' else 2e-7)
    return call.differs(NO_FLOAT16, dtype == 'float16', instead=in_float32(ufunc(name)))


@case('signbit')
def signbit(g):
    return Call(np.signbit, g.array())


@case('power', weight=3)
def power(g):
    a, b = operands(g, 2)
    if isinstance(b, np.ndarray) and b.dtype.kind == 'f' and 0.5 in b and -math.inf in np.ravel(a):
        return None  # NumPy takes a square root or a power here, depending on the strides.
    return Call(np.power, a, b).within(4, any_zero=True)


@case('where', weight=3)
def where(g):
    a, b = operands(g, 2)
    condition = g.array(g.broadcastable(max(np.shape(a), np.shape(b), key=len)), g.pick(['bool', g.dtype()]))
    dtype = np.result_type(a, b)
    wraps = dtype.kind in 'iu' and any(
        isinstance(x, int) and not np.iinfo(dtype).min <= x <= np.iinfo(dtype).max for x in (a, b)
    )
    return Call(np.where, condition, a, b).differs('where refuses a scalar that does not fit', wraps, refused=True)


@case('clip', '.clip', weight=2)
def clip(g):
    a = g.array(g.shape(size=8))
    bounds = [g.pick([None, scalar(g), scalar(g), g.array(g.broadcastable(a.shape))]) for _ in range(2)]
    if a.dtype == bool and all(bound is None for bound in bounds):
        return None  # NumPy has no unary plus for bools.
    return Call(np.clip, a, *bounds, out=out_for(g, [a])).within(any_zero=True)


@case('round', '.round', weight=2)
def rounding(g):
    a = g.array(g.shape(size=8), low=-90, high=90)
    decimals = g.pick([None, 0, 1, 2, -1, -2])
    if a.dtype.kind != 'f' and a.size and decimals and decimals < 0 and np.abs(a.astype(float)).max() > 2**30:
        return None  # Converting an out-of-range float back to an integer depends on the processor.
    call = Call(lambda a, decimals: np.round(a, decimals or 0), a, decimals=decimals)
    return call.differs('round keeps bool', a.dtype == bool and not decimals, instead=lambda a, **_: a.copy())


@case('nanToNum')
def nan_to_num(g):
    fills = {name: g.pick([None, g.value('float64', 0)]) for name in ('nan', 'posinf', 'neginf')}
    return Call(lambda a, nan, **rest: np.nan_to_num(a, nan=0 if nan is None else nan, **rest), g.array(), **fills)


def near(g):
    """Two operands, often equal or nearly so."""
    if g.chance(0.4):
        return operands(g, 2, scalars=0)
    a = g.array(g.shape(size=8), FLOATS)
    return a, g.view(np.array(a * g.pick([1, 1, 1 + 9e-6, 1 + 11e-6, 1.1]), g.dtype(FLOATS)))


@case('isclose', 'allclose', weight=2)
def close(g, name):
    options = {'rtol': g.pick([1e-5, 0, 0.25]), 'atol': g.pick([1e-8, 0, 1]), 'equalNan': g.chance()}
    return Call(lambda a, b, equalNan, **rest: getattr(np, name)(a, b, equal_nan=equalNan, **rest), *near(g), **options)


@case('arrayEqual', weight=2)
def array_equal(g):
    return Call(lambda a, b, equalNan: np.array_equal(a, b, equalNan), *near(g), equalNan=g.chance())

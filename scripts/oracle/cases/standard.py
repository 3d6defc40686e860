"""The rest of the Array API standard: its names, its questions about dtypes, and its forms of unique and cumsum."""

import re

import numpy as np

from exact import factor
from inputs import DTYPES, FLOATS, INTEGERS
from oracle import Big, Call, case

KINDS = ('bool', 'signed integer', 'unsigned integer', 'integral', 'real floating', 'complex floating', 'numeric')
FLOAT_FIELDS = 'bits eps epsneg iexp machep max maxexp min minexp negep nexp nmant precision resolution tiny'


def snake(name):
    return re.sub('[A-Z]', lambda capital: f'_{capital[0].lower()}', name)


def small(g, dtype=DTYPES, **values):
    return g.array(g.shape(size=4), dtype, **values)


@case('acos', 'acosh', 'asin', 'asinh', 'atan', 'atanh')
def inverse(g, name):
    return Call(getattr(np, name), small(g, FLOATS, low=-1, high=2)).within(4)


@case('atan2', 'pow', 'remainder', 'bitwiseLeftShift', 'bitwiseRightShift')
def binary(g, name):
    dtype = g.dtype(FLOATS if name == 'atan2' else INTEGERS)
    a = small(g, dtype, special=0)
    return Call(getattr(np, snake(name)), a, g.array(a.shape, dtype, special=0, low=0)).within(4)


@case('positive', 'bitwiseInvert')
def unary(g, name):
    return Call(getattr(np, snake(name)), small(g))


@case('nextafter', weight=2)
def nextafter(g):
    dtype = g.dtype(FLOATS)
    a = np.array(small(g, dtype))
    if a.size and g.chance():
        info = np.finfo(dtype)
        a.flat[0] = g.pick([info.max, info.tiny, info.smallest_subnormal, 1 - info.epsneg]) * g.pick([1, -1])
    return Call(np.nextafter, a, g.array(g.broadcastable(a.shape), g.pick([dtype, g.dtype()])))


@case('concat')
def concat(g):
    a = g.array(g.shape(1, size=4))
    return Call(np.concat, [a, g.array(a.shape)], axis=g.axis(a))


@case('permuteDims')
def permute_dims(g):
    a = small(g)
    return Call(np.permute_dims, a, g.random.sample(range(a.ndim), a.ndim))


@case('unstack')
def unstack(g):
    a = g.array(g.shape(size=8))
    return Call(np.unstack, a, axis=g.axis(a))


@case('cumulativeSum', 'cumulativeProd')
def cumulative(g, name):
    a = factor(g, g.shape(1, size=6), g.dtype())
    options = {'axis': g.axis(a, none=0.3), 'dtype': 'float64' if g.chance(0.2) else None}

    def reference(a, includeInitial, **options):
        return getattr(np, snake(name))(a, include_initial=includeInitial, **options)

    return Call(reference, a, includeInitial=g.chance(), **options)


def source(g, dtypes=DTYPES):
    dtype = g.dtype(dtypes if g.chance(0.8) else DTYPES)
    return g.array((1,), dtype) if g.chance(0.3) else dtype


def dtype_of(source):
    return np.dtype(getattr(source, 'dtype', source))


def float_limits(source):
    info = np.finfo(dtype_of(source))
    names = [*FLOAT_FIELDS.split(), 'smallestNormal', 'smallestSubnormal']
    return {'dtype': info.dtype, **{name: np.asarray(getattr(info, snake(name))).item() for name in names}}


def integer_limits(source):
    info = np.iinfo(dtype_of(source))
    whole = Big if info.bits == 64 else int
    return {'dtype': info.dtype, 'bits': info.bits, 'min': whole(info.min), 'max': whole(info.max)}


@case('finfo')
def finfo(g):
    return Call(float_limits, source(g, FLOATS)) if g.chance(0.3) else None


@case('iinfo')
def iinfo(g):
    return Call(integer_limits, source(g, INTEGERS))


@case('resultType', weight=3)
def result_type(g):
    operands = [source(g), *(g.pick([source(g), source(g), g.pick([True, 3, 0.5])]) for _ in range(g.int(0, 3)))]
    return Call(np.result_type, *g.random.sample(operands, len(operands)))


@case('canCast', weight=3)
def can_cast(g):
    casting = g.pick(['no', 'equiv', 'safe', 'safe', 'same_kind', 'same_kind', 'unsafe', 'lossy'])
    return Call(np.can_cast, source(g), g.dtype(), **({'casting': casting} if g.chance(0.7) else {}))


@case('isdtype', weight=2)
def isdtype(g):
    def reference(dtype, kinds):
        names = [kinds] if isinstance(kinds, str) else kinds
        return np.isdtype(np.dtype(dtype), tuple(np.dtype(name) if name in DTYPES else name for name in names))

    kinds = [g.pick([*KINDS, *KINDS, *DTYPES, 'whole']) for _ in range(g.int(0, 3))]
    return Call(reference, g.dtype(), kinds[0] if kinds and g.chance() else kinds)

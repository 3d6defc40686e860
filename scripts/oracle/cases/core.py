"""NDArray's own methods, and conversion from nested values."""

import numpy as np

from inputs import DTYPES, FLOATS
from oracle import Big, Call, case


def selector(g, length):
    bound = lambda: g.pick(['', '', g.int(-length - 2, length + 2)])
    if g.chance(0.3):
        return str(g.int(-length - g.chance(0.1), max(length - 1, 0)))
    return f'{bound()}:{bound()}' + g.pick(['', '', ':', ':-1', ':2', ':-2', f':{g.int(-4, 4)}'])


def basic_index(g, a):
    parts = [selector(g, n) for n in a.shape[: g.int(0, a.ndim)]]
    for extra, probability in (('None', 0.3), ('...', 0.3), ('...', 0.03), ('0', 0.05)):
        if g.chance(probability):
            parts.insert(g.int(0, len(parts)), extra)
    return parts


def select(a, *parts):
    index = eval(f'np.s_[{"".join(f"{part}," for part in parts) or "()"}]')
    return a[index if ... in index else (*index, ...)]


def reshaped(g, size):
    shape = []
    while size != 1 and len(shape) < 3:
        shape.append(g.pick([n for n in range(1, (size or 3) + 1) if size % n == 0]))
        size //= shape[-1]
    shape.insert(g.int(0, len(shape)), size + g.chance(0.05))
    if g.chance(0.3):
        shape[g.int(0, len(shape) - 1)] = -1
    return shape


def castable(g, dtype, shape=None):
    """C leaves a cast undefined when the float is not finite or does not fit the integer."""
    source = g.dtype()
    if source in FLOATS and dtype not in ('bool', *FLOATS):
        return g.array(shape, source, special=0, low=0 if dtype[0] == 'u' else -9)
    return g.array(shape, source)


def scalar(g):
    return g.pick([g.value('float64', 0.3), g.int(-200, 300), g.chance(), Big(g.value('int64', 0.5))])


def store(a, index, value):
    # NumPy 2 range-checks Python ints, but lets some floats wrap.
    a[index] = int(value) if a.dtype.kind in 'iu' else value


@case('.slice', weight=3)
def _(g):
    a = g.array()
    parts = basic_index(g, a)
    if parts and g.chance():
        return Call(select, a, ', '.join(parts))
    return Call(select, a, *(int(p) if p.lstrip('-').isdigit() else None if p == 'None' else p for p in parts))


@case('.reshape', 'reshape', weight=2)
def _(g):
    a = g.array(g.shape(max_ndim=4, size=24))
    return Call(np.reshape, a, reshaped(g, a.size))


@case('.transpose', 'transpose')
def _(g):
    a = g.array()
    order = [axis - a.ndim * g.chance() for axis in g.random.sample(range(a.ndim), a.ndim)]
    return Call(np.transpose, a, *g.pick([[], [order], [order], [order], [order[1:]], [[0] * a.ndim]]))


@case('.T')
def _(g):
    return Call(np.transpose, g.array())


@case('.copy', 'copy')
def _(g):
    return Call(np.copy, g.array())


@case('.astype', 'astype', weight=2)
def _(g):
    dtype = g.dtype()
    return Call(np.astype, castable(g, dtype), dtype)


@case('.view', weight=2)
def _(g):
    a, dtype = g.array(special=0), np.dtype(g.dtype(DTYPES[1:]))
    start = a.__array_interface__['data'][0]
    strides = [stride for stride, n in zip(a.strides[:-1], a.shape) if n > 1]
    unaligned = a.size > 0 and any(bytes % dtype.itemsize for bytes in (start, *strides))
    return Call(np.ndarray.view, a, dtype).differs('view needs aligned elements', unaligned, refused=True)


@case('.get')
def _(g):
    a = g.array()
    return Call(lambda a, *index: a[index].item(), a, *(g.int(-n - 1, n) for n in a.shape))


@case('.set')
def _(g):
    a = g.array(writable=True)
    index = [g.int(-n, max(n - 1, 0)) for n in a.shape]
    return Call(lambda a, *rest: store(a, rest[:-1], rest[-1]), a, *index, scalar(g))


@case('.fill')
def _(g):
    return Call(lambda a, value: store(a, ..., value) or a, g.array(writable=True), scalar(g))


def assign(a, values):
    a[...] = values.copy()
    return a


@case('.assign', weight=2)
def _(g):
    a = g.array(writable=True)
    return Call(assign, a, castable(g, a.dtype.name, (1,) * g.chance(0.1) + g.broadcastable(a.shape)))


@case('.assign')
def overlapping(g):
    a = g.array([g.int(2, 4)] * 2, writable=True)
    to, source = g.pick([(a[1:], a[:-1]), (a[:-1], a[1:]), (a, a.T), (a, a[::-1]), (a, a[:, 1]), (a, a)])
    return Call(assign, to, source)


@case('.toArray')
def _(g):
    return Call(np.ndarray.tolist, g.array())


@case('array', 'asarray')
def _(g, name):
    dtype = g.pick([None, g.dtype()])
    return Call(getattr(np, name), castable(g, dtype or 'bool'), dtype=dtype)


@case('array')
def nested(g):
    dtype = g.pick([None, g.dtype()])
    values = g.array(None, ['bool', 'float64'], special=0 if dtype and 'int' in dtype else None, low=0).tolist()
    if isinstance(values, list) and g.chance(0.15):
        values.append(g.pick([1.5, [1.5], []]))
    return Call(np.array, values, dtype=dtype)


@case('array')
def rows(g):
    shape = g.shape(max_ndim=2, size=4)
    return Call(np.array, [g.array(shape), g.array(shape if g.chance(0.9) else None)])

"""Creating, rearranging, joining and repeating arrays."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from inputs import NUMBERS
from oracle import Call, case


def numpy_function(name):
    name = ''.join(f'_{c.lower()}' if c.isupper() else c for c in name.lstrip('.'))
    return getattr(np, name.replace('empty', 'zeros'))


@case('zeros', 'ones', 'empty')
def _(g, name):
    return Call(numpy_function(name), g.pick([g.shape(), g.int(-1, 4)]), dtype=g.pick([None, g.dtype()]))


@case('zerosLike', 'onesLike', 'emptyLike')
def _(g, name):
    return Call(numpy_function(name), g.array(), dtype=g.pick([None, g.dtype()]), shape=g.pick([None, g.shape()]))


@case('full')
def _(g):
    shape = g.shape()
    return Call(np.full, shape, g.pick([float(g.value('float64')), g.chance(), g.array(g.broadcastable(shape))]))


@case('fullLike')
def _(g):
    return Call(np.full_like, g.array(), g.int(-200, 300), dtype=g.pick([None, g.dtype()]))


@case('arange')
def _(g):
    dtype = g.dtype(NUMBERS)
    number = lambda: g.value('float64', 0, 0 if dtype[0] == 'u' else -4, 4) if g.chance() else g.int(0, 9)
    bounds = [number(), number(), g.pick([1, 2, 0.7, 1.5, 0, -1, -0.9])][: g.int(1, 3)]
    if dtype[0] == 'u' and bounds[-1] < 0:
        return None
    call = Call(np.arange, *bounds, dtype=dtype)
    return call.within(atol=2e-6) if dtype == 'float32' else call


@case('linspace')
def _(g):
    dtype = g.pick([None, g.dtype()])
    start, stop = (g.value('float64', 0, low=0 if dtype and dtype[0] == 'u' else -9) for _ in range(2))
    return Call(np.linspace, start, stop, g.int(-1, 7), endpoint=g.chance(), dtype=dtype)


@case('eye')
def _(g):
    lengths = [g.int(0, 4) for _ in range(g.int(1, 2))]
    return Call(np.eye, *lengths, k=g.int(-4, 4), dtype=g.pick([None, g.dtype()]))


@case('diag')
def _(g):
    return Call(np.diag, g.array(g.pick([g.shape(), g.shape(2, 2), g.shape(1, 1, size=3)])), k=g.int(-2, 2))


@case('diagonal', '.diagonal')
def _(g):
    a = g.array(g.shape(2, 4))
    return Call(np.diagonal, a, offset=g.int(-2, 2), axis1=g.axis(a), axis2=g.axis(a))


@case('meshgrid')
def _(g):
    vectors = [g.array(g.shape(0, 2, size=3)) for _ in range(g.int(1, 3))]
    return Call(np.meshgrid, *vectors, indexing=g.pick(['xy', 'ij']), sparse=g.chance(), copy=g.chance())


@case('ravel', '.ravel', 'flatten', '.flatten')
def _(g, name):
    return Call(getattr(np.ndarray, name.lstrip('.')), g.array(), order=g.pick('CCF'))


@case('squeeze', '.squeeze')
def _(g):
    a = g.array([g.pick([1, 1, 1, 2, 0]) for _ in range(g.int(0, 4))])
    return Call(np.squeeze, a, axis=g.axes(a, none=0.5))


@case('flip')
def _(g):
    a = g.array()
    return Call(np.flip, a, axis=g.axes(a, none=0.4))


@case('expandDims')
def _(g):
    a = g.array()
    axis = g.axes(a.ndim + 1)
    return Call(np.expand_dims, a, axis) if g.chance() else Call(np.expand_dims, a, axis=axis)


@case('swapaxes', '.swapaxes')
def _(g):
    a = g.array()
    return Call(np.swapaxes, a, g.axis(a), g.axis(a))


@case('moveaxis')
def _(g):
    a = g.array(g.shape(0, 4))
    count = g.int(0, a.ndim)
    several = [g.random.sample(range(a.ndim), count) for _ in range(2)]
    return Call(np.moveaxis, a, *g.pick([several, several, [g.axis(a), g.axis(a)], [g.axes(a), g.axes(a)]]))


@case('broadcastTo')
def _(g):
    shape = g.shape()
    return Call(np.broadcast_to, g.array(g.broadcastable(shape, 0.2)), shape)


@case('broadcastArrays', 'broadcastShapes')
def _(g, name):
    shape = g.shape(size=8)
    shapes = [g.broadcastable(shape, 0.1) for _ in range(g.int(1, 3))]
    return Call(numpy_function(name), *(shapes if 'Shapes' in name else map(g.array, shapes)))


@case('slidingWindowView')
def _(g):
    a = g.array()
    axis = g.pick([None, g.axes(a)])
    count = a.ndim if axis is None else np.size(axis)
    return Call(sliding_window_view, a, [g.pick([0, 1, 1, 2, 2, 3]) for _ in range(count)], axis=axis)


def pieces(g, shape, axis):
    """Arrays that differ along `axis`, or now and then anywhere. NumPy promotes three dtypes in its own order."""
    dtypes = [g.dtype(), g.dtype()][: g.int(1, 2)]
    along = lambda: [g.int(0, 2) if axis in (i, i - len(shape)) else n for i, n in enumerate(shape)]
    return [g.array(along() if g.chance(0.95) else None, dtypes) for _ in range(g.int(1, 3))]


@case('concatenate', 'stack')
def _(g, name):
    shape = g.shape(size=6)
    axis = g.axis(len(shape) + (name == 'stack'))
    return Call(numpy_function(name), pieces(g, shape, None if name == 'stack' else axis), axis=axis)


@case('vstack', 'hstack', 'columnStack')
def _(g, name):
    return Call(numpy_function(name), pieces(g, g.shape(size=6), g.pick([None, int(name != 'vstack')])))


@case('split')
def _(g):
    a = g.array()
    sections = g.pick([g.int(0, 3), [g.int(-4, 5) for _ in range(g.int(0, 3))]])
    return Call(np.split, a, sections, axis=g.axis(a))


@case('tile')
def _(g):
    reps = g.pick([g.int(-1, 3), [g.int(0, 2) for _ in range(g.int(0, 3))]])
    a = g.array(g.shape(size=6))
    return Call(np.tile, a, reps) if a.size or reps != -1 else None


@case('repeat', '.repeat')
def _(g):
    a = g.array(g.shape(size=8))
    axis = g.axis(a, none=0.3)
    length = a.size if axis is None else a.shape[axis] if -a.ndim <= axis < a.ndim else 1
    counts = g.array([length + g.chance(0.1)], ['int8', 'int32'], special=0, low=0, high=3)
    return Call(np.repeat, a, g.pick([g.int(0, 3), counts]), axis=axis)


@case('roll')
def _(g):
    a = g.array(g.shape(1))
    shift = g.pick([g.int(-7, 7), [g.int(-4, 4) for _ in range(g.int(1, 2))]])
    return Call(np.roll, a, shift, axis=g.axes(a, none=0.4))


@case('pad', weight=2)
def _(g):
    def reference(a, width, mode, constantValues):
        return np.pad(a, width, mode, **({} if constantValues is None else {'constant_values': constantValues}))

    def pairs(value):
        return g.pick([value(), [value(), value()], [[value(), value()] for _ in a.shape]])

    a = g.array(g.shape(1, g.pick([1, 2, 2, 3]), size=6))
    mode = g.pick(['constant', 'edge', 'reflect', 'symmetric', 'wrap'])
    constants = pairs(lambda: g.int(0, 9)) if mode == 'constant' and g.chance() else None
    return Call(reference, a, pairs(lambda: g.int(0, [7, 2, 1][a.ndim - 1])), mode=mode, constantValues=constants)

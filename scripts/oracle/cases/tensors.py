"""Products over chosen axes, and the parts of matrices."""

import numpy as np

from exact import factor, factors
from oracle import Call, case


def inserted(shape, axis, length):
    return (*shape[:axis], length, *shape[axis:])


@case('tensordot', weight=2)
def tensordot(g):
    summed = g.shape(0, 2, size=6)
    left, right = [*g.shape(0, 2, size=4), *summed], [*summed, *g.shape(0, 2, size=4)]
    if right and g.chance(0.05):
        right[0] += 1
    arrays = factors(g, left, right)
    # With a factor of one element NumPy calls a BLAS routine that skips 0 × NaN.
    if not arrays or (min(x.size for x in arrays) == 1 and not all(np.isfinite(x).all() for x in arrays)):
        return None
    a, b = arrays
    axes = None if len(summed) == 2 else len(summed)
    if g.chance(0.6):
        first, second = g.random.sample(range(a.ndim), a.ndim), g.random.sample(range(b.ndim), b.ndim)
        a, b = a.transpose(first), b.transpose(second)
        ours = [first.index(a.ndim - len(summed) + i) - a.ndim * g.chance() for i in range(len(summed))]
        theirs = [second.index(i) for i in range(len(summed))]
        axes = (ours[0], theirs[0]) if len(summed) == 1 and g.chance() else (ours, theirs)
    call = Call(lambda a, b, axes: np.tensordot(a, b, 2 if axes is None else axes), a, b, axes=axes)
    return call.within(any_zero=True)


@case('vecdot', weight=2)
def vecdot(g):
    stack, k = g.shape(0, 2, size=6), g.pick([0, 1, 2, 3, 5])
    axis = g.pick([-1, -1, 0, -2, 1])
    shapes = [g.broadcastable(stack), g.broadcastable(stack)]
    shapes = [inserted(s, axis if axis >= 0 else len(s) + 1 + axis, k + g.chance(0.03)) for s in shapes]
    arrays = factors(g, *shapes)
    if not arrays:
        return None
    has_out = axis == -1 and shapes[0][:-1] == shapes[1][:-1] and g.chance()
    options = {'out': g.array(shapes[0][:-1], writable=True)} if has_out else {'keepdims': g.chance(0.3)}
    return Call(np.vecdot, *arrays, axis=axis, **options).within(any_zero=True)


@case('cross', weight=2)
def cross(g):
    stack = g.shape(0, 2, size=4)
    shapes = [g.broadcastable(stack), g.broadcastable(stack)]
    options = g.pick([{}, {}, {'axis': 0}, {'axisa': 0}, {'axisb': 0, 'axisc': g.int(-2, 1)}])
    axes = [options.get('axis', options.get(name)) for name in ('axisa', 'axisb')]
    lengths = [g.pick([3, 3, 3, 3, 3, 3, 2, 2, 4]) for _ in shapes]
    a, b = (g.array(inserted(s, len(s) if axis is None else 0, n)) for s, axis, n in zip(shapes, axes, lengths))
    return Call(np.cross, a, b, **options)


@case('trace', '.trace')
def trace(g):
    a = factor(g, g.shape(1 if g.chance(0.05) else 2, 4, size=24), g.dtype())
    options = {'axis1': g.axis(a), 'axis2': g.axis(a)} if g.chance() else {}
    if g.chance(0.2) and not a.dtype.name.endswith('int64'):
        options['dtype'] = 'float64'
    return Call(np.trace, a, offset=g.int(-2, 2), **options).within(any_zero=True)


@case('matrixTranspose')
def matrix_transpose(g):
    return Call(np.matrix_transpose, g.array(g.shape(1, 4)))


@case('tril', 'triu')
def triangle(g, name):
    a = g.array(g.shape(0 if g.chance(0.1) else 1, 3))
    return Call(getattr(np, name), a, **({'k': g.int(-5, 5)} if g.chance(0.7) else {}))

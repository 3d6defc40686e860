"""Reading and writing through masks and arrays of indices."""

import math

import numpy as np

from inputs import INTEGERS
from oracle import Call, case

INDEX_DTYPES = ('int32', 'int32', *INTEGERS[:-1])
CHECKED = 'every index is checked, even where nothing is selected'


def indices(g, shape, length, slack=0.06, signed=True):
    beyond = 3 * g.chance(slack)
    low, high = -length * signed - beyond, max(length - 1, 0) + beyond
    return g.array(shape, INDEX_DTYPES, special=0, low=low, high=high)


def outside(index, length):
    return bool(np.any((index.astype(int) < -length) | (index.astype(int) >= length)))


def length_of(a, axis):
    return a.size if axis is None else a.shape[axis] if -a.ndim <= axis < a.ndim else 1


@case('take', '.take')
def _(g):
    a, mode = g.array(), g.pick(['raise', 'raise', 'wrap', 'clip'])
    axis = g.axis(a, none=0.3)
    length = length_of(a, axis)
    index = indices(g, g.shape(0, 2, size=4), length, 0.1 if mode == 'raise' else 1)
    wrong = a.size == 0 and (mode == 'raise' or length == 0) and outside(index, length)
    return Call(np.take, a, index, axis=axis, mode=mode).differs(CHECKED, wrong, refused=True)


def forwards(index):
    """NumPy walks a reversed array of indices backwards, so that of two writes the first stays."""
    return index.copy() if getattr(index, 'dtype', bool) != bool else index


def atomic(write):
    """NumPy may write some elements before it meets a bad index, and reads overlapping inputs as it goes."""

    def reference(a, *args, **options):
        draft = a.copy()
        write(draft, *args, **options)
        a[...] = draft

    return reference


@case('put')
def _(g):
    a, mode = g.array(writable=True), g.pick(['raise', 'raise', 'wrap', 'clip'])
    index = indices(g, g.shape(0, 2, size=6), a.size, 0.1 if mode == 'raise' else 1)
    values = g.array(g.shape(0, 2, size=6), a.dtype.name)
    call = Call(atomic(np.put), a, index, values, mode=mode)
    return call.differs('put needs at least one value', values.size == 0 and index.size > 0, refused=True)


@case('takeAlongAxis', 'putAlongAxis')
def _(g, name):
    a = g.array(g.shape(1, empty=False), writable=name == 'putAlongAxis')
    axis = g.axis(a, wrong=0)
    shape = [g.int(0, 3) if i == axis % a.ndim else g.pick([n, n, n, 1, 2]) for i, n in enumerate(a.shape)]
    index = indices(g, shape[g.chance(0.05) :], a.shape[axis])
    if name == 'takeAlongAxis':
        return Call(np.take_along_axis, a, index, axis=axis)
    values = g.array(g.broadcastable(shape), a.dtype.name)
    # Which write to a broadcast lane comes last is left open.
    if any(n == 1 < m for i, (n, m) in enumerate(zip(a.shape, shape)) if i != axis % a.ndim):
        return None
    return Call(atomic(np.put_along_axis), a, forwards(index), values, axis=axis)


@case('compress')
def _(g):
    a = g.array(g.shape(empty=False))
    axis = g.axis(a, none=0.3)
    return Call(np.compress, g.array([max(length_of(a, axis) + g.int(-1, 1), 0)], low=-1, high=1), a, axis=axis)


@case('nonzero', '.nonzero', 'argwhere', 'flatnonzero')
def _(g, name):
    return Call(getattr(np, name.lstrip('.')), g.array(low=-1, high=1)).indices()


def advanced_index(g, a):
    """Slices, integers, masks and integer arrays for the leading axes, or after an ellipsis the trailing."""
    common = g.shape(0, 2, size=4)
    count = g.int(min(1, a.ndim), a.ndim)
    trailing = g.chance(0.2)
    lengths = list(a.shape[a.ndim - count :] if trailing else a.shape[:count])
    parts = ['...'] * trailing
    while lengths:
        kind = g.pick(['slice', 'slice', 'integer', 'array', 'array', 'mask'])
        covered = [lengths.pop(0) for _ in range(g.int(1, len(lengths)) if kind == 'mask' else 1)]
        if kind == 'mask':
            parts.append(g.array([n + g.chance(0.03) for n in covered], 'bool'))
        elif kind == 'array':
            parts.append(indices(g, g.broadcastable(common), covered[0], 0))
        else:
            parts.append(g.pick([':', '::-1', '1:', ':2']) if kind == 'slice' else g.int(-1, 0))
    for extra in (None, np.array(g.chance(0.8))):
        if g.chance(0.12) or not parts:
            parts.insert(g.int(0, len(parts)), extra)
    return parts


def python_index(parts):
    index = tuple(eval(f'np.s_[{part}]') if isinstance(part, str) else part for part in parts)
    return index if any(part is ... for part in index) else (*index, ...)


@case('.at', weight=5)
def _(g):
    a = g.array(g.shape(0, 4, empty=False, size=24))
    return Call(lambda a, *parts: a[python_index(parts)], a, *advanced_index(g, a))


@case('.at')
def whole_mask(g):
    a = g.array()
    return Call(np.ndarray.__getitem__, a, g.array(a.shape, 'bool'))


@case('.setAt', weight=4)
def _(g):
    def reference(a, *rest):
        a[python_index(rest[:-1])] = rest[-1]
        return a

    a = g.array(g.shape(0, 4, empty=False, size=24), writable=True)
    parts = advanced_index(g, a)
    try:
        shape = a[python_index(parts)].shape
    except IndexError:
        shape = ()
    values = g.array(g.broadcastable(shape, 0.04 if math.prod(shape) else 0), ['bool', a.dtype.name])
    return Call(reference, a, *map(forwards, parts), values)


@case('unravelIndex', 'unravel_index')
def _(g):
    shape, order = g.shape(1, 4, size=200), g.pick('CF')
    if g.chance(0.3):
        reference = lambda *args, order: [int(i) for i in np.unravel_index(*args, order)]
        return Call(reference, g.int(-1, math.prod(shape)), shape, order=order)
    index = indices(g, g.shape(0, 2, size=6), math.prod(shape), 0.15, signed=False)
    return Call(np.unravel_index, index, shape, order=order).indices()


@case('ravelMultiIndex')
def _(g):
    shape, common = g.shape(1, 4, empty=False, size=200), g.shape(0, 2, size=6)
    options = dict(order=g.pick('CF'), mode=g.pick(['raise', 'wrap', 'clip']))
    if g.chance(0.3):
        return Call(np.ravel_multi_index, [g.int(-1, n) for n in shape], shape, **options).indices()
    index = [indices(g, g.broadcastable(common), n, 0.1, signed=False) for n in shape]
    wrong = options['mode'] == 'raise' and any(np.any((i < 0) | (i.astype(int) >= n)) for i, n in zip(index, shape))
    call = Call(np.ravel_multi_index, index, shape, **options).indices()
    return call.differs(CHECKED, wrong and any(i.size == 0 for i in index), refused=True)

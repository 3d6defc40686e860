"""Walking over arrays. The adapters hold the JS twins of the callbacks here."""

import numpy as np

from oracle import Call, case


@case('arraySplit')
def _(g):
    a = g.array()
    sections = g.pick([g.int(0, 4), [g.int(-4, 5) for _ in range(g.int(0, 3))]])
    return Call(np.array_split, a, sections, axis=g.axis(a))


@case('ndindex')
def _(g):
    return Call(lambda shape: list(np.ndindex(shape)), g.shape(size=8))


@case('ndenumerate')
def _(g):
    return Call(lambda a: [(index, value.item()) for index, value in np.ndenumerate(a)], g.array(g.shape(size=6)))


@case('fromFunction')
def _(g):
    digits = lambda *index: sum(i * 10**axis for axis, i in enumerate(index))
    return Call(lambda shape: np.fromfunction(digits, shape), g.shape(1))


@case('applyAlongAxis')
def _(g):
    a = g.array(g.shape(1, empty=False))
    return Call(lambda a, axis: np.apply_along_axis(lambda lane: lane[::-2], axis, a), a, axis=g.axis(a))


@case('applyOverAxes')
def _(g):
    a = g.array(g.shape(1, empty=False))
    last = lambda a, axis: np.take(a, [-1], axis)
    return Call(lambda a, axes: np.apply_over_axes(last, a, axes), a, axes=[g.axis(a, wrong=0) for _ in range(2)])


@case('flat', '.item')
def _(g, name):
    return Call(np.ndarray.item if name == '.item' else lambda a: [x.item() for x in a.flat], g.array())


@case('forOf')
def _(g):
    return Call(list, g.array())

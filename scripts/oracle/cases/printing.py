"""Arrays as text."""

import re

import numpy as np

from inputs import FLOATS, NUMBERS
from oracle import Call, case


def printable(g, min_ndim=0):
    """Values of many magnitudes and digit counts; rows that wrap; now and then, axes that are shortened."""
    a = g.array(g.pick([g.shape(min_ndim), g.shape(min_ndim), (g.int(1, 24),), (2, g.int(6, 12))]), NUMBERS)
    if a.dtype.name in FLOATS:
        scale = g.pick([1, 1, 1 / 3, 1 / 1024, 10.0 ** g.int(-9, 9), 10.0 ** g.int(-30, 30)])
        a = np.asarray(a * scale)
    if a.size and g.chance(0.1):
        a = np.broadcast_to(a.ravel()[:8], (*g.pick([(1001,), (2, 600), (7, 1, 150)]), min(a.size, 8)))
    return a


def inspect(a):
    # NumPy names int64 only in the other byte order, and that name is as long.
    text = repr(a) if a.dtype != 'int64' else repr(a.astype('>i8')).replace("'>i8'", 'int64')
    return re.sub(r'shape=\((.*?),?\)', r'shape=[\1]', text)


@case('.toString')
def _(g):
    return Call(np.array2string, printable(g))


@case('inspect')
def _(g):
    return Call(repr, printable(g)).differs('console.log names int64, and puts shapes in brackets', instead=inspect)


@case('array2string')
def _(g):
    def reference(a, suppressSmall, maxLineWidth, **options):
        return np.array2string(a, suppress_small=suppressSmall, max_line_width=maxLineWidth, **options)

    return Call(
        reference,
        printable(g, 1),
        precision=g.int(0, 12),
        suppressSmall=g.chance(),
        threshold=g.pick([4, 1000]),
        edgeitems=g.int(1, 3),
        maxLineWidth=g.int(10, 90),
        separator=g.pick([' ', ', ', ';']),
    )

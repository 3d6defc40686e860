"""Products. The sums of these small halves are exact in any order, but for the sign of a zero."""

import numpy as np

from oracle import Call, case


def factor(g, shape, dtype):
    dtype = dtype if g.chance(0.7) else g.dtype()
    if not dtype.startswith('float'):
        return g.array(shape, dtype)
    values = np.array(g.array(shape, dtype))
    return g.view(np.array(np.round(values * 2) / 2, dtype))


def factors(g):
    m, n, k = (g.pick([0, 1, 1, 2, 2, 3, 3, 4]) for _ in range(3))
    stack, dtype = g.shape(0, 2, size=4) if g.chance() else (), g.dtype()
    rows = k + g.chance(0.05)
    left = g.pick([(), (k,), (k,), *5 * [(*g.broadcastable(stack), m, k)]])
    right = g.pick([(), (rows,), (rows,), *5 * [(*g.broadcastable(stack), rows, n)]])
    return factor(g, left, dtype), factor(g, right, dtype)


def is_exact(a, b):
    """Whether no float sum can lose bits, as one with an integer type's limit in it would."""
    largest = max(np.abs(np.nan_to_num(x.astype(float), posinf=0, neginf=0)).max(initial=0) for x in (a, b))
    return np.result_type(a, b).kind != 'f' or largest < 1000


@case('matmul', '.matmul', weight=2)
def matmul(g):
    a, b = factors(g)
    out = None
    if g.chance(0.3) and a.ndim == b.ndim == 2:
        shape = (a.shape[0], b.shape[1])
        out = a if a.shape == shape and a.flags.writeable else g.array(shape, writable=True)
    return Call(np.matmul, a, b, out=out).within(any_zero=True) if is_exact(a, b) else None


@case('dot', '.dot', weight=2)
def dot(g):
    a, b = factors(g)
    # With a factor of one element NumPy calls a BLAS routine that skips 0 × NaN.
    skips = min(a.size, b.size) == 1 and not (np.isfinite(a).all() and np.isfinite(b).all())
    return Call(np.dot, a, b).within(any_zero=True) if is_exact(a, b) and not skips else None


@case('vdot')
def vdot(g):
    shape, dtype = g.shape(size=8), g.dtype()
    a, b = factor(g, shape, dtype), factor(g, g.pick([shape, shape[::-1], g.shape(size=8)]), dtype)
    return Call(lambda a, b: np.vdot(a, b).item(), a, b).within(any_zero=True) if is_exact(a, b) else None


@case('outer')
def outer(g):
    return Call(np.outer, g.array(g.shape(size=4)), g.array(g.shape(size=4)))

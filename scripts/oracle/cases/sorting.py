"""Order and sets."""

import numpy as np

from inputs import DTYPES, FLOATS, INTEGERS
from oracle import Call, case


def lanes(g):
    a = g.array(g.pick([None, None, None, (g.int(17, 40),)]))
    return a, g.axis(a)


@case('.sort')
def in_place(g):
    a = g.array(writable=True)
    return Call(lambda a, axis: a.sort(axis, stable=True) or a, a, axis=g.axis(a))


@case('sort', 'argsort', weight=2)
def sorts(g, name):
    a, axis = lanes(g)
    call = Call(lambda a, **options: getattr(np, name)(a, stable=True, **options), a, axis=axis)
    return call.indices() if name == 'argsort' else call


@case('partition', 'argpartition', weight=2)
def partitions(g, name):
    """The order within the sides is open, so both libraries sort each side."""
    a, axis = lanes(g)
    length = a.shape[axis] if -a.ndim <= axis < a.ndim else 1
    kth = [g.int(-length, length - g.chance(0.95)) if length else 0 for _ in range(g.int(1, 2))]

    def reference(a, kth, axis):
        getattr(np, name)(a, kth, axis=axis)
        return np.sort(a, axis=axis)

    return Call(reference, a, kth if len(kth) > 1 else kth[0], axis=axis).within(any_zero=True)


@case('topk', weight=2)
def tops(g):
    """NumPy has no topk; its stable argsort defines ours."""

    def reference(a, k, axis, largest):
        order = np.argsort(np.flip(a, axis) if largest else a, axis=axis, stable=True)
        if largest:
            order = a.shape[axis] - 1 - np.flip(order, axis)
        if not 0 <= k <= a.shape[axis]:
            raise ValueError
        indices = order[(slice(None),) * (axis % a.ndim) + (slice(k),)]
        return dict(values=np.take_along_axis(a, indices, axis), indices=indices.astype('int32'))

    a, axis = lanes(g)
    return Call(reference, a, g.int(0, 3), axis=axis, largest=g.chance())


@case('searchsorted', weight=3)
def searches(g):
    a = g.view(np.sort(g.array((g.int(0, 12),)))) if g.chance(0.95) else g.array((2, 2))
    values = g.array(None, g.pick([a.dtype.name, DTYPES])) if g.chance(0.8) else g.value('float64')
    return Call(np.searchsorted, a, values, side=g.pick(['left', 'right'])).indices()


@case('unique', weight=4)
def uniques(g):
    def reference(a, axis, returnIndex, returnInverse, returnCounts, equalNan):
        found = np.unique(a, True, True, True, axis, equal_nan=equalNan)
        wanted = dict(indices=returnIndex, inverse=returnInverse, counts=returnCounts)
        extras = {key: item.astype('int32') for key, item in zip(wanted, found[1:]) if wanted[key]}
        return dict(values=found[0], **extras) if extras else found[0]

    a = g.array(g.shape(size=24), low=0, high=g.pick([1, 4]))
    axis = g.axis(a, none=0.6)
    flags = {name: g.chance(0.4) for name in ('returnIndex', 'returnInverse', 'returnCounts')}
    # Along an axis NumPy ignores equal_nan, and never merges slices that hold NaN.
    merges = g.chance(0.8) and (axis is None or not np.isnan(a).any())
    return Call(reference, a, axis=axis, **flags, equalNan=merges)


@case('isin', weight=3)
def members(g):
    a = g.array(low=-3, high=3)
    values = g.array(None, g.pick([a.dtype.name, DTYPES]), low=-3, high=3)
    exact = lambda a, values, invert: np.array(
        [(x in values.ravel().tolist()) != invert for x in a.ravel().tolist()], bool
    )
    rounds = a.dtype.name in ('int64', 'uint64') and np.result_type(a, values) == 'float64' and (
        values.dtype.name in ('int64', 'uint64') or any(abs(x) > 2**53 for x in a.ravel().tolist()))
    call = Call(np.isin, a, values, invert=g.chance(0.3))
    return call.differs('isin compares exactly', rounds, instead=lambda a, *r, **k: exact(a, *r, **k).reshape(a.shape))


@case('bincount', weight=2)
def bins(g):
    a = g.array(g.shape(1, 1 + g.chance(0.05)), ('bool', *INTEGERS), special=0, low=-g.chance(0.1))
    weights = g.array(a.shape if g.chance(0.9) else (3,)) if g.chance(0.4) and a.size else None
    return Call(np.bincount, a, weights=weights, minlength=g.pick([0, 0, 12, -1])).indices()


@case('histogram', weight=4)
def histograms(g):
    def reference(a, weights, **options):
        weights = None if weights is None else weights.astype('float64')
        counts, edges = np.histogram(a.astype('float64'), weights=weights, **options)
        return dict(counts=counts, edges=edges.astype('float64'))

    a = g.array(g.shape(size=24), special=g.pick([0, 0, 0.2]))
    edges = g.array((g.int(1, 6),), FLOATS, special=0).astype('float64')
    bins = g.pick([g.int(0, 7), g.int(1, 7), np.sort(edges), np.sort(edges), edges])
    span = g.pick([None, None, sorted([g.value('float64', 0), g.value('float64', 0)]), [1.0, g.value('float64')]])
    weights = g.array(a.shape, special=0, low=1) if g.chance(0.3) else None
    call = Call(reference, a, bins=bins, range=span, weights=weights, density=g.chance(0.25))
    return call.within(ulps=4, atol=1e-13 * (weights is not None), any_zero=True).indices()

"""Sums, moments, extremes, counts and norms."""

import numpy as np

from inputs import DTYPES, FLOATS, INTEGERS
from oracle import Call, case


def sample(g, dtype=DTYPES, **values):
    """Now and then an axis is long enough for the vector loops."""
    if g.chance(0.1):
        return g.array(g.random.sample([g.int(16, 35), g.int(1, 2)], 2), dtype, **values)
    return g.array(None, dtype, **values)


def over(g, a):
    return dict(axis=g.axes(a, none=0.25), keepdims=g.pick([None, None, True, False]))


def reference(name):
    function = getattr(np, name.lstrip('.'))
    return lambda a, keepdims=None, **options: function(a, keepdims=bool(keepdims), **options)


def rounding(a, power=1):
    """The order of additions differs, so cancellation leaves an error in proportion to the terms."""
    values = np.abs(a[np.isfinite(a)].astype('float64'))
    return 4 * np.finfo('float32' if a.dtype == 'float32' else 'float64').eps * (values**power).sum()


@case('sum', '.sum', 'nansum', 'prod', '.prod', 'nanprod')
def totals(g, name):
    dtype = g.dtype() if g.chance(0.25) else None
    # C leaves a cast undefined when the float does not fit the integer.
    plain = dtype is not None and (dtype in INTEGERS or 'prod' in name)
    a = sample(g, special=0, low=0) if plain else sample(g)
    narrowed = rounding(a.astype('float32')) if dtype == 'float32' else 0
    atol = 0 if 'prod' in name else max(rounding(a), narrowed)
    return Call(reference(name), a, **over(g, a), dtype=dtype).within(ulps=a.size, atol=atol)


@case('mean', '.mean', 'nanmean')
def means(g, name):
    a = sample(g)
    return Call(reference(name), a, **over(g, a), dtype=g.pick([None, None, 'float64'])).within(4, rounding(a))


@case('var', '.var', 'nanvar', 'std', '.std', 'nanstd')
def spreads(g, name):
    a = sample(g, special=0) if g.chance() else sample(g, FLOATS)
    ddof = g.pick([0, 0, 1, 2, 0.5])
    return Call(reference(name), a, **over(g, a), ddof=ddof).within(16, rounding(a, 2))


@case('min', '.min', 'nanmin', 'max', '.max', 'nanmax')
def extremes(g, name):
    a = sample(g)
    return Call(reference(name), a, **over(g, a)).within(any_zero=True)


@case('argmin', '.argmin', 'nanargmin', 'argmax', '.argmax', 'nanargmax')
def places(g, name):
    a = sample(g)
    call = Call(reference(name), a, axis=g.axis(a, none=0.3), keepdims=g.pick([None, True]))

    def past_nan(a, **options):
        far = np.finfo(a.dtype).max
        return reference(name)(np.clip(a, -far, far), **options)

    tied = name.startswith('nan') and bool(np.isnan(a).any() and np.isinf(a).any())
    return call.differs('nanargmin and nanargmax never point at a NaN', tied, instead=past_nan).indices()


@case('any', '.any', 'all', '.all')
def truth(g, name):
    a = sample(g, low=0, high=1)
    return Call(reference(name), a, **over(g, a))


@case('countNonzero')
def counts(g):
    a = sample(g, low=0, high=1)
    return Call(reference('count_nonzero'), a, **over(g, a)).indices()


@case('norm', '.norm', weight=3)
def norms(g):
    a = sample(g)
    axis = g.axes(a, none=0.3)
    order = g.pick([None, None, 'fro', 'nuc', 0, 1, -1, 2, 3, 0.5, -2, np.inf, -np.inf])
    rank = a.ndim if axis is None else np.size(axis)
    call = Call(np.linalg.norm, a, ord=order, axis=axis, keepdims=g.chance(0.3))
    if rank != 2 or order not in (2, -2, 'nuc'):
        return call.within(ulps=32)
    if not np.isfinite(a).all():
        return call.differs('norms from singular values refuse Infinity as they do NaN', refused=True)
    return call.within(ulps=32, atol=1e-14 * np.abs(a.astype(float)).max(initial=0))

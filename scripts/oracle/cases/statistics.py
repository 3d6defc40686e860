"""Running totals, differences, medians and quantiles."""

import numpy as np

from inputs import FLOATS, INTEGERS, NUMBERS
from oracle import Call, case

PICKING = ('lower', 'higher', 'nearest', 'inverted_cdf', 'closest_observation')
BLENDING = ('linear', 'midpoint', 'averaged_inverted_cdf', 'interpolated_inverted_cdf', 'hazen', 'weibull',
            'median_unbiased', 'normal_unbiased')


@case('cumsum', '.cumsum', 'nancumsum', 'cumprod', '.cumprod', 'nancumprod')
def running(g, name):
    dtype = g.dtype() if g.chance(0.3) else None
    shape = g.pick([None, None, None, (3, 9)])
    # C leaves a cast undefined when the float does not fit the integer.
    a = g.array(shape, special=0, low=0) if dtype in INTEGERS else g.array(shape)
    return Call(getattr(np, name.lstrip('.')), a, axis=g.axis(a, none=0.3), dtype=dtype)


@case('diff', weight=2)
def differences(g):
    a = g.array()
    options = dict(n=g.pick([1, 1, 1, 2, 5, -1]), axis=g.axis(a))
    for end in ('prepend', 'append'):
        if g.chance(0.25):
            options[end] = g.pick([float(g.value('float64')), g.array(()), g.array(a.shape), g.array()])
    return Call(np.diff, a, **options)


@case('median', 'nanmedian', weight=2)
def medians(g, name):
    a = g.array(g.shape(size=24, empty=name == 'median'))
    axis = g.axes(a, none=0.3)
    # NumPy cannot merge several axes of an empty array.
    if a.size == 0 and isinstance(axis, tuple):
        return None
    return Call(getattr(np, name), a, axis=axis, keepdims=g.chance(0.3)).within(ulps=1, any_zero=True)


@case('quantile', 'nanquantile', 'percentile', 'nanpercentile', weight=3)
def quantiles(g, name):
    method = g.pick(['linear', g.pick(PICKING), g.pick(BLENDING)])
    a = g.array(g.shape(size=24, empty=False), g.pick([FLOATS, NUMBERS]))
    whole = 100 if 'percentile' in name else 1
    draw = lambda: whole * g.pick([0.0, 0.25, 0.5, 0.75, 1.0, g.int(0, 100) / 100, g.int(-5, 105) / 100])
    q = draw() if g.chance() else [draw() for _ in range(g.int(1, 3))]
    function = getattr(np, name)
    options = dict(axis=g.axes(a, none=0.3), keepdims=g.chance(0.3), method=method)
    if method in PICKING:
        return Call(function, a, q, **options).within(any_zero=True)

    def in_float64(a, q, **options):
        """Stands a huge number in for Infinity, next to which NumPy gives NaN."""
        result = function(np.clip(a.astype('float64'), -1e300, 1e300), q, **options)
        result = np.where(np.abs(result) > 1e200, np.copysign(np.inf, result), result)
        return result.astype('float32' if a.dtype == 'float32' else 'float64')[()]

    if np.isposinf(a).any() and np.isneginf(a).any():
        return None
    call = Call(function, a, q, **options).within(ulps=4, atol=1e-14)
    plain = a.dtype == 'float64' and not np.isinf(a).any()
    return call.differs('quantiles are interpolated in float64, and reach Infinity', not plain, instead=in_float64)

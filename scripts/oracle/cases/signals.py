"""Convolutions and interpolation."""

import numpy as np

from exact import factors
from oracle import Call, case


@case('convolve', 'correlate', weight=2)
def sliding(g, name):
    shapes = [g.pick([(), (0,), (2, 2)]) if g.chance(0.04) else (g.int(1, 7),) for _ in range(2)]
    arrays = factors(g, *shapes)
    options = {'mode': g.pick(['full', 'same', 'valid', 'same'])} if g.chance(0.8) else {}
    return arrays and Call(getattr(np, name), *arrays, **options).within(any_zero=True)


@case('interp', weight=4)
def interp(g):
    count = g.pick([1, 2, 3, 4, 6])
    period = g.pick([4, -6.5, 360, 0]) if g.chance(0.2) else None
    xp = np.sort(g.array((count,), special=0 if period else g.pick([0, 0, 0.2])))
    # With a period NumPy orders equal knots as it likes, and a NaN is never in order.
    if np.isnan(xp).any() or (period and len(set(xp.astype(float) % abs(period))) < count):
        return None
    fp = g.array((count + 1,) if g.chance(0.04) else (count,))
    x = g.value('float64') if g.chance(0.15) else g.array(g.shape(1, size=8))
    ends = {name: g.value('float64') for name in ('left', 'right') if g.chance(0.3)}
    xp = g.view(xp[::-1] if period else xp)
    return Call(np.interp, x, xp, fp, period=period, **ends).within(ulps=1)

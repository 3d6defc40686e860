"""Weighted means, covariances and correlations."""

import numpy as np

from exact import factor
from oracle import Call, case


def named_average(a, returned=None, **options):
    result = np.average(a, returned=bool(returned), **options)
    return dict(zip(('average', 'sumOfWeights'), result)) if returned else result


def values(g, shape):
    dtype = g.dtype()
    return factor(g, shape, dtype, special=g.pick([0, 0, 0.05]) if dtype.startswith('float') else 0)


@case('average', weight=3)
def average(g):
    a = values(g, g.shape(empty=False))
    axis = g.axes(a, none=0.4)
    shape = a.shape
    if axis is not None and g.chance(0.6):
        shape = [a.shape[i] for i in np.atleast_1d(axis) if -a.ndim <= i < a.ndim]
    weights = factor(g, g.shape() if g.chance(0.05) else shape, g.dtype(), special=0, low=-1)
    options = {'axis': axis, 'keepdims': g.chance(0.3), 'returned': g.chance(0.3) or None}
    return Call(named_average, a, weights=weights if g.chance(0.8) else None, **options).within(2, any_zero=True)


def refusing(function):
    def call(*args, **options):
        try:
            return function(*args, **options)
        except RuntimeError as error:
            raise ValueError from error

    return call


@case('cov', 'corrcoef', weight=3)
def covariance(g, name):
    count, rowvar = g.pick([1, 2, 3, 4, 4, 5]), g.chance()

    def variables():
        shape = (g.pick([0, 1, 1, 2, 2, 2, 3, 5]), count + g.chance(0.03))
        return values(g, g.pick([shape[1:], *5 * [shape if rowvar else shape[::-1]]]) if g.chance(0.97) else g.shape())

    args, options = [variables()], {'rowvar': rowvar}
    if g.chance(0.3):
        args.append(variables())
    elif g.chance(0.2):
        options['y'] = variables()
    if name == 'cov':
        options.update(g.pick([{}, {'bias': True}, {'ddof': g.pick([0, 1, 2, 0.5])}]))
        for key, dtypes in ('fweights', ('int32', 'uint8')), ('aweights', ('float64', 'float32', 'int64')):
            if g.chance(0.3):
                options[key] = factor(g, (count + g.chance(0.05),), g.dtype(dtypes), special=0, low=g.pick([1, 1, -1]))
        # Where nothing is left to divide by, rounding decides between NaN and an infinity.
        weights = [options[key] for key in ('fweights', 'aweights') if key in options]
        if weights and (min(w.size for w in weights) < 3 or not all(w.all() for w in weights)):
            return None
        # With no variables, NumPy returns before it checks the weights, and ndshare refuses bad ones.
        if weights and np.size(args[0]) == 0:
            return None
        if options.get('ddof') == 2 and (weights or count <= 2):
            return None
    single = g.chance(0.15)
    options['dtype'] = 'float32' if single else None
    call = Call(refusing(getattr(np, name)), *args, **options).within(atol=1e-4 if single else 1e-12)
    return call.differs('dtype applies with weights, or no variables, too', single, then=np.float32)

"""Set operations, and the standard's forms of unique. Of 0 and -0, either may stand for both."""

import numpy as np

from oracle import Call, case, narrow


def fields(result):
    """A named tuple of values and indices, as ndshare spells it."""
    found = {key.replace('_indices', 'Indices'): narrow(value) for key, value in result._asdict().items()}
    return {**found, 'values': result.values}


@case('uniqueAll', 'uniqueCounts', 'uniqueInverse')
def distinct(g, name):
    function = getattr(np, f'unique_{name.removeprefix("unique").lower()}')
    a = g.array(g.shape(size=8), low=-2, high=2)
    # Only where it must give first occurrences does NumPy keep NaNs in their order.
    if name == 'uniqueInverse' and np.isnan(a).sum() > 1:
        return None
    return Call(function, a).differs('index arrays are int32', then=fields).within(any_zero=True)


@case('uniqueValues')
def distinct_values(g):
    call = Call(np.unique_values, g.array(g.shape(size=8), low=-2, high=2))
    return call.differs('the values are sorted', then=np.sort).within(any_zero=True)


def operands(g, unique):
    """Two arrays. Beside another dtype, 64-bit integers stay small enough for float64."""
    first = g.dtype()
    second = first if g.chance(0.6) else g.dtype()
    special = 0 if first != second and 'int64' in first + second else None
    arrays = [g.array(g.shape(size=8), dtype, special=special, low=-3, high=3) for dtype in (first, second)]
    return [g.view(np.unique(x)[::-1]) for x in arrays] if unique else arrays


@case('union1d')
def union(g):
    return Call(np.union1d, *operands(g, False)).within(any_zero=True)


@case('setdiff1d', 'setxor1d')
def difference(g, name):
    unique = g.chance(0.3)
    call = Call(lambda a, b, assumeUnique: getattr(np, name)(a, b, assumeUnique), *operands(g, unique))
    call.options['assumeUnique'] = unique
    return call.within(any_zero=True)


@case('intersect1d', weight=2)
def intersection(g):
    def reference(a, b, assumeUnique, returnIndices):
        found = np.intersect1d(a, b, assumeUnique, returnIndices)
        return dict(zip(('values', 'indicesA', 'indicesB'), (found[0], *narrow(found[1:])))) if returnIndices else found

    unique = g.chance(0.3)
    return Call(reference, *operands(g, unique), assumeUnique=unique, returnIndices=g.chance()).within(any_zero=True)


@case('searchsorted')
def with_sorter(g):
    a = g.array((g.int(0, 6),), special=0)
    sorter = np.argsort(a).astype('int32')[: -1 if g.chance(0.1) else None].copy()
    values = g.array(g.shape(1, size=4), a.dtype.name, special=0)
    return Call(np.searchsorted, a, values, side=g.pick(['left', 'right']), sorter=sorter).indices()

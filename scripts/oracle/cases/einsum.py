"""Einstein sums. Factors are small and finite, so every order of the sums and products gives the same result."""

import numpy as np

from exact import factor
from oracle import Call, case

LETTERS = 'ijkAb'
SMALL = {'special': 0, 'low': -4, 'high': 4}
FAULTS = ('->z', '->ii', ',i', '.', '1', '->->', '......', '-')


def expression(g):
    """Subscripts, and a shape for each operand."""
    lengths = {letter: g.pick([0, 1, *5 * [2], *3 * [3]] if g.chance(0.3) else [2, 3]) for letter in LETTERS}
    stack = g.shape(1, 2, size=3) if g.chance(0.3) else None
    lists, shapes = [], []
    for _ in range(g.pick([1, 1, 2, 2, 2, 2, 3, 3, 4, 5])):
        letters = [g.pick(LETTERS) for _ in range(g.pick([0, 1, 1, 2, 2, 2, 3]))]
        own = {letter: g.pick([1, 1, 4]) if g.chance(0.05) else n for letter, n in lengths.items()}
        shape = [own[letter] for letter in letters]
        if stack and g.chance(0.7):
            at = g.int(0, len(letters))
            letters.insert(at, '...')
            shape[at:at] = g.broadcastable(stack)
        lists.append(''.join(letters))
        shapes.append(shape)
    subscripts = g.pick([',', ', ']).join(lists)
    if g.chance(0.7):
        used = sorted(set(subscripts) & set(LETTERS))
        output = g.random.sample(used, g.int(0, min(len(used), 3)))
        if stack and g.chance(0.9):
            output.insert(g.int(0, len(output)), '...')
        subscripts += '->' + ''.join(output)
    return subscripts + (g.pick(FAULTS) if g.chance(0.04) else ''), shapes


def plain(subscripts, *operands, optimize=None, **options):
    """With `optimize`, NumPy refuses other calls than without, and its result may have another dtype."""
    return np.einsum(subscripts, *operands, **{key: value for key, value in options.items() if value is not None})


@case('einsum', weight=8)
def einsum(g):
    subscripts, shapes = expression(g)
    dtypes = [g.dtype()] if len(shapes) > 2 or g.chance() else [g.dtype(), g.dtype()]
    operands = [factor(g, shape, dtypes[p % len(dtypes)], **SMALL) for p, shape in enumerate(shapes)]
    options = {'optimize': g.pick([None, None, None, False, True, 'greedy', 'optimal'])}
    if len(operands) > 1 and g.chance(0.15):
        options.update(dtype=g.pick(['float32', 'float64', 'int32']), casting=g.pick([None, 'same_kind', 'no']))
    try:
        result = plain(subscripts, *operands)
        if 'dtype' not in options and g.chance(0.15):
            options['out'] = g.array(np.shape(result), g.pick([result.dtype.name, 'float64']), writable=True)
    except ValueError:
        pass
    return Call(plain, subscripts, *operands, **options).within(any_zero=True)

"""Operands whose sums of products are exact in any order, but for the sign of a zero."""

from collections.abc import Sequence

import numpy as np

from inputs import Inputs


def factor(g: Inputs, shape: Sequence, dtype: str, **values: float) -> np.ndarray:
    """Halves, whose sums are exact; in an integer type its limits too, which wrap."""
    if not dtype.startswith('float'):
        return g.array(shape, dtype, **values)
    return g.view(np.array(np.round(np.array(g.array(shape, dtype, **values)) * 2) / 2, dtype))


def factors(g: Inputs, *shapes: Sequence) -> list[np.ndarray] | None:
    """An operand of each shape, or None where an integer type's limit would be rounded in a float sum."""
    dtype = g.dtype()
    arrays = [factor(g, shape, dtype if g.chance(0.7) else g.dtype()) for shape in shapes]
    largest = max(np.abs(np.nan_to_num(x.astype(float), posinf=0, neginf=0)).max(initial=0) for x in arrays)
    return arrays if np.result_type(*arrays).kind != 'f' or largest < 1000 else None

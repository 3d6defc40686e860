"""Seeded inputs: dtypes, shapes, axes, values and views."""

from __future__ import annotations

import math
import random
from collections.abc import Sequence
from typing import Any

import numpy as np

SIGNED = ('int8', 'int16', 'int32', 'int64')
UNSIGNED = ('uint8', 'uint16', 'uint32', 'uint64')
INTEGERS = SIGNED + UNSIGNED
FLOATS = ('float32', 'float64')
NUMBERS = INTEGERS + FLOATS
DTYPES = ('bool', *NUMBERS)
VIEWS = ('plain', 'transposed', 'reversed', 'stepped', 'offset', 'broadcast')
SPECIALS = (math.nan, math.inf, -math.inf, -0.0, 0.0)


class Inputs:
    def __init__(self, seed: str) -> None:
        self.random = random.Random(seed)

    def int(self, low: int, high: int) -> int:
        """Both bounds are included."""
        return self.random.randint(low, high)

    def chance(self, probability: float = 0.5) -> bool:
        return self.random.random() < probability

    def pick(self, choices: Sequence) -> Any:
        return self.random.choice(choices)

    def dtype(self, among: Sequence[str] = DTYPES) -> str:
        """Floats come up three times as often as the others."""
        return self.pick([*among, *2 * [dtype for dtype in among if dtype in FLOATS]])

    def shape(self, min_ndim: int = 0, max_ndim: int = 3, empty: bool = True, size: int = 16) -> tuple:
        """A shape of at most `size` elements; sometimes 0-d or empty."""
        ndim = self.int(min_ndim, max_ndim) or self.int(0, max_ndim)
        while True:
            shape = [self.int(1, max(2, round(size ** (1 / max(ndim, 2))) + 1)) for _ in range(ndim)]
            if math.prod(shape) <= size:
                break
        if empty and ndim and self.chance(0.1):
            shape[self.int(0, ndim - 1)] = 0
        return tuple(shape)

    def broadcastable(self, shape: Sequence, wrong: float = 0.04) -> tuple:
        """A shape that broadcasts to `shape`, or with probability `wrong` may not."""
        if self.chance(wrong):
            return self.shape()
        if self.chance():
            return tuple(shape)
        return tuple(1 if self.chance(0.3) else n for n in shape[self.int(0, len(shape)) :])

    def axis(self, of: Any, none: float = 0, wrong: float = 0.04) -> Any:
        """An axis of an array or a rank, maybe negative; None or out of range with those probabilities.

        NumPy lets some functions take axis 0 or -1 of a 0-d array and ndshare none, so neither is drawn.
        """
        ndim = getattr(of, 'ndim', of)
        if self.chance(none) or (ndim == 0 and none):
            return None
        if ndim == 0 or self.chance(wrong):
            return self.pick([max(ndim, 1), -max(ndim, 1) - 1])
        return self.int(-ndim, ndim - 1)

    def axes(self, of: Any, none: float = 0, wrong: float = 0.04) -> Any:
        """Like `axis`, but as often a tuple of axes, which may be empty."""
        ndim = getattr(of, 'ndim', of)
        if self.chance():
            return self.axis(ndim, none, wrong)
        axes = [axis - ndim * self.chance() for axis in self.random.sample(range(ndim), self.int(0, ndim))]
        return tuple(axes + axes[:1] if self.chance(wrong) else axes)

    def value(self, dtype: str, special: float = 0.1, low: float = -9, high: float = 9) -> Any:
        """A Python scalar from `low` to `high`; or NaN, ±Infinity, ±0 or an integer type's limit."""
        if dtype == 'bool':
            return self.chance()
        if dtype in FLOATS:
            if self.chance(special):
                return self.pick(SPECIALS)
            return min(high, max(low, round(self.random.uniform(low, high) * 2, self.pick([0, 1])) / 2))
        info = np.iinfo(dtype)
        if self.chance(special):
            return self.pick([info.min, info.max, info.max - 1, 0])
        return self.int(max(math.ceil(low), info.min), min(math.floor(high), info.max))

    def array(
        self,
        shape: Sequence | None = None,
        dtype: str | Sequence[str] = DTYPES,
        *,
        special: float | None = None,
        low: float = -9,
        high: float = 9,
        writable: bool = False,
    ) -> np.ndarray:
        """A view of random values. `special=0` keeps them in range; `writable` rules out broadcasting."""
        shape = self.shape() if shape is None else tuple(shape)
        dtype = dtype if isinstance(dtype, str) else self.dtype(dtype)
        special = self.pick([0, 0.1, 0.4]) if special is None else special
        repeated = not writable and self.chance(1 / len(VIEWS))
        stored = tuple(1 if repeated and self.chance() else n for n in shape)
        values = [self.value(dtype, special, low, high) for _ in range(math.prod(stored))]
        view = self.view(np.array(values, dtype).reshape(stored))
        return np.broadcast_to(view, shape) if repeated else view

    def view(self, values: np.ndarray) -> np.ndarray:
        """The same values on new memory: plain, or transposed, reversed, stepped or offset, or several."""
        ndim = values.ndim
        kinds = self.random.sample(VIEWS[:-1], self.pick([1, 1, 2])) if ndim else []
        order = self.random.sample(range(ndim), ndim) if 'transposed' in kinds else list(range(ndim))
        steps = [-1 if 'reversed' in kinds and self.chance(0.7) else 1 for _ in order]
        starts = [0] * ndim
        if 'stepped' in kinds:
            steps[self.int(0, ndim - 1)] *= 2
        if 'offset' in kinds:
            starts[self.int(0, ndim - 1)] = 1
        lengths = [starts[axis] + values.shape[axis] * abs(steps[axis]) for axis in order]
        base = np.full(lengths, 7, values.dtype).transpose(np.argsort(order).tolist())
        view = base[(*(slice(s, None) for s in starts), ...)][(*(slice(None, None, s) for s in steps), ...)]
        view[...] = values
        return view

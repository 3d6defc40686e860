"""Runs a call in NumPy and writes it as one line of JSON, which test/oracle/replay.ts reads."""

import json
import math
import warnings
from typing import Any

import numpy as np

from oracle import Big, Call

# Anything else, such as a NameError, is a fault in the case.
REFUSALS = (ValueError, TypeError, IndexError, OverflowError, ZeroDivisionError)


def text(values: np.ndarray) -> str:
    flat = values.ravel()
    if flat.dtype.kind == 'f':
        return ' '.join(str(value).removesuffix('.0') for value in flat)
    return ' '.join(str(int(value)) for value in flat.tolist())


def owner(array: Any) -> np.ndarray:
    while getattr(array, 'base', None) is not None:
        array = array.base
    return array


def address(array: np.ndarray) -> int:
    return array.__array_interface__['data'][0]


def encode(value: Any, encode_array: Any) -> Any:
    if isinstance(value, (np.ndarray, np.generic)):
        return {'$': encode_array(value)}
    if isinstance(value, (list, tuple)):
        return [encode(item, encode_array) for item in value]
    if isinstance(value, dict):
        return {key: encode(item, encode_array) for key, item in value.items() if item is not None}
    if isinstance(value, Big) or (isinstance(value, int) and abs(value) >= 2**53):
        return {'bigint': str(int(value))}
    if isinstance(value, float) and (not math.isfinite(value) or str(value) == '-0.0'):
        return {'float': str(value)}
    return value.name if isinstance(value, np.dtype) else value


class Memory:
    """The buffers behind a call's arguments."""

    def __init__(self) -> None:
        self.owners: list[np.ndarray] = []

    def find(self, array: np.ndarray) -> int | None:
        base = owner(array)
        return next((i for i, known in enumerate(self.owners) if known is base), None)

    def contents(self) -> list[str]:
        return [f'{base.dtype} {text(base.ravel("K"))}'.strip() for base in self.owners]

    def argument(self, value: Any) -> list:
        """[buffer, shape], then the strides and offset unless they are the plain ones."""
        array = np.asarray(value)
        base = owner(array)
        if base.dtype != array.dtype:
            raise RuntimeError('an argument is a view of another dtype; copy() it in the case')
        if self.find(array) is None:
            self.owners.append(base)
        offset = (address(array) - address(base)) // array.itemsize if array.size else 0
        plain = array.flags.c_contiguous and offset == 0
        layout = [] if plain else [[stride // array.itemsize for stride in array.strides], offset]
        return [self.find(array), array.shape, *layout]

    def result(self, value: Any) -> list:
        """[dtype, shape or null for a NumPy scalar, values], then the buffer that it is a view of."""
        is_array = isinstance(value, np.ndarray)
        viewed = self.find(value) if is_array else None
        entry = [value.dtype.name, value.shape if is_array else None, text(np.asarray(value))]
        return entry if viewed is None else [*entry, viewed]


def record(name: str, call: Call) -> tuple[str, bool]:
    """The line, and whether NumPy refused the call."""
    memory = Memory()
    options = {key: value for key, value in call.options.items() if value is not None}
    entry = {'fn': name, 'args': encode([*call.args, *([options] if options else [])], memory.argument)}
    entry['buffers'] = before = memory.contents()
    try:
        with warnings.catch_warnings(), np.errstate(all='ignore'):
            warnings.simplefilter('ignore')
            result = call.reference(*call.args, **call.options)
    except REFUSALS as error:
        entry['refused'] = type(error).__name__
    else:
        entry['result'] = encode(result, memory.result)
        if after := {i: now for i, now in enumerate(memory.contents()) if now != before[i]}:
            entry['after'] = after
        entry.update(call.tolerance)
    return json.dumps(entry, separators=(',', ':'), allow_nan=False) + '\n', 'refused' in entry

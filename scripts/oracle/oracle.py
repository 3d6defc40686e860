"""What a file of cases is written with."""

from collections.abc import Callable
from typing import Any

CASES: list[tuple[str, Callable[..., 'Call | None'], int]] = []


def case(*names: str, weight: int = 1) -> Callable[[Callable], Callable]:
    """Registers `make(g)` or `make(g, name)` for each name. It returns a Call, or None to draw nothing."""

    def register(make: Callable) -> Callable:
        CASES.extend((name, make, weight) for name in names)
        return make

    return register


class Big(int):
    """A Python int that reaches JS as a bigint."""


class Call:
    """NumPy runs `reference(*args, **options)`; ndshare runs `fn(...args, options)`.

    Arguments may be arrays, scalars, strings, dtypes, lists, tuples and dicts. A NumPy scalar becomes a
    0-d array, and an option that is None is left out in JS. Pass a lambda where the spellings differ.
    In the result, a Python scalar must be a JS scalar, a 0-d array a 0-d array, and a NumPy scalar
    either. Lists and tuples must be JS arrays, and dicts objects.
    """

    def __init__(self, reference: Callable, /, *args: Any, **options: Any) -> None:
        self.reference, self.args, self.options = reference, args, options
        self.tolerance: dict[str, float] = {}
        self.differences: list[str] = []

    def within(self, ulps: float = 0, atol: float = 0, any_zero: bool = False) -> 'Call':
        """Lets floats be off by `atol` plus `ulps` epsilons of their dtype; `any_zero` equates 0 and -0."""
        self.tolerance = {k: float(v) for k, v in dict(ulps=ulps, atol=atol, anyZero=any_zero).items() if v}
        return self

    def differs(
        self,
        why: str,
        when: bool = True,
        *,
        then: Callable[[Any], Any] | None = None,
        instead: Callable | None = None,
        refused: bool = False,
    ) -> 'Call':
        """Declares a difference from NumPy, which the docs must state too.

        ndshare gives `then(NumPy's result)`, or `instead(*args, **options)`, or has `refused` the call.
        """
        if not when:
            return self
        self.differences.append(why)
        reference = refuse if refused else instead or self.reference
        self.reference = (lambda *a, **k: then(reference(*a, **k))) if then else reference
        return self

    def indices(self) -> 'Call':
        """Declares that every int64 in the result is an index, which is int32 in ndshare."""
        return self.differs('index arrays are int32', then=narrow)


def refuse(*_args: Any, **_options: Any) -> None:
    raise ValueError


def narrow(result: Any) -> Any:
    if isinstance(result, (tuple, list)):
        return [narrow(item) for item in result]
    if isinstance(result, dict):
        return {key: narrow(item) for key, item in result.items()}
    return result.astype('int32') if getattr(result, 'dtype', None) == 'int64' else result

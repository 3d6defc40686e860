"""NumPy's side of the linalg suite. src/suites/linalg.ts lists the cases."""

from functools import partial

import numpy as np

from harness import serve, timed


def measure(fn: str, inputs: list[np.ndarray], timing: dict) -> dict:
    options = {"full_matrices": False} if fn == "svd" else {}
    call = partial(getattr(np.linalg, fn), *inputs, **options)
    times = timed(call, **timing)
    result = call()
    part = {"qr": 1, "svd": 1, "slogdet": 1}.get(fn, 0)
    digest = np.abs(result[part] if isinstance(result, tuple) else result).sum(dtype="float64")
    return {**times, "digest": float(digest)}


serve(globals())

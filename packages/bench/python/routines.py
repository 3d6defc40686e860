"""NumPy's side of the routines suite, which gives each case as a function's name and its arguments."""

from functools import partial

import numpy as np

from harness import serve, timed


def measure(fn: str, args: list, variants: list[dict], calls: int, timing: dict) -> dict:
    """The time of `calls` calls with the fastest of the variants of the options, and the result's sum of magnitudes."""
    times = []
    for options in variants:
        call = partial(getattr(np, fn), *args, **options)

        def repeated(call: partial = call) -> None:
            for _ in range(calls):
                call()

        times.append(timed(repeated, **timing)["ms"])
    return {"ms": min(times), "total": float(np.abs(call()).sum(dtype=float))}


serve(globals())

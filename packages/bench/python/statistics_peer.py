"""NumPy's side of the statistics suite. src/suites/statistics.ts lists the cases."""

from functools import partial

import numpy as np

from harness import serve, timed

SPELLINGS = {
    "norm": np.linalg.norm,
    "countNonzero": np.count_nonzero,
    "argsort": lambda a: np.argsort(a, stable=True),
    "unique": lambda a, returnCounts: np.unique(a, return_counts=returnCounts)[0],
    "histogram": lambda a, **options: np.histogram(a, **options)[0],
    "topk": lambda a, k: np.sort(a[np.argpartition(a, -k)[-k:]])[::-1],
}


def measure(cases: list[dict], inputs: dict, timing: dict) -> list[dict]:
    results = []
    for case in cases:
        function = SPELLINGS.get(case["fn"]) or getattr(np, case["fn"])
        args = [inputs[arg] if isinstance(arg, str) else arg for arg in case["args"]]
        call = partial(function, *args, **case["options"])
        flat = np.ravel(call()).astype("float64")
        digest = flat.sum() + flat[flat.size // 2]
        results.append({**timed(call, **timing), "digest": float(digest)})
    return results


serve(globals())

"""NumPy's side of the ops suite. src/suites/ops/cases.ts names the cases."""

import numpy as np

from harness import serve, timed


def measure(names: list[str], a: np.ndarray, b: np.ndarray, timing: dict, samples: int) -> dict:
    out = np.zeros_like(a)
    row = b[0]
    calls = {
        "add into out": lambda: np.add(a, b, out=out),
        "add transposed": lambda: np.add(a, b.T, out=out),
        "add broadcast row": lambda: np.add(a, row, out=out),
        "sum of all": lambda: a.sum(),
        "sum over axis 0": lambda: a.sum(axis=0),
        "argmin over axis 1": lambda: a.argmin(axis=1),
        "norm over axis 1": lambda: np.linalg.norm(a, axis=1),
        "exp": lambda: np.exp(a, out=out),
        "sort": lambda: np.sort(a),
        "matmul": lambda: np.matmul(a, b, out=out),
        "fresh a + b": lambda: a + b,
    }
    results = {}
    for name in names:
        flat = np.ravel(calls[name]())
        sample = [float(flat[(flat.size - 1) * i // (samples - 1)]) for i in range(samples)]
        results[name] = {**timed(calls[name], **timing), "sample": sample}
    return results


serve(globals())

"""NumPy's side of the ops suite. cases.ts and exported.ts in src/suites/ops name the cases."""

import re
from collections.abc import Callable
from functools import partial

import numpy as np

from harness import serve, timed


def sampled(call: Callable, timing: dict, samples: int) -> dict:
    flat = np.ravel(call())
    sample = [float(flat[(flat.size - 1) * i // (samples - 1)]) for i in range(samples)]
    return {**timed(call, **timing), "sample": sample}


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
    return {name: sampled(calls[name], timing, samples) for name in names}


def namesake(fn: str) -> Callable:
    name = re.sub("[A-Z]", lambda capital: f"_{capital[0].lower()}", fn)
    return getattr(np, name, None) or getattr(np.linalg, name)


def measure_exported(cases: list[dict], arrays: dict, timing: dict, samples: int) -> dict:
    results = {}
    for case in cases:
        args = [arrays.get(key, key) for key in case["operands"]]
        options = {"axis": case["axis"]} if "axis" in case else {}
        if "out" in case:
            options["out"] = np.zeros_like(args[0], dtype=case["out"])
        results[case["name"]] = sampled(partial(namesake(case["fn"]), *args, **options), timing, samples)
    return results


serve(globals())

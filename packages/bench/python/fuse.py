"""NumPy's and numexpr's side of the fuse suite. src/suites/fuse/cases.ts lists the expressions."""

from collections.abc import Callable
from functools import cache, partial

import numexpr
import numpy as np

from harness import serve, timed

FORMULAS = {
    "multiply-add": "a * b + c",
    "polynomial": "((a * 0.25 + 0.75) * a - 1.5) * a + 2",
    "interpolation": "a + (b - a) * c",
    "Gaussian": "exp(((a - 0.5) / 1.5) ** 2 * -0.5) * 0.266",
    "sigmoid": "1 / (exp(-a) + 1)",
    "length": "sqrt(a**2 + b**2 + c**2)",
    "leaky ReLU": "where(a > 0, a, a * 0.01)",
}


@cache
def compiled(formula: str) -> object:
    return compile(formula, "formula", "eval")


def with_numpy(formula: str, **arrays: np.ndarray) -> np.ndarray:
    return eval(compiled(formula), vars(np), arrays)


def with_numexpr(formula: str, **arrays: np.ndarray) -> np.ndarray:
    return numexpr.evaluate(formula, local_dict=arrays)


def compute(run: Callable, name: str, a: np.ndarray, b: np.ndarray, c: np.ndarray) -> np.ndarray:
    match name:
        case "stencil":
            return run("(n + s + w + e) * 0.25", n=a[:-2, 1:-1], s=a[2:, 1:-1], w=a[1:-1, :-2], e=a[1:-1, 2:])
        case "softmax":
            powers = run("exp(a - top)", a=a, top=a.max(axis=1, keepdims=True))
            return run("powers / total", powers=powers, total=powers.sum(axis=1, keepdims=True))
        case "standardising":
            return run("(a - centre) / spread", a=a, centre=a.mean(axis=0), spread=a.std(axis=0))
        case "error of rows":
            return run("abs(a - b)", a=a, b=b).mean(axis=1)
        case "sum of squares":
            return run("(a - b) ** 2", a=a, b=b).sum()
    return run(FORMULAS[name], a=a, b=b, c=c)


def expressions(names: list[str], inputs: list, timing: dict, workers: int, **_: object) -> list[dict]:
    numexpr.set_num_threads(max(workers, 1))
    results = []
    for name in names:
        plain = partial(compute, with_numpy, name, *inputs)
        result = {"digest": np.abs(plain()).sum(), "numpy": timed(plain, **timing)["ms"]}
        if workers:
            result["numexpr"] = timed(partial(compute, with_numexpr, name, *inputs), **timing)["ms"]
        results.append(result)
    return results


def nearest(inputs: list) -> dict:
    points, centroids = inputs

    def call() -> np.ndarray:
        return np.argmin(np.linalg.norm(points[:, None] - centroids, axis=2), axis=1)

    return {"digest": call().sum(), **timed(call, warmups=0)}


serve(globals())

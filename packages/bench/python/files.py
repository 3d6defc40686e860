"""NumPy's loaders, for the io suite."""

import numpy as np

from harness import serve, timed


def load(path: str, timing: dict) -> dict:
    return timed(lambda: np.load(path), **timing)


def loadtxt(path: str, timing: dict) -> dict:
    def read() -> np.ndarray:
        return np.loadtxt(path, delimiter=",", skiprows=1)

    return {**timed(read, **timing), "array": read()}


serve(globals())

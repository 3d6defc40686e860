"""What a peer is asked, as in src/peers/problem.ts, and the forms that its settings take.

A file of this folder has `searches(problem)`, `clusterers(problem)` or both, which give the settings worth
trying by name. Converting and normalising the input happen inside a setting, and so inside its time."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np


@dataclass(frozen=True)
class Search:
    task: str
    data: np.ndarray
    queries: np.ndarray
    k: int
    metric: str
    threads: int
    checkedStep: int

    def ready(self, rows: np.ndarray, dtype: type | None = None) -> np.ndarray:
        """The rows as floats. Under cosine they get length 1, where Euclidean distance ranks them alike."""
        floats = as_floats(rows, dtype)
        if self.metric != "cosine":
            return floats
        lengths = np.sqrt(np.einsum("ij,ij->i", floats, floats))
        lengths[lengths == 0] = 1
        return np.multiply(floats, (1 / lengths)[:, None], out=None if floats is rows else floats)


@dataclass(frozen=True)
class Clustering:
    task: str
    data: np.ndarray
    k: int
    maxIterations: int
    tolerance: float
    threads: int
    init: np.ndarray | None = None


class Clusters(NamedTuple):
    labels: np.ndarray
    centroids: np.ndarray
    iterations: int


# From queries to the indices of their neighbours.
Query = Callable[[np.ndarray], np.ndarray]
# From the data to a prepared search.
Searcher = Callable[[np.ndarray], Query]
Clusterer = Callable[[np.ndarray], Clusters]


def as_floats(rows: np.ndarray, dtype: type | None = None) -> np.ndarray:
    """Pixels become float32, which holds them exactly and is the faster."""
    return rows.astype(dtype or np.promote_types(rows.dtype, np.float32), copy=False)

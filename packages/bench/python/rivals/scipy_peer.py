"""SciPy's k-d tree."""

from functools import partial

import numpy as np
from scipy.spatial import cKDTree

from .problem import Query, Search, Searcher


def searches(problem: Search) -> dict[str, Searcher]:
    def tree(leaf: int, data: np.ndarray) -> Query:
        # Splitting at the midpoint builds several times faster than at the median, and searches as fast.
        built = cKDTree(problem.ready(data, np.float64), leafsize=leaf, balanced_tree=False, compact_nodes=False)

        def query(queries: np.ndarray) -> np.ndarray:
            found = built.query(problem.ready(queries, np.float64), problem.k, workers=problem.threads)
            return found[1].reshape(-1, problem.k)

        return query

    # In many columns most leaves are visited, and small ones only cost more.
    leaves = (64, 16) if problem.data.shape[1] <= 16 else (64,)
    return {f"leaves of {leaf}": partial(tree, leaf) for leaf in leaves}

"""pykdtree, whose queries run on OpenMP."""

from functools import partial

import numpy as np
from pykdtree.kdtree import KDTree

from .problem import Query, Search, Searcher


def searches(problem: Search) -> dict[str, Searcher]:
    def tree(leaf: int, data: np.ndarray) -> Query:
        built = KDTree(problem.ready(data), leafsize=leaf)
        return lambda queries: built.query(problem.ready(queries), problem.k)[1].reshape(-1, problem.k)

    return {f"leaves of {leaf}": partial(tree, leaf) for leaf in (64, 16)}

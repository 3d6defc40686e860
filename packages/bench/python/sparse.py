"""Sparse nearest neighbours by scikit-learn, SciPy's product and sparse-dot-topn, each at its fastest setting.

Preparing the data is left out of the time, since the time is scaled up to all the queries."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np
from scipy.sparse import csr_matrix, diags, hstack

from harness import serve
from probe import clocked

# Queries in one product. Their scores take 8 bytes for each row of the data.
BATCH = 50

Search = Callable[[csr_matrix], np.ndarray]


def matrix(parts: dict) -> csr_matrix:
    return csr_matrix((parts["data"], parts["indices"], parts["indptr"]), shape=parts["shape"])


def scored(data: dict, metric: str) -> tuple[csr_matrix, np.ndarray]:
    """Rows and offsets such that a query's nearest row has the highest product less its offset."""
    rows = matrix(data)
    squares = np.asarray(rows.multiply(rows).sum(axis=1)).ravel()
    if metric == "cosine":
        return diags(squares**-0.5) @ rows, np.zeros_like(squares)
    return rows, squares / 2


def fastest(searches: list[Search], queries: csr_matrix, trial: int) -> dict:
    """Tries each search on a few queries, then times the fastest on all of them."""
    best = min(searches, key=lambda search: clocked(partial(search, queries[:trial]))[0])
    ms, indices = clocked(partial(best, queries))
    return {"ms": ms, "indices": np.ascontiguousarray(indices, np.int32)}


def scipy(data: dict, queries: dict, k: int, metric: str, threads: int) -> dict:
    rows, offsets = scored(data, metric)
    columns = rows.T.tocsr()

    def search_by(product: Callable[[csr_matrix], np.ndarray]) -> Search:
        def nearest(batch: csr_matrix) -> np.ndarray:
            scores = np.subtract(offsets, product(batch), order="C")
            best = np.argpartition(scores, k, axis=1)[:, :k]
            return np.take_along_axis(best, np.argsort(np.take_along_axis(scores, best, 1), axis=1), 1)

        def search(some: csr_matrix) -> np.ndarray:
            # The product and argpartition both release the interpreter's lock.
            with ThreadPoolExecutor(threads) as pool:
                batches = (some[i : i + BATCH] for i in range(0, some.shape[0], BATCH))
                return np.concatenate(list(pool.map(nearest, batches)))

        return search

    products = [lambda batch: (batch @ columns).toarray(), lambda batch: (rows @ batch.T.toarray()).T]
    return fastest([search_by(product) for product in products], matrix(queries), BATCH * threads)


def sklearn(data: dict, queries: dict, k: int, metric: str, threads: int) -> dict:
    from sklearn import config_context
    from sklearn.neighbors import NearestNeighbors

    rows = matrix(data)

    def search_by(jobs: int) -> Search:
        model = NearestNeighbors(n_neighbors=k, algorithm="brute", metric=metric, n_jobs=jobs).fit(rows)

        def search(some: csr_matrix) -> np.ndarray:
            # The default loop over pairs of sparse rows is slower than the product.
            with config_context(enable_cython_pairwise_dist=False):
                return model.kneighbors(some, return_distance=False)

        return search

    return fastest([search_by(jobs) for jobs in {1, threads}], matrix(queries), BATCH * threads)


def sparse_dot_topn(data: dict, queries: dict, k: int, metric: str, threads: int) -> dict:
    """It keeps the highest products, which suits cosine. Euclidean offsets take one more column, which is full."""
    from sparse_dot_topn import sp_matmul_topn

    rows, offsets = scored(data, metric)
    probes = matrix(queries)
    if metric != "cosine":
        rows = hstack([rows, csr_matrix((1 + offsets.max() - offsets)[:, None])])
        probes = hstack([probes, csr_matrix(np.ones((probes.shape[0], 1)))], format="csr")
    columns = rows.T.tocsr()

    def search(some: csr_matrix) -> np.ndarray:
        return sp_matmul_topn(some, columns, k, sort=True, n_threads=threads).indices.reshape(-1, k)

    return fastest([search], probes, BATCH * threads)


serve(globals())

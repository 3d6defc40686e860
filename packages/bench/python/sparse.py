"""Sparse nearest neighbours by scikit-learn and by SciPy's product. Each reports its faster setting."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

import numpy as np
from scipy.sparse import csr_matrix

from harness import serve, timed

# Queries in one product. Their scores take 8 bytes for each row of the data.
BATCH = 50


def matrix(parts: dict) -> csr_matrix:
    return csr_matrix((parts["data"], parts["indices"], parts["indptr"]), shape=parts["shape"])


def fastest(searches: list[Callable[[csr_matrix], np.ndarray]], queries: csr_matrix, trial: int) -> dict:
    """Tries each search on a few queries, then times the fastest on all of them."""
    once = {"runs": 1, "budgetMs": 0, "warmups": 0}
    best = min(searches, key=lambda search: timed(lambda: search(queries[:trial]), **once)["ms"])
    found = []
    timing = timed(lambda: found.append(best(queries)), **once)
    return {"ms": timing["ms"], "indices": np.ascontiguousarray(found[0], np.int32)}


def scipy(data: dict, queries: dict, k: int, threads: int) -> dict:
    # Preparation is left out of the time, since the time is scaled up to all the queries.
    rows = matrix(data)
    columns = rows.T.tocsr()
    halves = np.asarray(rows.multiply(rows).sum(axis=1)).ravel() / 2

    def search_by(product: Callable[[csr_matrix], np.ndarray]) -> Callable[[csr_matrix], np.ndarray]:
        def nearest(batch: csr_matrix) -> np.ndarray:
            scores = np.subtract(halves, product(batch), order="C")
            best = np.argpartition(scores, k, axis=1)[:, :k]
            return np.take_along_axis(best, np.argsort(np.take_along_axis(scores, best, 1), axis=1), 1)

        def search(some: csr_matrix) -> np.ndarray:
            # The product and argpartition both release the interpreter's lock.
            with ThreadPoolExecutor(threads) as pool:
                batches = (some[i : i + BATCH] for i in range(0, some.shape[0], BATCH))
                return np.concatenate(list(pool.map(nearest, batches)))

        return search

    products = [lambda batch: (batch @ columns).toarray(), lambda batch: (rows @ batch.T.toarray()).T]
    return fastest([search_by(product) for product in products], matrix(queries), 2 * BATCH * threads)


def sklearn(data: dict, queries: dict, k: int, threads: int) -> dict:
    from sklearn import config_context
    from sklearn.neighbors import NearestNeighbors

    rows = matrix(data)

    def search_by(jobs: int) -> Callable[[csr_matrix], np.ndarray]:
        model = NearestNeighbors(n_neighbors=k, algorithm="brute", n_jobs=jobs).fit(rows)

        def search(some: csr_matrix) -> np.ndarray:
            # The default loop over pairs of sparse rows is many times slower than the product.
            with config_context(enable_cython_pairwise_dist=False):
                return model.kneighbors(some, return_distance=False)

        return search

    return fastest([search_by(jobs) for jobs in {1, threads}], matrix(queries), BATCH * threads)


serve(globals())

"""faiss. It takes only float32, so it rounds float64 data."""

from concurrent.futures import ThreadPoolExecutor
from functools import cache, partial

import faiss
import numpy as np

from .problem import Clusterer, Clustering, Clusters, Query, Search, Searcher, as_floats

ALWAYS, NEVER = 0, 2**31 - 1


def configure(blas_threshold: int, query_block: int = 4096, data_block: int = 1024) -> None:
    faiss.cvar.distance_compute_blas_threshold = blas_threshold
    faiss.cvar.distance_compute_blas_query_bs = query_block
    faiss.cvar.distance_compute_blas_database_bs = data_block


@cache
def single_threads(count: int) -> ThreadPoolExecutor:
    """Threads in which faiss and its BLAS, both on OpenMP, start no more."""
    return ThreadPoolExecutor(count, initializer=faiss.omp_set_num_threads, initargs=(1,))


def searches(problem: Search) -> dict[str, Searcher]:
    k, threads, is_cosine = problem.k, problem.threads, problem.metric == "cosine"
    knn = partial(faiss.knn, k=k, metric=faiss.METRIC_INNER_PRODUCT if is_cosine else faiss.METRIC_L2)

    def ready(rows: np.ndarray) -> np.ndarray:
        floats = rows.astype(np.float32, copy=is_cosine)
        if is_cosine:
            faiss.normalize_L2(floats)
        return floats

    def openmp(threshold: int, data: np.ndarray) -> Query:
        configure(threshold)
        rows = ready(data)
        return lambda queries: knn(ready(queries), rows)[1]

    def split_queries(data: np.ndarray) -> Query:
        configure(ALWAYS, 256, 2048)  # Blocks that fit the second-level cache.
        rows = ready(data)

        def query(queries: np.ndarray) -> np.ndarray:
            parts = np.array_split(ready(queries), min(threads, len(queries)))
            return np.vstack(list(single_threads(threads).map(lambda part: knn(part, rows)[1], parts)))

        return query

    def split_rows(data: np.ndarray) -> Query:
        configure(ALWAYS, 256, 2048)
        parts = np.array_split(ready(data), threads)
        starts = np.cumsum([0] + [len(part) for part in parts[:-1]])

        def query(queries: np.ndarray) -> np.ndarray:
            distances, indices = zip(*single_threads(threads).map(partial(knn, ready(queries)), parts))
            return faiss.merge_knn_results(np.stack(distances), np.stack(indices) + starts[:, None, None], is_cosine)[1]

        return query

    settings = {"BLAS": partial(openmp, ALWAYS), "no BLAS": partial(openmp, NEVER), "queries split": split_queries}
    # With few queries the time goes in reading the rows, so each thread should read only its share.
    if (problem.task == "one by one" or len(problem.queries) <= 1000) and len(problem.data) >= k * threads:
        settings["rows split"] = split_rows
    return settings


def clusterers(problem: Clustering) -> dict[str, Clusterer]:
    def lloyd(threshold: int, data: np.ndarray) -> Clusters:
        configure(threshold)
        rows = as_floats(data, np.float32)
        model = faiss.Kmeans(
            rows.shape[1],
            problem.k,
            niter=problem.maxIterations,
            max_points_per_centroid=len(rows),  # Otherwise it trains on a sample.
            min_points_per_centroid=1,
            check_input_data_for_NaNs=False,
        )
        model.train(rows, init_centroids=as_floats(problem.init, np.float32))
        return Clusters(model.index.search(rows, 1)[1][:, 0], model.centroids, len(model.obj))

    return {"BLAS": partial(lloyd, ALWAYS), "no BLAS": partial(lloyd, NEVER)}

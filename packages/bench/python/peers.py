"""scikit-learn, faiss and SciPy on the cases of the `peers` suite. Each peer is a function that
returns the call to time. Its settings are the fastest of those tried on two Zen 5 cores."""

import warnings
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace as Case
from typing import Callable

import numpy as np
from harness import peak_bytes, serve, timed

Call = Callable[[], dict]


def faiss_default(case: Case) -> Call:
    import faiss

    def call() -> dict:
        index = faiss.IndexFlatL2(case.data.shape[1])
        index.add(case.data)
        return {"indices": index.search(case.queries, case.k)[1]}

    return call


def faiss_tuned(case: Case) -> Call:
    """One single-threaded search for each core, so that OpenMP and BLAS do not fight, in blocks that fit L2."""
    import faiss

    faiss.cvar.distance_compute_blas_query_bs = 256
    faiss.cvar.distance_compute_blas_database_bs = 2048
    pool = ThreadPoolExecutor(case.threads)

    def search(queries: np.ndarray) -> np.ndarray:
        return faiss.knn(queries, case.data, case.k)[1]

    return lambda: {"indices": np.vstack(list(pool.map(search, np.array_split(case.queries, case.threads))))}


def faiss_one_by_one(case: Case) -> Call:
    import faiss

    # By default fewer than 20 queries take a scalar loop on one thread.
    faiss.cvar.distance_compute_blas_threshold = 1
    index = faiss.IndexFlatIP(case.data.shape[1])
    index.add(case.data)
    return lambda: {"indices": np.vstack([index.search(query[None], case.k)[1] for query in case.queries])}


def sklearn_brute(case: Case) -> Call:
    from sklearn import set_config
    from sklearn.neighbors import NearestNeighbors

    set_config(assume_finite=True, pairwise_dist_chunk_size=512)
    model = NearestNeighbors(n_neighbors=case.k, algorithm="brute")
    return lambda: {"indices": model.fit(case.data).kneighbors(case.queries)[1]}


def sklearn_predict(case: Case) -> Call:
    """`KMeans.predict` beats `pairwise_distances_argmin`. Fitting to the centroids only installs them."""
    from sklearn import set_config
    from sklearn.cluster import KMeans

    set_config(assume_finite=True)
    model = KMeans(len(case.data), init=case.data, n_init=1, max_iter=1).fit(case.data)
    model.cluster_centers_ = case.data
    return lambda: {"indices": model.predict(case.queries)[:, None]}


def scipy_tree(case: Case) -> Call:
    from scipy.spatial import cKDTree

    def call() -> dict:
        leaf = 64 if len(case.data) > 1000 else 16
        tree = cKDTree(case.data, leafsize=leaf, balanced_tree=False, compact_nodes=False)
        return {"indices": tree.query(case.queries, case.k, workers=case.threads)[1].reshape(-1, case.k)}

    return call


def sklearn_lloyd(case: Case, algorithm: str = "lloyd") -> Call:
    from sklearn import set_config
    from sklearn.cluster import KMeans

    set_config(assume_finite=True)
    warnings.filterwarnings("ignore", "Number of distinct clusters")
    init = getattr(case, "init", "k-means++")
    settings = {"n_init": 1, "max_iter": case.maxIterations, "tol": case.tolerance, "random_state": 0}

    def call() -> dict:
        model = KMeans(case.k, init=init, algorithm=algorithm, **settings).fit(case.data)
        return {"labels": model.labels_, "inertia": model.inertia_, "iterations": model.n_iter_}

    return call


def sklearn_elkan(case: Case) -> Call:
    return sklearn_lloyd(case, "elkan")


def faiss_kmeans(case: Case) -> Call:
    import faiss

    def call() -> dict:
        rows, columns = case.data.shape
        # Without the higher limit faiss trains on a sample.
        model = faiss.Kmeans(columns, case.k, niter=case.maxIterations, max_points_per_centroid=rows)
        model.train(case.data, init_centroids=case.init)
        squares, labels = model.index.search(case.data, 1)
        return {"labels": labels[:, 0], "inertia": squares.sum(dtype=float), "iterations": case.maxIterations}

    return call


def measure(peer: str, case: dict, repeats: dict) -> dict:
    """The best time of a peer, by the rule of `bestMs` in src/peers/ours.ts, and its answer."""
    call = globals()[peer](Case(**case))
    answer: dict = {}
    ms = timed(lambda: answer.update(call()), runs=1, budgetMs=0, warmups=0)["ms"]
    peak = peak_bytes()
    if ms < repeats["onceOverMs"]:
        budget = min(max(3 * ms, repeats["leastMs"]), repeats["mostMs"])
        ms = min(ms, timed(call, runs=1, budgetMs=budget, warmups=0)["minMs"])
    for name in {"indices", "labels"} & answer.keys():
        answer[name] = answer[name].astype(np.int32)
    return {"ms": ms, "peakBytes": peak, "answer": answer}


serve(globals())

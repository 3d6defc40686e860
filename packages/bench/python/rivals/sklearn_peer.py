"""scikit-learn, and the settings that scikit-learn-intelex shares with it."""

import warnings
from collections.abc import Callable
from functools import partial

import numpy as np
from sklearn import set_config
from sklearn.cluster import KMeans
from sklearn.neighbors import NearestNeighbors

from .problem import Clusterer, Clustering, Clusters, Query, Search, Searcher, as_floats

set_config(assume_finite=True, pairwise_dist_chunk_size=512)
warnings.filterwarnings("ignore", "Number of distinct clusters")

# Elkan's algorithm keeps a bound for each point and centre.
MAX_ELKAN_BOUNDS = 500_000_000


def neighbours(estimator: Callable, algorithm: str, problem: Search, data: np.ndarray) -> Query:
    model = estimator(n_neighbors=problem.k, algorithm=algorithm, n_jobs=problem.threads).fit(problem.ready(data))
    return lambda queries: model.kneighbors(problem.ready(queries), return_distance=False)


def predict(problem: Search, data: np.ndarray) -> Query:
    """`KMeans.predict` beats `pairwise_distances_argmin`. The rows are installed as a fit would leave them."""
    model = KMeans(len(data))
    model.cluster_centers_, model._n_threads = problem.ready(data), problem.threads
    return lambda queries: model.predict(problem.ready(queries))[:, None]


def searches(problem: Search) -> dict[str, Searcher]:
    settings = {
        "brute": partial(neighbours, NearestNeighbors, "brute", problem),
        "k-d tree": partial(neighbours, NearestNeighbors, "kd_tree", problem),
    }
    if problem.k == 1 and len(problem.data) <= len(problem.queries):
        settings["predict"] = partial(predict, problem)
    return settings


def kmeans(estimator: Callable, problem: Clustering, data: np.ndarray, **settings: object) -> Clusters:
    rows = as_floats(data)
    model = estimator(
        problem.k,
        init="k-means++" if problem.init is None else as_floats(problem.init),
        n_init=1,
        max_iter=problem.maxIterations,
        tol=problem.tolerance,
        random_state=0,
        copy_x=rows is data,
        **settings,
    ).fit(rows)
    return Clusters(model.labels_, model.cluster_centers_, model.n_iter_)


def clusterers(problem: Clustering) -> dict[str, Clusterer]:
    settings = {"Lloyd": partial(kmeans, KMeans, problem, algorithm="lloyd")}
    if len(problem.data) * problem.k <= MAX_ELKAN_BOUNDS:
        settings["Elkan"] = partial(kmeans, KMeans, problem, algorithm="elkan")
    return settings

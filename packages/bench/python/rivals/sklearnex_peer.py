"""scikit-learn-intelex."""

from functools import partial

from sklearnex.cluster import KMeans
from sklearnex.neighbors import NearestNeighbors

from .problem import Clusterer, Clustering, Search, Searcher
from .sklearn_peer import kmeans, neighbours


def searches(problem: Search) -> dict[str, Searcher]:
    return {
        "brute": partial(neighbours, NearestNeighbors, "brute", problem),
        "k-d tree": partial(neighbours, NearestNeighbors, "kd_tree", problem),
    }


def clusterers(problem: Clustering) -> dict[str, Clusterer]:
    def estimator(k: int, **settings: object) -> KMeans:
        model = KMeans(k, **settings)
        model.n_jobs = problem.threads
        return model

    return {"Lloyd": partial(kmeans, estimator, problem)}

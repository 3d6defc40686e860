"""superkmeans as it comes: it samples the rows or splits them in two levels, and may stop early."""

from functools import partial

from .problem import Clusterer, Clustering
from .superkmeans_peer import cluster


def clusterers(problem: Clustering) -> dict[str, Clusterer]:
    return {"defaults": partial(cluster, problem)}

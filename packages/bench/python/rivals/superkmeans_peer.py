"""superkmeans, on every row and for the same iterations. It draws its own start, and its pruning may err."""

import numpy as np
from superkmeans import SuperKMeans

from .problem import Clusterer, Clustering, Clusters, as_floats


def cluster(problem: Clustering, data: np.ndarray, **settings: object) -> Clusters:
    rows = as_floats(data, np.float32)
    model = SuperKMeans(problem.k, rows.shape[1], n_threads=problem.threads, **settings)
    centroids = model.train(rows)
    return Clusters(model.assign_training_points(rows, centroids), centroids, problem.maxIterations)


def clusterers(problem: Clustering) -> dict[str, Clusterer]:
    every_row = {"hierarchical": False, "sampling_fraction": 1.0, "max_points_per_cluster": len(problem.data)}
    iterations = {"iters": problem.maxIterations, "early_termination": False}
    return {"every row": lambda data: cluster(problem, data, **every_row, **iterations)}

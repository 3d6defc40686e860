"""scikit-learn's side of the segmenting suite. Each function gives the fastest of the settings that it tries."""

from functools import partial

import numpy as np
import sklearn
from sklearn.decomposition import PCA
from sklearn.metrics import silhouette_score

from harness import serve, timed


def silhouette(points: np.ndarray, labels: np.ndarray, metric: str, timing: dict) -> dict:
    scores: list[float] = []
    # Blocks of 16 MB stay in the cache, and take two thirds of the time of the default 1 GB.
    with sklearn.config_context(working_memory=16):
        result = timed(lambda: scores.append(float(silhouette_score(points, labels, metric=metric))), **timing)
    return {**result, "answer": scores[0], "setting": "working_memory=16"}


def pca(points: np.ndarray, components: int, solvers: list[str], timing: dict) -> dict:
    results = []
    for solver in solvers:
        model = PCA(components, svd_solver=solver, random_state=0)
        result = timed(partial(model.fit, points), **timing)
        results.append({**result, "answer": float(model.explained_variance_ratio_.sum()), "setting": solver})
    return min(results, key=lambda result: result["ms"])


serve(globals())

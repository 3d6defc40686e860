"""k-means from a given start, with and without weights, against scikit-learn's Lloyd."""

import numpy as np
from sklearn.cluster import KMeans

from inputs import Inputs
from oracle import Call, case


def fit(points: np.ndarray, init: np.ndarray, weights: np.ndarray | None, **_options: float) -> dict:
    model = KMeans(len(init), init=init, n_init=1, tol=0).fit(points.astype('float64'), sample_weight=weights)
    return {
        'centroids': model.cluster_centers_,
        'labels': model.labels_,
        'inertia': float(model.inertia_),
        'iterations': int(model.n_iter_),
        'converged': True,
    }


def stays_full(points: np.ndarray, centroids: np.ndarray, weights: np.ndarray) -> bool:
    """The two libraries fill an empty cluster by different rules."""
    for _ in range(len(points)):
        labels = ((points[:, None] - centroids) ** 2).sum(2).argmin(1)
        shares = (labels == np.arange(len(centroids))[:, None]) * weights
        if not shares.any(1).all():
            return False
        centroids = shares @ points / shares.sum(1, keepdims=True)
    return True


@case('kmeans')
def kmeans(g: Inputs) -> Call | None:
    random = np.random.default_rng(g.int(0, 10**6))
    rows, columns, k = g.int(8, 24), g.int(1, 3), g.int(2, 4)
    points = g.view(random.normal(size=(rows, columns)).astype(g.pick(['float32', 'float64'])))
    init = random.normal(size=(k, columns)) / 2
    weights = g.pick([None, random.random(rows) ** 3, random.integers(1, 9, rows)])
    if not stays_full(points, init, np.ones(rows) if weights is None else weights):
        return None
    return Call(fit, points, init=init, weights=weights, tolerance=0).within(ulps=64, atol=1e-13)

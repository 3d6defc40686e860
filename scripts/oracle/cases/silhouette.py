"""The mean silhouette, against scikit-learn. It has no dot product as a metric."""

import numpy as np
from sklearn.metrics import silhouette_score

from inputs import INTEGERS
from oracle import Call, case


def score(points, labels, metric):
    # ndshare measures every dtype in float64.
    return float(silhouette_score(points.astype('float64'), labels, metric=metric or 'euclidean'))


@case('silhouette', weight=4)
def silhouette(g):
    rows = g.pick([2, 3, *10 * [g.int(4, 16)]])
    shape = (rows, g.int(1, 4))
    # Whole numbers of a narrow range give duplicates, and rows of zeros.
    points = g.array(shape, special=0) if g.chance(0.7) else g.array(shape, INTEGERS, special=0, low=0, high=1)
    dtype = g.dtype(INTEGERS)
    names = [g.value(dtype, special=0.3) for _ in range(g.pick([2, 3, 4, 4, rows]))]
    labels = g.view(np.array([g.pick(names) for _ in range(rows + g.chance(0.03))], dtype))
    if points.dtype.kind == 'f' and g.chance(0.05):
        points = points.copy()
        points[-1, 0] = g.pick([np.nan, np.inf])
    metric = g.pick([None, 'euclidean', 'sqeuclidean', 'manhattan', 'cosine'])
    call = Call(score, points, labels, metric=metric).within(atol=1e-12)
    return None if metric == 'cosine' and has_parallel_rows(points) else call


def has_parallel_rows(points):
    """scikit-learn leaves a rounding error as their distance, and a score may be the ratio of two such."""
    rows = np.nan_to_num(points.astype('float64'), posinf=0)
    products = rows @ rows.T
    lengths = np.sqrt(np.diag(products))
    return np.triu(products > (1 - 1e-9) * np.outer(lengths, lengths), 1).any()

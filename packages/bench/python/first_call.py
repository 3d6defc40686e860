"""scikit-learn's first k-means in a new process, with its default options."""

import numpy as np
from sklearn.cluster import KMeans

from harness import serve
from probe import clocked


def cluster(points: np.ndarray, k: int) -> dict:
    ms, model = clocked(lambda: KMeans(k, random_state=0).fit(points))
    return {"ms": ms, "inertia": model.inertia_}


serve(globals())

"""Searches within a radius. Neither peer sorts what it finds, and both work in float32."""

from functools import partial

import numpy as np

from harness import serve, timed


def at_length_one(rows: np.ndarray) -> np.ndarray:
    return rows / np.linalg.norm(rows, axis=1, keepdims=True)


def with_faiss(data: np.ndarray, queries: np.ndarray, radius: float, metric: str, threads: int) -> dict:
    """The faster of its own threads, and of the queries split between threads. Making the index is not timed."""
    import faiss

    from rivals.faiss_peer import ALWAYS, configure, single_threads

    if metric == "cosine":
        index, data, queries, limit = faiss.IndexFlatIP(data.shape[1]), *map(at_length_one, (data, queries)), 1 - radius
    else:
        index, limit = faiss.IndexFlatL2(data.shape[1]), radius**2
    index.add(data)

    def count(part: np.ndarray) -> int:
        return int(index.range_search(part, limit)[0][-1])

    configure(ALWAYS)
    whole = timed(partial(count, queries), runs=1, warmups=0)
    configure(ALWAYS, 256, 2048)
    counts: list[int] = []

    def split() -> None:
        counts[:] = single_threads(threads).map(count, np.array_split(queries, threads))

    return {**min(whole, timed(split, runs=2, warmups=0), key=lambda timing: timing["minMs"]), "pairs": sum(counts)}


def with_sklearn(data: np.ndarray, queries: np.ndarray, radius: float, metric: str, threads: int) -> dict:
    """Its fast path is Euclidean, so under cosine it gets rows of length 1."""
    from sklearn.neighbors import NearestNeighbors

    if metric == "cosine":
        data, queries, radius = at_length_one(data), at_length_one(queries), (2 * radius) ** 0.5
    model = NearestNeighbors(radius=radius, algorithm="brute", n_jobs=threads).fit(data)
    counts: list[int] = []

    def search() -> None:
        counts[:] = map(len, model.radius_neighbors(queries)[1])

    return {**timed(search, runs=1, warmups=0), "pairs": sum(counts)}


serve(globals())

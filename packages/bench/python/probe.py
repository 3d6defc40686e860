"""Cheap estimates of a setting's time, from parts of the problem.

A probe gives milliseconds, None if no cheap part shows them, or infinity if it stopped on seeing
that the whole must take longer than its limit."""

import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from math import inf
from typing import TypeVar

import numpy as np

from rivals.problem import Clusterer, Clustering, Search, Searcher

Value = TypeVar("Value")

# Shorter times are mostly noise, and cheap enough to measure in full.
NOISE_MS = 15


def clocked(call: Callable[[], Value]) -> tuple[float, Value]:
    start = time.perf_counter()
    value = call()
    return (time.perf_counter() - start) * 1000, value


def steady_ms(call: Callable[[], object]) -> float:
    """The better of two tries, so that one hiccup does not rule a setting out."""
    return min(clocked(call)[0] for _ in range(2))


def extrapolate(run: Callable[[int], object], least: int, total: int, limit_ms: float) -> float | None:
    """The time of `run(total)`, by the line through two smaller sizes.

    The line is trusted only once four times the size takes twice the time, so that no fixed cost is scaled up."""
    before = inf
    for size in (size for size in (total // 4**step for step in range(10, 0, -1)) if size >= least):
        # More than linear growth would be a hiccup, so a long step after the first needs no second try.
        step = partial(run, size)
        ms = min(clocked(step)[0] if NOISE_MS < before < inf else steady_ms(step), 4.5 * before)
        if ms >= max(2 * before, NOISE_MS):
            return ms + (ms - before) * (total - size) / (0.75 * size)
        if ms > max(limit_ms, NOISE_MS):
            return inf
        before = ms
    return None


def probe_search(searcher: Searcher, problem: Search, limit_ms: float) -> float | None:
    data, queries = problem.data, problem.queries

    def searching_ms(rows: np.ndarray) -> tuple[float, float | None]:
        build_ms, query = clocked(lambda: searcher(rows))
        return build_ms, extrapolate(lambda count: query(queries[:count]), problem.threads, len(queries), limit_ms)

    # No index is built in less than linear time, and no search gets quicker with more rows.
    least_build_ms = inf
    for share in (share for share in (128, 16) if len(data) >= share * max(2 * problem.k, 64)):
        part = data[: len(data) // share]
        build_ms, query_ms = searching_ms(part)
        build_ms = min(build_ms, clocked(partial(searcher, part))[0])
        least_build_ms = min(least_build_ms, share * build_ms)
        if (share * build_ms if build_ms > NOISE_MS / 5 else 0) + (query_ms or 0) > limit_ms:
            return inf
    if len(queries) < 16 * problem.threads:
        return None
    build_ms, query_ms = searching_ms(data)
    return None if query_ms is None else min(build_ms, 2 * least_build_ms) + query_ms


def probe_clustering(
    clusterer_for: Callable[[Clustering], Clusterer], problem: Clustering, limit_ms: float, speeds_up: bool
) -> float | None:
    """`speeds_up` says that later iterations cost less than the first, so that those cannot be scaled up."""
    data = problem.data
    part = data[: max(len(data) // 8, 2 * problem.k, 1024 * problem.threads)]
    scale = len(data) / len(part)
    if problem.init is None or problem.maxIterations <= 4 * len(part) / len(data):
        return None

    def first_ms(iterations: int) -> float:
        return steady_ms(partial(clusterer_for(replace(problem, maxIterations=iterations)), part))

    one_ms = first_ms(1)
    if speeds_up:
        if one_ms > NOISE_MS and one_ms * scale > limit_ms:
            return inf
        # With few rows to a cluster the run converges sooner, so this errs low.
        least = max(2 * problem.k, 256 * problem.threads)
        return extrapolate(lambda rows: clusterer_for(problem)(data[:rows]), least, len(data), limit_ms)
    # One iteration is two passes, with the final labels. A dearer pass later would be a hiccup.
    each_ms = min(max(0, first_ms(3) - one_ms), one_ms) / 2
    estimate = scale * (one_ms + each_ms * (problem.maxIterations - 1))
    return estimate if estimate > 3 * NOISE_MS else None

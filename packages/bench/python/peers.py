"""Finds a library's fastest setting for a problem, and times it. The settings are in rivals/."""

import importlib
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from math import inf
from typing import Any

import numpy as np

from harness import peak_bytes, restart_peak, serve, timed
from probe import NOISE_MS, clocked, probe_clustering, probe_search
from rivals.problem import Clusterer, Clustering, Clusters, Search, Searcher

# A setting is dropped if its probe says that it takes this many times the best so far.
CLEARLY_SLOWER = 1.6


@dataclass(frozen=True)
class Setting:
    name: str
    # Prepares what is left out of the time, and gives the call to time.
    start: Callable[[], Callable[[], Any]]
    # Given the time to beat, estimates the call's.
    probe: Callable[[float], float | None]


def search_setting(name: str, searcher: Searcher, problem: Search) -> Setting:
    def one_by_one() -> Callable[[], np.ndarray]:
        query = searcher(problem.data)
        return lambda: np.vstack([query(row[None]) for row in problem.queries])

    if problem.task == "one by one":
        return Setting(name, one_by_one, lambda _: None)
    return Setting(
        name, lambda: lambda: searcher(problem.data)(problem.queries), partial(probe_search, searcher, problem)
    )


def settings_of(library: str, problem: Search | Clustering) -> list[Setting]:
    module = importlib.import_module(f"rivals.{library}_peer")
    if isinstance(problem, Search):
        return [search_setting(name, searcher, problem) for name, searcher in module.searches(problem).items()]

    def clustering_setting(name: str) -> Setting:
        def clusterer_for(case: Clustering) -> Clusterer:
            return module.clusterers(case)[name]

        probe = partial(probe_clustering, clusterer_for, problem, speeds_up=name == "Elkan")
        return Setting(name, lambda: partial(clusterer_for(problem), problem.data), probe)

    return [clustering_setting(name) for name in module.clusterers(problem)]


def describe_clusters(data: np.ndarray, clusters: Clusters) -> dict:
    """The inertia is summed here in float64, in the same way for every library."""
    labels, inertia, step = clusters.labels.astype(np.int32), 0.0, max(1, 2**16 // data.shape[1])
    centroids = clusters.centroids.astype(np.float64)
    for start in range(0, len(data), step):
        gaps = data[start : start + step] - centroids[labels[start : start + step]]
        inertia += np.einsum("ij,ij->", gaps, gaps)
    return {"labels": labels, "inertia": inertia, "iterations": clusters.iterations}


def measure(setting: Setting, repeats: dict, limit_ms: float) -> dict:
    """The best time, by the rule of `bestMs` in src/peers/ours.ts. A clear loser is not repeated."""
    call = setting.start()
    restart_peak()
    ms, answer = clocked(call)
    peak = peak_bytes()
    if ms < min(repeats["onceOverMs"], limit_ms + NOISE_MS):
        budget = min(max(3 * ms, repeats["leastMs"]), repeats["mostMs"])
        ms = min(ms, timed(call, runs=1, budgetMs=budget, warmups=0)["minMs"])
    return {"setting": setting.name, "ms": ms, "peakBytes": peak, "answer": answer}


def race(library: str, problem: dict, repeats: dict, limitMs: float, needsTime: bool) -> dict | None:
    """If every setting is clearly slower than `limitMs`, gives the lowest estimate, and no answer.

    Unless `needsTime`, it gives nothing where the probes stopped short of an estimate."""
    case = Clustering(**problem) if problem["task"] == "kmeans" else Search(**problem)
    estimates: dict[Setting, float] = {}
    for setting in settings_of(library, case):
        to_beat = min([limitMs, *filter(None, estimates.values())])
        estimates[setting] = setting.probe(CLEARLY_SLOWER * to_beat) or 0
    ranked = sorted(estimates, key=estimates.__getitem__)
    best: dict = {}
    for setting in ranked:
        limit_ms = CLEARLY_SLOWER * min(limitMs, best.get("ms", limitMs))
        if estimates[setting] <= limit_ms:
            best = min(filter(None, [best, measure(setting, repeats, limit_ms)]), key=lambda result: result["ms"])
    if not best:
        if estimates[ranked[0]] < inf:
            return {"setting": ranked[0].name, "ms": estimates[ranked[0]]}
        if not needsTime:
            return None
        return race(library, problem, repeats, 4 * limitMs, needsTime)
    if isinstance(case, Search):
        return {**best, "answer": {"indices": best["answer"][:: case.checkedStep].astype(np.int32)}}
    return {**best, "answer": describe_clusters(case.data, best["answer"])}


serve(globals())

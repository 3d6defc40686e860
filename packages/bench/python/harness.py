"""The Python half of the harness. A peer's script defines functions and ends with `serve(globals())`."""

import itertools
import json
import os
import statistics
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np


def timed(call: Callable[[], Any], runs: int = 3, budgetMs: float = 200, warmups: int = 1) -> dict:
    """Times a call as `time` does in harness/time.ts."""
    for _ in range(warmups):
        call()
    times: list[float] = []
    spent = 0.0
    while len(times) < runs or spent < budgetMs:
        start = time.perf_counter()
        call()
        times.append((time.perf_counter() - start) * 1000)
        spent += times[-1]
    return {"ms": statistics.median(times), "minMs": min(times), "runs": len(times)}


def peak_bytes() -> int:
    """The most memory that this process has had resident."""
    if sys.platform == "win32":
        import psutil

        return psutil.Process().memory_info().peak_wset
    if sys.platform != "linux":
        import resource

        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    status = Path("/proc/self/status").read_text()
    return 1024 * int(status.split("VmHWM:")[1].split()[0])


def restart_peak() -> None:
    """Makes `peak_bytes` forget the past, where the system allows it."""
    if sys.platform == "linux":
        Path("/proc/self/clear_refs").write_text("5")


def answer(function: Callable[..., Any], folder: Path) -> None:
    """Calls a function with the arguments in `folder`. Arrays travel as raw files beside the JSON."""
    numbers = itertools.count()

    def read(item: dict) -> Any:
        if "arrayFile" not in item:
            return item
        return np.fromfile(item["arrayFile"], item["dtype"]).reshape(item["shape"])

    def write(item: Any) -> Any:
        if isinstance(item, np.generic):
            return item.item()
        path = folder / f"result-{next(numbers)}"
        item.tofile(path)
        return {"arrayFile": str(path), "dtype": item.dtype.name, "shape": item.shape}

    args = json.loads((folder / "args.json").read_text(), object_hook=read)
    (folder / "result.json").write_text(json.dumps(function(**args), default=write))


def serve(functions: dict) -> None:
    """Answers each line of input, which names a function and a folder, with an empty line."""
    replies = os.dup(1)
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # Whatever a library prints must not pass for a reply.
    for line in sys.stdin:
        name, folder = json.loads(line)
        answer(functions[name], Path(folder))
        os.write(replies, b"\n")

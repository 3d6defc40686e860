"""The Python half of the harness. A peer's script defines functions and ends with `serve(globals())`."""

import itertools
import json
import resource
import statistics
import sys
import time
from pathlib import Path
from typing import Any, Callable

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
    if sys.platform != "linux":
        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    status = Path("/proc/self/status").read_text()
    return 1024 * int(status.split("VmHWM:")[1].split()[0])


def serve(functions: dict) -> None:
    """Calls the function named on the command line. Arrays travel as raw files beside the JSON."""
    name, folder = sys.argv[1], Path(sys.argv[2])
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
    (folder / "result.json").write_text(json.dumps(functions[name](**args), default=write))

"""h5py's and pyarrow's writers and loaders, for the io suite. Each loader runs once, on one thread."""

import time

import numpy as np

from harness import serve

BATCH_ROWS = 2**15


def batch_at(start: int, stop: int, noise: np.ndarray) -> np.ndarray:
    """Drawing one column again is enough to make every row distinct."""
    rows = noise[: stop - start].copy()
    rows[:, 0] = np.random.default_rng(start).normal(size=stop - start)
    return rows


def noise_of(rows: int, columns: int) -> np.ndarray:
    return np.random.default_rng(1).standard_normal((min(rows, BATCH_ROWS), columns), "float32")


def result_of(start: float, array: np.ndarray) -> dict:
    ms = (time.perf_counter() - start) * 1000
    return {"ms": ms, "sample": array[:: max(1, len(array) // 100)].ravel()[::7].tolist()}


def write_hdf5(path: str, rows: int, columns: int, layout: dict) -> None:
    import h5py

    options = {"dtype": "<f4", **{key: tuple(v) if isinstance(v, list) else v for key, v in layout.items()}}
    noise = noise_of(rows, columns)
    # The cache holds a band of chunks, so that each is compressed once.
    with h5py.File(path, "w", rdcc_nbytes=2**29, rdcc_nslots=100_003) as file:
        dataset = file.create_dataset("train", (rows, columns), **options)
        for start in range(0, rows, BATCH_ROWS):
            stop = min(rows, start + BATCH_ROWS)
            dataset[start:stop] = batch_at(start, stop, noise)


def load_hdf5(path: str) -> dict:
    import h5py

    start = time.perf_counter()
    with h5py.File(path) as file:
        array = file["train"][()]
    # h5py leaves big-endian numbers as they are, and NumPy turns them round at every use.
    if not array.dtype.isnative:
        array = array.byteswap(inplace=True).view(array.dtype.newbyteorder())
    return result_of(start, array)


def write_parquet(path: str, rows: int, columns: int, layout: dict) -> None:
    import pyarrow as pa
    import pyarrow.parquet as pq

    noise = noise_of(rows, columns)
    values = np.concatenate([batch_at(at, min(rows, at + BATCH_ROWS), noise) for at in range(0, rows, BATCH_ROWS)])
    values = values.astype(layout.pop("dtype", "float32"))
    if layout.pop("flat", False):
        table = pa.table({f"x{i}": column for i, column in enumerate(np.ascontiguousarray(values.T))})
    else:
        offsets = np.arange(rows + 1, dtype="int32") * columns
        table = pa.table({"embedding": pa.ListArray.from_arrays(offsets, values.ravel())})
    pq.write_table(table, path, **layout)


def load_parquet(path: str) -> dict:
    import pyarrow as pa
    import pyarrow.parquet as pq

    pa.set_cpu_count(1)
    pa.set_io_thread_count(1)
    # The first conversion imports pandas, if it is installed.
    pa.array([1.0]).to_numpy()
    start = time.perf_counter()
    table = pq.ParquetFile(path, memory_map=True).read(use_threads=False)
    if table.num_columns > 1:
        return result_of(start, np.stack([column.to_numpy() for column in table.columns]).T)
    chunks = [chunk.values.to_numpy() for chunk in table.column(0).chunks]
    return result_of(start, (np.concatenate(chunks) if len(chunks) > 1 else chunks[0]).reshape(len(table), -1))


serve(globals())

"""Writes Parquet files with pyarrow, and a manifest of their values: `parquet_peer.py write FOLDER`."""

import datetime
import itertools
import sys
import uuid
from decimal import Decimal
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
from peer import DTYPES, Writer, sample

CODECS = ["none", "snappy", "gzip", "brotli", "zstd", "lz4"]
VERSIONS = ["1.0", "2.0"]
# Small enough to give several row groups, several pages in each, and dictionaries that overflow.
SMALL = {"row_group_size": 120, "data_page_size": 200, "write_batch_size": 16, "dictionary_pagesize_limit": 600}
ROWS = 300


def add(writer: Writer, name: str, table: pa.Table, array: np.ndarray, text: dict, **options: object) -> None:
    """Asks for `array`'s dtype, and for `text` through textColumns."""
    pq.write_table(table, writer.add(f"{name}.parquet", "parquet", {"array": array}), **{**SMALL, **options})
    writer.manifest[f"{name}.parquet"]["text"] = text


def lists(values: np.ndarray, nulls: np.ndarray | None = None, null_rows: np.ndarray | None = None) -> pa.Array:
    lengths = np.full(len(values), values.shape[1]) if null_rows is None else ~null_rows * values.shape[1]
    kept = slice(None) if null_rows is None else ~null_rows
    elements = pa.array(values[kept].ravel(), mask=None if nulls is None else nulls[kept].ravel())
    mask = None if null_rows is None else pa.array(null_rows)
    return pa.ListArray.from_arrays(np.append(0, lengths.cumsum()).astype("int32"), elements, mask=mask)


def write_embeddings(writer: Writer) -> None:
    random = np.random.default_rng(1)
    values = random.normal(size=(ROWS, 19)).astype("float32")
    nulls, null_rows = random.random(values.shape) < 0.1, np.arange(ROWS) % 7 == 0
    holed = np.where(nulls | null_rows[:, None], np.nan, values)
    ids = [f"é{i % 200}" for i in range(ROWS)]
    fixed = pa.FixedSizeListArray.from_arrays(values.ravel(), 19)
    table = pa.table(
        {
            "id": ids,
            "list": lists(values),
            "fixed": fixed,
            "large": lists(values).cast(pa.large_list(pa.field("item", pa.float32(), nullable=False))),
            "holed": lists(values, nulls, null_rows),
            "flat": pa.array(values[:, 0], mask=null_rows | nulls[:, 0]),
            "struct": pa.StructArray.from_arrays([values[:, 0], fixed], ["x", "v"], mask=pa.array(null_rows)),
            "nothing": pa.nulls(ROWS),
            "map": pa.array([[("a", 1)]] * ROWS, pa.map_(pa.string(), pa.int8())),
            "nested": [[[1], [2, 3]]] * ROWS,
        }
    )
    struct = np.where(null_rows[:, None], np.nan, np.column_stack([values[:, 0], values]))
    array = np.column_stack([values, values, values, holed, holed[:, 0], struct, np.full(ROWS, np.nan, "float32")])
    for codec, version, dictionary in itertools.product(CODECS, VERSIONS, [True, False]):
        options = {"compression": codec, "data_page_version": version, "use_dictionary": dictionary}
        add(writer, f"{codec}-{version}-{dictionary}", table, array, {"id": ids}, **options)
    add(writer, "checksums", table, array, {}, write_page_checksum=True, write_page_index=True)
    add(writer, "old-lists", table, array, {}, use_compliant_nested_type=False, version="1.0", store_schema=False)
    add(writer, "no-rows", table.select(["flat"]).slice(0, 0), np.zeros((0, 1)), {})


def write_every_type(writer: Writer) -> None:
    for dtype, version in itertools.product(DTYPES, VERSIONS):
        values = sample(dtype, (ROWS, 4))
        table = pa.table({"flat": values[:, 0], "list": lists(values[:, 1:])})
        packed = {"b": ["RLE"], "f": ["BYTE_STREAM_SPLIT"]}.get(dtype[0], ["BYTE_STREAM_SPLIT", "DELTA_BINARY_PACKED"])
        add(writer, f"{dtype}-{version}", table, values, {}, data_page_version=version)
        for encoding in ["PLAIN", *packed]:
            options = {"data_page_version": version, "use_dictionary": False, "column_encoding": encoding}
            add(writer, f"{dtype}-{version}-{encoding}", table, values, {}, **options)


def write_text(writer: Writer) -> None:
    moment = datetime.datetime(1969, 12, 31, 23, 59, 58, 120)
    decimals = [Decimal("-0.05"), Decimal("1234567.89")]
    key = uuid.UUID(int=2**127 + 5)
    cases = {
        "word": (pa.array(["a\n" * 2000, None]), ["a\n" * 2000, ""]),
        "category": (pa.array(["x", "y"]).dictionary_encode(), ["x", "y"]),
        "bytes": (pa.array([b"abc", b"\xff\x00"]), ["abc", "ff00"]),
        "uuid": (pa.array([key.bytes] * 2, pa.uuid()), [str(key)] * 2),
        "large": (pa.array([2**64 - 1, 0], pa.uint64()), [str(2**64 - 1), "0"]),
        "flag": (pa.array([True, False]), ["true", "false"]),
        "price": (pa.array(decimals, pa.decimal128(9, 2)), [str(value) for value in decimals]),
        "key": (pa.array([10**37 + 1, -1], pa.decimal128(38, 0)), [str(10**37 + 1), "-1"]),
        "day": (pa.array([moment.date(), None]), ["1969-12-31", ""]),
        "time": (pa.array([moment.time(), datetime.time(10)]), ["23:59:58.00012", "10:00:00"]),
        "local": (pa.array([moment] * 2, pa.timestamp("ns")), ["1969-12-31T23:59:58.00012"] * 2),
    }
    table = pa.table({name: column for name, (column, _) in cases.items()})
    table = table.append_column("decimal", pa.array(decimals, pa.decimal128(9, 2)))
    text = {name: strings for name, (_, strings) in cases.items()}
    array = np.array([[float(value)] for value in decimals])
    add(writer, "text", table, array, text)
    add(writer, "text-old", table, array, text, use_deprecated_int96_timestamps=True, store_decimal_as_integer=True)
    for encoding in ["PLAIN", "DELTA_LENGTH_BYTE_ARRAY", "DELTA_BYTE_ARRAY"]:
        add(writer, f"text-{encoding}", table, array, text, use_dictionary=False, column_encoding={"word": encoding})
    utc = pa.table({"utc": pa.array([1500], pa.timestamp("ms", "UTC"))})
    add(writer, "utc", utc, np.zeros((1, 0)), {"utc": ["1970-01-01T00:00:01.5Z"]})


if __name__ == "__main__":
    files = Writer(Path(sys.argv[2]))
    write_embeddings(files)
    write_every_type(files)
    write_text(files)
    files.finish()

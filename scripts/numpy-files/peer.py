"""NumPy's and SciPy's side of the round trip: `peer.py write|fixtures|check FOLDER`.

A folder's manifest.json gives each file's kind and the arrays in it, as dtype, shape and bytes.
"""

import io
import itertools
import json
import sys
import zipfile
from collections.abc import Callable
from pathlib import Path

import numpy as np
import scipy.sparse as sparse

DTYPES = "bool int8 int16 int32 int64 uint8 uint16 uint32 uint64 float16 float32 float64".split()
SHAPES = [(), (0,), (0, 3), (5,), (3, 4), (2, 3, 4), (1,) * 62 + (2, 3)]


def describe(array: np.ndarray) -> dict:
    dtype = np.dtype("float32" if array.dtype.name == "float16" else array.dtype.name)
    return {"dtype": dtype.name, "shape": list(array.shape), "hex": array.astype(dtype).tobytes().hex()}


def sample(dtype: str, shape: tuple, order: str = "C", byte_order: str = "<") -> np.ndarray:
    """Values that include the type's extremes."""
    if dtype == "bool":
        values = [True, False, False, True, True]
    elif dtype.startswith("float"):
        info = np.finfo(dtype)
        values = [0.1, -0.0, info.max, np.nan, info.smallest_subnormal, -np.inf, -1 / 3]
    else:
        info = np.iinfo(dtype)
        values = [info.max, info.min, 1, info.max // 3, 0]
    array = np.resize(np.array(values, dtype), shape)
    return array.astype(array.dtype.newbyteorder(byte_order), order=order)


def layouts(shapes: list) -> dict:
    return {
        f"{dtype}-{order}-{'big' if byte_order == '>' else 'little'}-{i}": sample(dtype, shape, order, byte_order)
        for dtype, order, byte_order, (i, shape) in itertools.product(DTYPES, "CF", "<>", enumerate(shapes))
    }


class Writer:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.manifest: dict = {}

    def add(self, name: str, kind: str, arrays: dict) -> Path:
        self.manifest[name] = {"kind": kind, "arrays": {key: describe(a) for key, a in arrays.items()}}
        return self.folder / name

    def npy(self, name: str, array: np.ndarray, version: int = 1) -> None:
        with self.add(f"{name}.npy", "npy", {"array": array}).open("wb") as file:
            np.lib.format.write_array(file, array, (version, 0))

    def npz(self, name: str, arrays: dict, save: Callable[..., None] = np.savez) -> None:
        save(self.add(f"{name}.npz", "npz", arrays), **arrays)

    def zip64(self, name: str, arrays: dict) -> None:
        """With the limit lowered, zipfile writes the records that it otherwise keeps for over 4 GiB."""
        limit, zipfile.ZIP64_LIMIT = zipfile.ZIP64_LIMIT, 16
        self.npz(name, arrays)
        zipfile.ZIP64_LIMIT = limit

    def streamed(self, name: str, arrays: dict) -> None:
        """On a pipe, zipfile puts each member's sizes after its data."""

        class Pipe(io.BytesIO):
            def seek(self, *_: int) -> int:
                raise OSError("not seekable")

        pipe = Pipe()
        np.savez_compressed(pipe, **arrays)
        self.add(f"{name}.npz", "npz", arrays).write_bytes(pipe.getvalue())

    def sparse(self, form: str, dtype: str, compressed: bool = True) -> None:
        dense = np.array([[0, 2, 0, 0], [0, 0, 0, 0], [7, 0, 1, 5]], dtype)
        path = self.add(f"{form}-{dtype}-{int(compressed)}.npz", "sparse", {"array": dense})
        sparse.save_npz(path, getattr(sparse, form)(dense), compressed)

    def text(self, name: str, array: np.ndarray, **options: str) -> None:
        np.savetxt(self.add(name, "csv", {"array": array}), array, **options)

    def finish(self) -> None:
        lines = [f"{json.dumps(name)}: {json.dumps(entry)}" for name, entry in self.manifest.items()]
        (self.folder / "manifest.json").write_text("{\n" + ",\n".join(lines) + "\n}\n", newline="\n")


def write_liberties(writer: Writer) -> None:
    """Files that NumPy and SciPy read, though their own savers seldom write them so."""
    names = [name for name in np.sctypeDict if isinstance(name, str)]
    letters = [order + letter for order in ["", "<", ">", "=", "|"] for letter in np.typecodes["All"]]
    for i, descr in enumerate([*letters, *(name for name in names if name != "a")]):
        if np.dtype(descr).name in DTYPES:
            array = sample(np.dtype(descr).name, (5,)).astype(descr)
            with writer.add(f"descr-{i}.npy", "npy", {"array": array}).open("wb") as file:
                np.lib.format.write_array_header_1_0(file, {"descr": descr, "fortran_order": False, "shape": (5,)})
                file.write(array.tobytes())
    keys = ["W:0", "/layer/w", "a\\b", "a/b", "../up", "", "a.npy"]
    writer.npz("keys", {key: np.arange(i) for i, key in enumerate(keys)})
    for name, save in [("padded", writer.npz), ("padded-zip64", writer.zip64)]:
        save(name, {"a": np.arange(30)})
        with (writer.folder / f"{name}.npz").open("ab") as file:
            file.write(bytes(1000))
    for form in ["csr", "csc"]:
        parts = {"data": [1.5, 2, 9], "indices": [1, 0, 77], "indptr": [0, 1, 2], "shape": [2, 2], "format": form}
        path = writer.folder / f"spare-{form}.npz"
        np.savez(path, **parts)
        writer.add(path.name, "sparse", {"array": sparse.load_npz(path).toarray()})


def write(folder: Path, everything: bool) -> None:
    writer = Writer(folder)
    few = {"points": sample("float64", (3, 4)), "größe": sample("int16", (5,))}
    for version, array in enumerate([few["points"], sample("int32", (2, 3), "F", ">"), sample("float16", (7,))], 1):
        writer.npy(f"version-{version}", array, version)
    writer.npz("every-dtype", layouts([(2, 4)]), np.savez_compressed)
    writer.npz("stored", few)
    writer.zip64("zip64", few)
    writer.streamed("streamed", few)
    for form in ["csr_matrix", "csc_array", "coo_array"]:
        writer.sparse(form, "float32")
    writer.text("savetxt.txt", few["points"], header="a b c d")
    if everything:
        for (name, array), version in itertools.product(layouts(SHAPES).items(), [1, 2, 3]):
            writer.npy(f"{name}-v{version}", array, version)
        halves = np.arange(2**16, dtype="uint16").view("float16")
        writer.npy("every-float16", halves[~np.isnan(halves)])
        writer.npz("all-stored", layouts(SHAPES))
        writer.npz("all-deflated", layouts(SHAPES), np.savez_compressed)
        writer.npz("nothing", {})
        forms = [f"{form}_{kind}" for form in ["csr", "csc", "coo"] for kind in ["array", "matrix"]]
        for form, dtype, compressed in itertools.product(forms, DTYPES, [True, False]):
            if dtype != "float16":
                writer.sparse(form, dtype, compressed)
        for dtype in ["int64", "uint64", "float32", "float64"]:
            form = "%d" if "int" in dtype else "%.18e"
            writer.text(f"{dtype}.csv", sample(dtype, (3, 4)), delimiter=",", fmt=form)
        write_liberties(writer)
    writer.finish()


def load(path: Path, kind: str, arrays: dict) -> dict:
    if kind == "npz":
        return dict(np.load(path))
    if kind == "sparse":
        return {"array": sparse.load_npz(path).toarray()}
    if kind == "csv":
        return {"array": np.loadtxt(path, arrays["array"]["dtype"], delimiter=",", skiprows=1, ndmin=2)}
    return {"array": np.load(path)}


def check(folder: Path) -> None:
    for name, entry in json.loads((folder / "manifest.json").read_bytes()).items():
        arrays = load(folder / name, **entry)
        if {key: describe(array) for key, array in arrays.items()} != entry["arrays"]:
            sys.exit(f"NumPy read other values from {name}")
        if entry["kind"] == "npy":
            again = io.BytesIO()
            np.save(again, arrays["array"])
            if again.getvalue() != (folder / name).read_bytes():
                sys.exit(f"NumPy would write {name} with other bytes")


if __name__ == "__main__":
    command, folder = sys.argv[1], Path(sys.argv[2])
    check(folder) if command == "check" else write(folder, everything=command == "write")

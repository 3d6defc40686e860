"""Writes HDF5 files with h5py, and a manifest of what h5py reads from them: `hdf5_peer.py write FOLDER`."""

import itertools
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import h5py
import numpy as np
from peer import DTYPES, Writer, sample

LAYOUTS: dict[str, dict] = {
    "contiguous": {},
    "chunked": {"chunks": (4, 3, 2)},
    "gzip": {"chunks": (5, 7, 1), "compression": "gzip"},
    "shuffled": {"chunks": True, "compression": "gzip", "shuffle": True, "fletcher32": True},
    "szip": {"chunks": (11, 4, 3), "compression": "szip"},
    "growing": {"chunks": (16, 8, 4), "maxshape": (None, None, 4)},
}


@contextmanager
def recorded(writer: Writer, name: str, **options: object) -> Iterator[h5py.File]:
    """A new file. Once it is closed, each of its data sets and links goes in the manifest."""
    with h5py.File(writer.folder / name, "w", **options) as file:
        yield file
    with h5py.File(writer.folder / name) as file:
        paths: list[str] = []
        file.visit_links(paths.append)
        writer.add(name, "hdf5", {p: np.asarray(file[p][()]) for p in paths if isinstance(file[p], h5py.Dataset)})


def write_every_type(file: h5py.File) -> None:
    for dtype, order, (layout, options) in itertools.product(DTYPES, "<>", LAYOUTS.items()):
        if (dtype, layout) != ("bool", "szip"):
            data = sample(dtype, (11, 7, 3), "C", order)
            file.create_dataset(f"{layout}/{'big' if order == '>' else 'little'}/{dtype}", data=data, **options)


def write_oddities(file: h5py.File) -> None:
    file["scalar"] = np.array(2.5, ">f4")
    file["no rows"] = np.zeros((0, 3))
    file["no columns"] = np.zeros((3, 0))
    file["größe/α β"] = np.arange(6).reshape(2, 3)
    file["soft"] = h5py.SoftLink("/größe/α β")
    file["hard"] = file["scalar"]
    file["external"] = h5py.ExternalLink("earliest.h5", "gzip/big/int16")
    file["external contiguous"] = h5py.ExternalLink("earliest.h5", "contiguous/big/float16")
    virtual = h5py.VirtualLayout((22, 7, 3), "f4")
    virtual[11:] = h5py.VirtualSource("earliest.h5", "gzip/little/float32", (11, 7, 3))
    file.create_virtual_dataset("virtual", virtual, fillvalue=-1)
    file.create_dataset("unwritten", (5, 2), "i4", fillvalue=7)
    file.create_dataset("part written", (50, 4), "f8", chunks=(8, 2), fillvalue=np.nan)[10:20] = 1
    file.create_dataset("never filled", (50, 4), "f8", chunks=(10, 2), fill_time="never")[10:20] = 1
    file.create_dataset("scaled", data=np.arange(100) * 37, scaleoffset=0)
    for name, order in [("little", "<"), ("big", ">")]:
        for chunks in [None, (2,)]:
            enum = np.array([1, 300, 1], h5py.enum_dtype({"a": 1, "b": 300}, f"{order}i2"))
            file.create_dataset(f"enum {name} {chunks}", data=enum, chunks=chunks)
            arrays = file.create_dataset(f"arrays {name} {chunks}", (4,), f"(2,3){order}f2", chunks=chunks)
            arrays[:] = sample("float16", (4, 2, 3))
    file["type"] = np.dtype("u2")
    file.create_dataset("named type", data=[1, 2], dtype=file["type"])


def write(folder: Path) -> None:
    writer = Writer(folder)
    for version in ["earliest", "latest"]:
        with recorded(writer, f"{version}.h5", libver=version) as file:
            write_every_type(file)
    with recorded(writer, "oddities.h5", userblock_size=512, track_order=True) as file:
        write_oddities(file)
    with recorded(writer, "several-tiles.h5") as file:
        data = np.random.default_rng(1).normal(size=(3001, 401))
        file["contiguous"] = data
        file.create_dataset("guessed", data=data, chunks=True)
        file.create_dataset("columns", data=data, chunks=(3001, 1), compression="gzip")
    writer.finish()


if __name__ == "__main__":
    write(Path(sys.argv[2]))

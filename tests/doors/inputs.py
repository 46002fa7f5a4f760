"""Every kind of X, beside the plain matrix that it stands for. A new kind is one entry here."""

import gzip
from contextlib import chdir
from dataclasses import dataclass, field
from functools import cache
from importlib.util import find_spec
from itertools import combinations_with_replacement
from pathlib import Path
from tempfile import TemporaryDirectory

import dask.array as da
import h5py
import numpy as np
import pandas as pd
import plain
import polars as pl
import pyarrow as pa
import zarr
from scipy import io, sparse

import gausscov_core as gc
from gausscov_io import read_table

N, Q = 48, 7
# Whole numbers from 0 to 2 fit every type and format. Column 4 mostly repeats column 1.
COUNTS = plain.genotypes(3, N, Q)
COUNTS[: 3 * N // 4 + 4, 4] = COUNTS[: 3 * N // 4 + 4, 1]
NAMES, SAMPLES = [f"g{j}" for j in range(Q)], [f"s{i}" for i in range(N)]
SITE = np.tile(["west", "north", "south", "north"], N // 4)
NUMBERS = pd.DataFrame(COUNTS, columns=NAMES)
SITES = NUMBERS.assign(g2=SITE).rename(columns={"g2": "site"})


@dataclass
class Input:
    """`matrix` has the candidates that X stands for, and `columns` the user's column of each."""

    X: object
    matrix: np.ndarray = field(default_factory=lambda: COUNTS)
    names: list = field(default_factory=lambda: [f"x{j + 1}" for j in range(Q)])
    columns: np.ndarray = None
    # Which candidates enter a selection together.
    labels: np.ndarray = None
    # Two columns that y depends on, and one that it does not.
    true: tuple = (1, 2)
    other: int = 5

    def __post_init__(self):
        self.columns = np.arange(len(self.names)) if self.columns is None else self.columns
        self.labels = self.columns if self.labels is None else self.labels
        signal = self.matrix[:, self.candidates(self.true)]
        signal = (signal / signal.std(axis=0)) @ np.linspace(2, 1.2, signal.shape[1])
        self.y = signal + np.random.default_rng(0).standard_normal(len(signal))

    def candidates(self, columns):
        return [int(j) for column in columns for j in np.flatnonzero(self.columns == column)]

    @property
    def groups(self):
        return [np.flatnonzero(self.labels == k).tolist() for k in dict.fromkeys(self.labels)]


class CellsByGenes:
    """What a selection reads of an AnnData. `make test-oldest` has the real one."""

    X = obs_names = var_names = None

    def __init__(self, X, obs, var):
        self.X, self.obs_names, self.var_names, self.shape = X, obs.index, var.index, X.shape

    def __getitem__(self, key):
        raise AssertionError("an AnnData must not be taken apart item by item")


def annotated(matrix):
    kind = __import__("anndata").AnnData if find_spec("anndata") else CellsByGenes
    obs, var = pd.DataFrame(index=SAMPLES), pd.DataFrame(index=NAMES)
    return Input(kind(matrix, obs, var), names=NAMES)


def with_sites(X):
    """A frame's first dummy takes its column's place, and the other comes last."""
    matrix = np.column_stack([COUNTS, SITE == "west"])
    matrix[:, 2] = SITE == "south"
    names = [*NAMES[:2], "site=south", *NAMES[3:], "site=west"]
    return Input(X, matrix, names, columns=np.append(np.arange(Q), 2))


def products(base, width=3):
    """The interactions of degree 2 among the first columns of another input."""
    kept = base.candidates(range(width))
    kept.sort()
    factors = np.column_stack([np.ones(N), base.matrix[:, kept]])
    names = ["", *(base.names[j] for j in kept)]
    terms = list(combinations_with_replacement(range(len(names)), 2))
    labels = [f"{names[a]}^2" if a == b else f"{names[a]}*{names[b]}".strip("*") for a, b in terms]
    matrix = np.column_stack([factors[:, a] * factors[:, b] for a, b in terms])
    X = base.X.iloc[:, :width] if hasattr(base.X, "iloc") else base.X[:, :width]
    return Input(
        gc.Interactions(X, 2), matrix, ["1", *labels[1:]], true=(1, len(names) + 1), other=2
    )


def waves():
    angles = np.pi * np.outer(np.arange(1, N + 1), np.arange(1, 6)) / N
    matrix = np.stack([np.sin(angles), np.cos(angles)], axis=2).reshape(N, 10)
    names = [f"{wave}{j}" for j in range(1, 6) for wave in ("sin", "cos")]
    return Input(
        gc.Trigonometric(N, 5), matrix, names, labels=np.arange(10) // 2, true=(2, 7), other=8
    )


def lags():
    series = np.random.default_rng(1).standard_normal((N + 3, 2))
    matrix = np.column_stack([series[3 - lag : -lag, j] for j in (0, 1) for lag in (1, 2, 3)])
    names = [f"x{j}_lag{lag}" for j in (1, 2) for lag in (1, 2, 3)]
    return Input(gc.lagged(series, 3), matrix, names)


def write_csv(y, frame=NUMBERS):
    (frame if y is None else frame.assign(y=y)).to_csv("X.csv", index=False)
    return "X.csv", {}


def write_parquet(y):
    (NUMBERS if y is None else NUMBERS.assign(y=y)).to_parquet("X.parquet")
    return "X.parquet", {}


def write_response(y):
    pd.DataFrame({"IID": SAMPLES, "y": y}).to_csv("y.csv", index=False)
    return {} if y is None else {"response": "y.csv"}


def write_bed(y):
    Path("X.bed").write_bytes(b"\x6c\x1b\x01" + plain.packed(COUNTS).tobytes())
    Path("X.bim").write_text("".join(f"1 {name} 0 {j + 1} A G\n" for j, name in enumerate(NAMES)))
    Path("X.fam").write_text("".join(f"f {name} 0 0 1 -9\n" for name in SAMPLES))
    return "X.bed", write_response(y)


def write_h5ad(y):
    matrix = sparse.csr_array(COUNTS)
    with h5py.File("X.h5ad", "w") as file:
        for key in ("data", "indices", "indptr"):
            file[f"X/{key}"] = getattr(matrix, key)
        file["X"].attrs.update({"encoding-type": "csr_matrix", "shape": matrix.shape})
        for frame, names in (("obs", SAMPLES), ("var", NAMES)):
            file[f"{frame}/_index"] = names
            file[frame].attrs["_index"] = "_index"
    return "X.h5ad", write_response(y)


def write_mtx(y):
    with gzip.open("matrix.mtx.gz", "wb") as file:
        io.mmwrite(file, sparse.coo_array(COUNTS.T))
    Path("barcodes.tsv").write_text("\n".join(SAMPLES))
    Path("features.tsv").write_text("\n".join(NAMES))
    return "matrix.mtx.gz", write_response(y)


# Each writes into the working folder, and returns the file with the options that find y for it.
FILES = {
    "csv": write_csv,
    "csv with categories": lambda y: write_csv(y, SITES),
    "parquet": write_parquet,
    "bed": write_bed,
    "h5ad": write_h5ad,
    "mtx": write_mtx,
}


def in_file(kind):
    return with_sites(SITES) if "categories" in kind else Input(NUMBERS, names=NAMES)


def from_file(kind):
    with TemporaryDirectory() as folder, chdir(folder):
        path, options = FILES[kind](np.arange(N) / 2)
        return Input(read_table(path, target="y", **options).X, names=NAMES)


def some_rows():
    """As cross-validation takes them from a matrix that is read in place."""
    rows = np.append(np.arange(N - 1, 5, -1), [7, 7, 9])
    return Input(from_file("bed").X[rows], COUNTS[rows], NAMES)


INPUTS = {
    "float64 by row": lambda: Input(COUNTS),
    "float32 by column": lambda: Input(np.asfortranarray(COUNTS, np.float32)),
    "float16": lambda: Input(COUNTS.astype(np.float16)),
    "int8, strided": lambda: Input(COUNTS.astype(np.int8).repeat(2, axis=1)[:, ::2]),
    "big-endian": lambda: Input(COUNTS.astype(">u2")),
    "Booleans": lambda: Input(COUNTS == 1, (COUNTS == 1) * 1.0),
    "lists": lambda: Input(COUNTS.tolist()),
    "pandas": lambda: Input(NUMBERS, names=NAMES),
    "pandas with categories": lambda: with_sites(SITES),
    "Polars with categories": lambda: with_sites(
        pl.from_pandas(SITES).cast({"site": pl.Categorical})
    ),
    "Arrow with categories": lambda: with_sites(
        pa.Table.from_pandas(SITES.astype({"site": "category"}))
    ),
    "sparse by row": lambda: Input(sparse.csr_array(COUNTS)),
    "sparse triplets": lambda: Input(sparse.coo_matrix(COUNTS.astype(int))),
    "packed genotypes": lambda: from_file("bed"),
    "rows of packed genotypes": some_rows,
    "cells from a file": lambda: from_file("h5ad"),
    "AnnData": lambda: annotated(COUNTS),
    "sparse AnnData": lambda: annotated(sparse.csc_matrix(COUNTS)),
    "Dask": lambda: Input(da.from_array(COUNTS, (30, 4))),
    "Zarr": lambda: Input(zarr.array(COUNTS)),
    "interactions": lambda: products(Input(COUNTS)),
    "interactions of categories": lambda: products(with_sites(SITES)),
    "waves": waves,
    "lags": lags,
}
made = cache(lambda kind: INPUTS[kind]())

"""Writes VERSION.h5ad.gz with the anndata of this Python. Run it in an environment of its own."""

import gzip
from importlib.metadata import version
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd
from scipy import sparse

# It is square, so that only its encoding tells rows from columns.
COUNTS = (np.arange(144).reshape(12, 12) ** 2 % 7).astype(np.float32)
DONORS = list("aäc") * 4

if __name__ == "__main__":
    import anndata

    release = tuple(map(int, version("anndata").split(".")[:2]))
    obs = pd.DataFrame({"y": COUNTS[:, 4], "sample": pd.Categorical(DONORS)})
    obs["is_even"], obs.index = np.arange(12) % 2 == 0, [f"c{k}" for k in range(12)]
    if release >= (0, 8):
        obs["depth"] = pd.array([None, *range(11)], "Int64")
    if release >= (0, 11):
        anndata.settings.allow_write_nullable_strings = True
        obs["note"] = pd.array([None, *map(str, range(11))], "string")
    var = pd.DataFrame({"gene_ids": [f"ENSG{j}" for j in range(12)]})
    var.index = pd.Index([f"G{j}" for j in range(12)], name="symbol")
    layers = {"by gene": sparse.csc_matrix(COUNTS), "dense": COUNTS}
    cells = anndata.AnnData(sparse.csr_matrix(COUNTS), obs, var, layers=layers)
    cells.raw = cells
    with TemporaryDirectory() as folder:
        cells.write_h5ad(path := Path(folder) / "cells.h5ad")
        packed = gzip.compress(path.read_bytes(), mtime=0)
    Path(__file__).with_name(f"{version('anndata')}.h5ad.gz").write_bytes(packed)

"""Writes cells.h5ad.gz with anndata itself, which the tests do not need."""

import gzip
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd
from scipy import sparse

PATH = Path(__file__).with_name("cells.h5ad.gz")


def content():
    rng = np.random.default_rng(0)
    X = (rng.poisson(4, (90, 20)) * (rng.random((90, 20)) < 0.4)).astype(np.float32)
    obs = pd.DataFrame(index=[f"cell{k}" for k in range(90)])
    obs["batch"] = pd.Categorical(rng.choice([10, 20, 30], 90))
    obs["depth"] = pd.array([None, *rng.integers(100, 200, 89)], "Int64")
    obs["score"] = X[:, 3] - X[:, 11] + (obs.batch == 20) + rng.standard_normal(90)
    obs["kind"] = pd.Categorical(np.where(X[:, 5] > 0, "B", np.where(X[:, 6] > 0, "T", "NK")))
    return X, obs


if __name__ == "__main__":
    import anndata

    X, obs = content()
    var = pd.DataFrame(index=[f"G{j}" for j in range(20)])
    layers = {"by gene": sparse.csc_matrix(X.astype(np.int32)), "dense": np.log1p(X)}
    whole = anndata.AnnData(sparse.csr_matrix(X), obs, var, layers=layers)
    whole.raw = whole[:, :12].copy()
    with TemporaryDirectory() as folder:
        whole.write_h5ad(path := Path(folder) / "cells.h5ad")
        PATH.write_bytes(gzip.compress(path.read_bytes(), mtime=0))

import gzip
import io
import json
import runpy
import sys
from pathlib import Path

import h5py
import numpy as np
import pandas as pd
import plain
import pytest
from scipy import sparse
from scipy.io import mmwrite

import gausscov_core as gc
from gausscov_io.matrices import loaded as matrices

MADE = runpy.run_path(str(Path(__file__).with_name("make_cells.py")))
X, OBS = MADE["content"]()


@pytest.fixture
def select(gausscov):
    Path("cells.h5ad").write_bytes(gzip.decompress(MADE["PATH"].read_bytes()))

    def run(*arguments):
        code, out, err = gausscov("select", "--json", *arguments)
        assert code == 0, err
        return pd.DataFrame(json.loads(out)["covariates"])

    return run


def assert_is_fit_of(found, X, y, **options):
    fit = gc.stepwise(X, np.asarray(y, float), **options)
    np.testing.assert_allclose(found.coefficient, fit.coef, rtol=1e-5)
    np.testing.assert_allclose(found.p_value, fit.p_values, rtol=1e-4)


@pytest.mark.parametrize(
    ("layer", "values"), [("X", X), ("by gene", X), ("dense", np.log1p(X)), ("raw", X[:, :12])]
)
def test_target_and_adjustments_come_from_obs(select, layer, values):
    roles = ["--target", "score", "--include", "batch", "--include", "depth", "--exclude", "G0"]
    found = select("cells.h5ad", *roles, "--missing", "drop-rows", "--sheet", layer)
    assert found.name[:3].tolist() == ["batch=20", "batch=30", "depth"]
    assert sorted(found.name[3:]) == ["G11", "G3"] and sorted(found.column[3:]) == [4, 12]
    extra = np.column_stack([OBS.batch == 20, OBS.batch == 30, OBS.depth.fillna(0).to_numpy(float)])
    assert_is_fit_of(found, np.hstack([extra, values[:, 1:]])[1:], OBS.score[1:], include=[0, 1, 2])


def test_cell_types_against_the_rest_and_predictions(gausscov, select):
    found = select("cells.h5ad", "--target", "kind", "--save", "model.json")
    assert_is_fit_of(found[found["class"] == "B"], X, OBS.kind == "B")
    predicted = pd.read_csv(io.StringIO(gausscov("predict", "model.json", "cells.h5ad")[1]))
    assert predicted["sample"].tolist() == OBS.index.tolist()
    expected = gc.stepwise(X, (OBS.kind == "B").to_numpy()).predict(X)
    np.testing.assert_allclose(predicted["score B"], expected)


def test_gaps_in_a_sparse_matrix(gausscov, select):
    with h5py.File("cells.h5ad", "r+") as file:
        file["X/data"][::25] = np.nan
        gappy = sparse.csr_array(tuple(file[f"X/{k}"][:] for k in ("data", "indices", "indptr")))
    assert "values are missing in 'G" in gausscov("select", "cells.h5ad", "--target", "score")[2]
    found = select("cells.h5ad", "--target", "score", "--missing", "mean")
    assert_is_fit_of(found, plain.imputed(gappy.toarray()), OBS.score)


def test_bad_anndata(gausscov, select, monkeypatch):
    def error(*arguments):
        code, _, err = gausscov("select", "cells.h5ad", "--target", *arguments)
        assert code == 2
        return err

    assert "Did you mean 'score'" in error("scor")
    assert "--sheet takes 'X', 'raw'" in error("score", "--sheet", "counts")
    assert "missing in 'depth'" in error("depth")
    with h5py.File("cells.h5ad", "r+") as file:
        file["X/indices"][5] = 999
    assert "lies outside" in error("score")
    Path("cells.h5ad").write_bytes(Path("cells.h5ad").read_bytes()[:9000])
    assert "damaged or truncated" in error("score")
    monkeypatch.setitem(sys.modules, "h5py", None)
    assert "pip install h5py" in error("score")


def test_matrix_market_from_10x(gausscov, select):
    with gzip.open("a_matrix.mtx.gz", "wb") as file:
        mmwrite(file, sparse.coo_array(X.T))
    Path("a_barcodes.tsv").write_text("\n".join(OBS.index))
    lines = "".join(f"ENSG{j}\tG{j}\tGene Expression\n" for j in range(20))
    Path("a_features.tsv.gz").write_bytes(gzip.compress(lines.encode()))
    OBS[::-1].to_csv("obs.csv")
    roles = ["a_matrix.mtx.gz", "--response", "obs.csv", "--target", "score"]
    found = select(*roles)
    assert sorted(found.name) == ["G11", "G3"]
    assert_is_fit_of(found, X, OBS.score)
    Path("a_barcodes.tsv").write_text("\n".join(OBS.index[1:]))
    assert "does not fit the 89 barcodes" in gausscov("select", *roles)[2]


def test_bare_matrix_market(gausscov, select):
    mmwrite("x.mtx", sparse.coo_array(X))
    OBS.score.to_csv("y.csv", index=False)
    assert_is_fit_of(select("x.mtx", "--response", "y.csv"), X, OBS.score)
    assert "has 20 rows" in gausscov("select", "x.mtx", "--response", "y.csv", "--transpose")[2]
    Path("x.mtx").write_text(Path("x.mtx").read_text()[:900])
    assert "damaged or truncated" in gausscov("select", "x.mtx", "--response", "y.csv")[2]


@pytest.mark.parametrize("seed", range(6))
def test_any_part_of_a_sparse_matrix(monkeypatch, seed):
    monkeypatch.setattr(matrices, "_BLOCK", 40)
    rng, whole = np.random.default_rng(seed), sparse.csr_array(X).asformat(["csr", "csc"][seed % 2])
    rows, columns = (np.flatnonzero(rng.random(size) < 0.6) for size in X.shape)
    parts = matrices.Compressed(whole.data, whole.indices, whole.indptr, X.shape, seed % 2 == 0)
    expected = X[np.ix_(rows, columns)]
    np.testing.assert_array_equal(matrices.sparse_part(parts, rows, columns).toarray(), expected)
    np.testing.assert_array_equal(matrices.dense_part(X, rows, columns), expected)


def test_a_layer_may_have_a_slash_in_its_name(select):
    from gausscov_io import read_table

    with h5py.File("cells.h5ad", "a") as file:
        file["layers/counts/1000"] = np.full(X.shape, 7.0)
    assert (np.asarray(read_table("cells.h5ad", sheet="counts/1000").X) == 7).all()

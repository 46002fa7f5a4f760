"""A saved model reads its own file again, and any rewriting that keeps the meaning."""

from pathlib import Path

import h5py
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

import gausscov_core as gc
from gausscov_io import InputError, load_model, read_table, save_model

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
RNG = np.random.default_rng(0)
TABLE = pd.DataFrame(RNG.integers(1000, 9000, (30, 3)), [f"s{k}" for k in range(30)], [*"abc"])
TABLE["y"] = 1000 + (TABLE.a + 2 * TABLE.b) // 4 + RNG.integers(0, 9, 30)
GAPPY = TABLE.assign(a=TABLE.a.mask(np.arange(30) == 4))
OWN_FILES = {
    "a code for gaps": (GAPPY.to_csv(na_rep="-999"), {"missing_value": -999, "missing": "mean"}),
    "points for thousands": (
        (TABLE / 1000).to_csv(sep="\t", float_format="%.3f"),
        {"decimal": ","},
    ),
    "variables in rows": (TABLE.T.to_csv(), {"transpose": True}),
    "lines to skip": ("w,x,y,z,0\n1,2,3,4,5\n" + TABLE.to_csv(), {"skip_rows": 2}),
    "another delimiter": (TABLE.to_csv(sep="~"), {"delimiter": "~"}),
}


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def fitted_model(path, **options):
    X, y, _ = read_table(path, target="y", **options)
    included = [X.shape[1] - 1] if "include" in options else []
    save_model(fit := gc.stepwise(X, y, include=included), "m.json")
    return load_model("m.json"), fit.predict(X)


@pytest.mark.parametrize("kind", OWN_FILES)
def test_a_table(kind):
    content, options = OWN_FILES[kind]
    Path("own.txt").write_text(content)
    model, fitted = fitted_model("own.txt", **options)
    table = (GAPPY if "missing" in options else TABLE).iloc[:, ::-1].astype(float)
    table.to_csv("plain.csv")
    table.to_csv("german.csv", sep=";", decimal=",")
    table.reset_index().to_parquet("t.parquet")
    for new in ("own.txt", "plain.csv", "german.csv", "t.parquet", table.fillna(-999)):
        np.testing.assert_allclose(model.predict(new), fitted)


CELLS = RNG.poisson(3, (40, 4)).astype(float)
AGES = 2 * np.log1p(CELLS[:, 2]) + RNG.standard_normal(40) / 9


def write_cells(names=("A", "B", "A", "y2"), ids=None, order=range(4), text=str, **obs):
    order, ids = list(order), ids or [f"ENSG{j}" for j in range(4)]
    frames = {
        "obs": {"_index": [f"c{k}" for k in range(40)], "y": AGES, **obs},
        "var": {"_index": [names[j] for j in order], "gene_ids": [ids[j] for j in order]},
    }
    with h5py.File("c.h5ad", "w") as file:
        for place, values in {"X": CELLS, "layers/log": np.log1p(CELLS)}.items():
            matrix = sparse.csr_array(values[:, order])
            file.create_group(place).attrs.update(
                {"encoding-type": text("csr_matrix"), "shape": (40, 4)}
            )
            for key in ("data", "indices", "indptr"):
                file[f"{place}/{key}"] = getattr(matrix, key)
        for frame, columns in frames.items():
            for name, values in columns.items():
                file[f"{frame}/{name}"] = values
            file[frame].attrs.update(
                {"_index": text("_index"), "column-order": list(map(text, columns))[1:]}
            )
    return "c.h5ad"


@pytest.mark.parametrize(
    "rewriting",
    [
        {},
        {"order": [3, 2, 1, 0]},
        {"names": "WXYZ"},
        {"ids": [f"ENSG{j}.7" for j in range(4)]},
        {"text": np.bytes_},
        {"A": AGES**2},
    ],
    ids=lambda rewriting: "".join(rewriting),
)
def test_cells(rewriting):
    model, fitted = fitted_model(write_cells(), sheet="log")
    np.testing.assert_allclose(model.predict(write_cells(**rewriting)), fitted)
    np.testing.assert_allclose(model.predict(read_table("c.h5ad", sheet="log").X), fitted)


def test_another_gene_or_layer_is_refused():
    model, _ = fitted_model(write_cells(), sheet="log")
    with pytest.raises(InputError, match="fitted to the layer 'log', and X is 'X'"):
        model.predict(read_table("c.h5ad").X)
    with pytest.raises(InputError, match="'A' was fitted with the id ENSG2, and here it has a"):
        model.predict(write_cells(ids=list("abcd")))


def test_a_column_of_obs_is_not_the_gene_of_its_name():
    model, fitted = fitted_model(write_cells(B=AGES + CELLS[:, 0]), include="B")
    np.testing.assert_allclose(model.predict("c.h5ad"), fitted)

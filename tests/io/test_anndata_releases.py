"""The files that five releases of anndata have written."""

import gzip
import runpy
from pathlib import Path

import numpy as np
import pytest

from gausscov_io import read_table

FOLDER = Path(__file__).with_name("anndata_releases")
WRITTEN = runpy.run_path(str(FOLDER / "make_file.py"))


@pytest.mark.parametrize("layer", [None, "by gene", "dense", "raw"])
@pytest.mark.parametrize("packed", sorted(FOLDER.glob("*.gz")), ids=lambda path: path.name)
def test_each_matrix_and_column_is_as_written(packed, layer, tmp_path):
    (path := tmp_path / "cells.h5ad").write_bytes(gzip.decompress(packed.read_bytes()))
    X, y, _ = read_table(path, target="y", include="is_even", sheet=layer)
    np.testing.assert_array_equal(X, np.c_[WRITTEN["COUNTS"], np.arange(12) % 2 == 0])
    assert y.to_dict() == {f"c{k}": value for k, value in enumerate(WRITTEN["COUNTS"][:, 4])}
    assert list(X.row_facts["sample"]) == WRITTEN["DONORS"]
    assert X.catalogue.identity(4) == {"source": "var", "id": "ENSG4"}
    assert read_table(path).X.names()[:2] == ["G0", "G1"]

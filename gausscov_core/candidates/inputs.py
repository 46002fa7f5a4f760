"""The one way in for X and y. Whatever the user passes as X becomes `Candidates` here."""

import warnings
from importlib.util import find_spec
from typing import Any

from gausscov_core.base.arrays import Floats
from gausscov_core.base.frames import as_pandas, response_values
from gausscov_core.base.validation import check_response, is_frame, numeric_array, user_level
from gausscov_core.candidates.base import Candidates
from gausscov_core.candidates.catalogue import gene_catalogue
from gausscov_core.candidates.framed import Framed
from gausscov_core.candidates.stored import Dense

_LARGE_ZARR_BYTES = 1 << 28


def as_candidates(X: Any) -> Candidates:
    """Return an array, frame, sparse matrix, AnnData, Dask or Zarr array as candidates."""
    if isinstance(X, Candidates):
        return X
    if is_anndata(X):
        return from_anndata(X)
    if _library(X) == "zarr":
        X = _from_zarr(X)
    if _is_dask_array(X):
        from gausscov_core.candidates.chunked import Chunked

        return Chunked(X)
    given = as_pandas(X)
    is_sparse = not is_frame(given) and hasattr(given, "tocsr")
    matrix: Any = given if is_sparse or is_frame(given) else numeric_array(given, "X")
    if matrix.ndim != 2 or 0 in matrix.shape:
        raise ValueError(f"X must have rows and columns, but has shape {matrix.shape}")
    if is_frame(matrix):
        return Framed(matrix, has_index=given is X)
    if is_sparse:
        from gausscov_core.candidates.sparse import sparse_candidates

        return sparse_candidates(matrix if _library(matrix) == "scipy" else matrix.tocsr())
    return Dense(matrix)


def is_read_in_place(X: Any) -> bool:
    """Return whether X is of a kind that scikit-learn would copy whole, or would not know."""
    return isinstance(X, Candidates) or is_anndata(X) or _is_dask_array(X) or _library(X) == "zarr"


def response_for(candidates: Candidates, y: Any, intercept: bool) -> Floats:
    """Return y as numbers, one for each row of the candidates."""
    values, _ = response_values(y, candidates.row_labels)
    return check_response(values, candidates.shape[0], intercept)


def _library(X: Any) -> str:
    return type(X).__module__.partition(".")[0]


def _is_dask_array(X: Any) -> bool:
    return type(X).__module__.startswith("dask.array")


def is_anndata(X: Any) -> bool:
    return all(hasattr(type(X), part) for part in ("X", "obs_names", "var_names"))


def from_anndata(annotated: Any, layer: str = "X") -> Candidates:
    """Return X, raw or a layer, with the genes' names for columns and the cells' for rows."""
    genes = annotated.raw if layer == "raw" else annotated
    if genes is None or layer not in ("X", "raw", *getattr(annotated, "layers", ())):
        raise ValueError(f"this AnnData has no layer {layer!r}")
    matrix = genes.X if layer in ("X", "raw") else annotated.layers[layer]
    if matrix is None:
        raise ValueError("this AnnData has no matrix X. Set one, as in data.X = data.layers[name]")
    if hasattr(matrix, "to_memory"):  # a sparse matrix in a backed file
        matrix = matrix.to_memory()
    candidates = as_candidates(matrix)
    candidates.labels = [str(name) for name in genes.var_names]
    candidates.row_labels = annotated.obs_names
    candidates.row_facts = getattr(annotated, "obs", {})
    candidates.catalogue = gene_catalogue(list(candidates.labels), getattr(genes, "var", {}))
    candidates.file_facts = {"reading": {"layer": layer}}
    return candidates


def _from_zarr(X: Any) -> Any:
    """Return a Zarr array as one of Dask, or as it is where Dask is not installed."""
    if not hasattr(X, "chunks"):
        return X
    if find_spec("dask"):
        import dask.array

        return dask.array.from_zarr(X)
    if X.nbytes > _LARGE_ZARR_BYTES:
        warnings.warn(
            "X is loaded whole. To read it chunk by chunk, run: pip install 'dask[distributed]'",
            stacklevel=user_level(),
        )
    return X

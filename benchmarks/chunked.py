"""`stepwise` on genotypes in Zarr, with a local Dask cluster of two processes."""

import logging
import time
from pathlib import Path
from typing import Any
from unittest.mock import patch

import dask.array as da
import numpy as np
from distributed import Client, LocalCluster

import gausscov_core as gc
from gausscov_core.base import passes


def measure_zarr(path: Path, n: int, q: int, signals: int) -> dict[str, Any]:
    rng = np.random.default_rng(0)
    X = rng.integers(3, size=(n, q), dtype=np.int8)
    true = rng.choice(q, signals, replace=False)
    y = X[:, true].sum(axis=1) + np.sqrt(signals * 2 / 3) * rng.standard_normal(n)
    da.from_array(X, (n, 500), name=False).to_zarr(path)
    options: dict[str, Any] = {"dashboard_address": None, "silence_logs": logging.ERROR}
    with (
        LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1", **options) as cluster,
        Client(cluster),
        patch.object(passes, "report_progress") as told,
    ):
        start = time.perf_counter()
        fit = gc.stepwise(da.from_zarr(path), y)
        seconds = time.perf_counter() - start
    count = told.call_count // 2
    return {
        "work": f"Zarr on Dask, {n} × {q}",
        "seconds": seconds,
        "passes": count,
        "selected": len(fit.indices),
        "true": len(set(fit.indices) & set(true)),
        "ns per genotype and pass": 1e9 * seconds / (n * q * count),
    }

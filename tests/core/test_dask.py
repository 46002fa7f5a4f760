import logging
import os
import signal

import dask
import dask.array as da
import numpy as np
import plain
import pytest
import zarr
from distributed import Client, LocalCluster

import gausscov_core as gc
from gausscov_core.candidates import chunked


def assert_same(fit, other):
    assert (fit.indices.tolist(), fit.next_index) == (other.indices.tolist(), other.next_index)
    np.testing.assert_allclose(fit.p_values, other.p_values, rtol=1e-5)
    np.testing.assert_allclose(fit.coef, other.coef, rtol=1e-5)


def data(n=400, q=1200, signals=12):
    X, y = plain.regression(0, n, q, signals)
    X[:, 20], X[:, 21], X[:, 22], X[:, 23] = 0.1, 0, X[:, 0], X[:, 23] + 1e7
    return X, y


@pytest.mark.parametrize("chunks", [(400, 250), (90, 1200), (150, 500)])
def test_any_chunks_give_the_selection_in_memory(chunks):
    X, y = data()
    assert_same(gc.stepwise(da.from_array(X, chunks), y, 0.3), gc.stepwise(X, y, 0.3))


@pytest.mark.parametrize(
    "options",
    [{"include": [5, 30]}, {"intercept": False}, {"loss": "huber"}, {"groups": np.arange(40) // 2}],
    ids=lambda options: ",".join(options),
)
def test_options_on_filtered_whole_numbers(options):
    X, y = plain.regression(1, 200, 40)
    X, kept = (20 * X).astype(np.int8), np.arange(200) >= 60
    lazy = da.from_array(X, (50, 25))[da.from_array(kept, 50)]
    assert_same(gc.stepwise(lazy, y[kept], **options), gc.stepwise(X[kept], y[kept], **options))


def test_few_passes_and_few_columns_travel(monkeypatch):
    (X, y), travelled, compute = data(q=6000), [], chunked._compute

    def counted(*arrays):
        travelled.append(sum(array.size for array in arrays))
        return compute(*arrays)

    monkeypatch.setattr(chunked, "_compute", counted)
    fit = gc.stepwise(da.from_array(X, (100, 3000)), y)
    assert len(fit.indices) == 12
    assert len(travelled) <= 7 and sum(travelled) < X.size / 8


def test_gaps_are_named():
    X, y = data(q=40)
    X[7, 33] = np.nan
    with pytest.raises(ValueError, match="NaN or infinity in column 34 .*row 8"):
        gc.stepwise(da.from_array(X, 25), y)
    assert_same(*(gc.stepwise(each, y, exclude=[33]) for each in (da.from_array(X, 25), X)))


def test_zarr_on_a_cluster_that_loses_a_worker(tmp_path, caplog):
    X, y = data(q=3000)
    da.from_array(X, (200, 500)).to_zarr(tmp_path / "X.zarr")
    expected, armed = gc.stepwise(X, y), tmp_path / "armed"

    def fatal(chunk):
        """The worker that takes the file dies in the middle of a pass."""
        try:
            armed.unlink()
        except FileNotFoundError:
            return chunk
        return os.kill(os.getpid(), signal.SIGKILL)

    class ArmAtTheSecondPass(logging.Handler):
        passes = 0

        def emit(self, record):
            self.passes += record.args == (0,)
            if (self.passes, record.args) == (2, (0,)):
                armed.touch()

    quiet = {"dashboard_address": None, "silence_logs": logging.CRITICAL}
    with (
        dask.config.set({"temporary-directory": str(tmp_path)}),
        LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1", **quiet) as cluster,
        Client(cluster) as client,
        caplog.at_level(logging.INFO, "gausscov.passes"),
    ):
        assert_same(gc.stepwise(zarr.open_array(tmp_path / "X.zarr"), y), expected)
        before = set(client.run(os.getpid).values())
        assert len(before - {os.getpid()}) == 2
        logging.getLogger("gausscov.passes").addHandler(handler := ArmAtTheSecondPass())
        try:
            fit = gc.stepwise(da.from_zarr(tmp_path / "X.zarr").map_blocks(fatal, dtype=float), y)
        finally:
            logging.getLogger("gausscov.passes").removeHandler(handler)
        assert len(before - set(client.run(os.getpid, on_error="ignore").values())) == 1
    assert_same(fit, expected)

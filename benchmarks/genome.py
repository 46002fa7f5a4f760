"""python -m benchmarks.genome OUT. Whole selections on PLINK, AnnData and Zarr files.

It writes 8 GB of temporary files, and needs Linux. plink2 is timed if it is on the PATH.
"""

import json
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from statistics import median
from typing import Any, NamedTuple

import h5py
import numpy as np
import pgenlib

from benchmarks.chunked import measure_zarr
from benchmarks.measuring import Rows, record
from gausscov_io.genotypes.packed import Packed

_CAP = 2 * 10**9
# The command, under a cap on its anonymous memory, with each pass announced.
_SELECT = """
import logging, resource, sys
resource.setrlimit(resource.RLIMIT_DATA, [int(sys.argv.pop(1))] * 2)
logging.getLogger("gausscov.passes").addHandler(logging.StreamHandler())
from gausscov_cli.main import main
main()
"""


class Run(NamedTuple):
    seconds: float
    anonymous_mb: float
    resident_mb: float
    out: str
    err: str


def run(*command: Any) -> Run:
    with tempfile.TemporaryFile("w+") as out, tempfile.TemporaryFile("w+") as err:
        start, peaks = time.perf_counter(), {"RssAnon:": 0.0, "VmHWM:": 0.0}
        process = subprocess.Popen(list(map(str, command)), stdout=out, stderr=err)
        while process.poll() is None:
            with suppress(OSError, ValueError):
                words = Path(f"/proc/{process.pid}/status").read_text().split()
                peaks = {
                    k: max(v, int(words[words.index(k) + 1]) * 1024e-6) for k, v in peaks.items()
                }
            time.sleep(0.02)
        seconds = time.perf_counter() - start
        out.seek(0)
        err.seek(0)
        found = Run(seconds, peaks["RssAnon:"], peaks["VmHWM:"], out.read(), err.read())
    if process.returncode:
        raise RuntimeError(found.err[-2000:])
    return found


def select(path: Path, true: set[str], *options: Any, runs: int, cap: int = -1) -> dict[str, Any]:
    command = [sys.executable, "-c", _SELECT, cap, "select", path, "--json", *options]
    done = [run(*command) for _ in range(runs)]
    names = {each["name"] for each in json.loads(done[-1].out)["covariates"]}
    return {
        "seconds": median(each.seconds for each in done),
        "passes": done[-1].err.count("X: 0%"),
        "anonymous_mb": done[-1].anonymous_mb,
        "resident_mb": done[-1].resident_mb,
        "selected": len(names),
        "true": len(names & true),
    }


def write_plink(path: Path, n: int, q: int, signals: int) -> set[str]:
    """Independent variants, of which `signals` explain half of the variance."""
    rng = np.random.default_rng(0)
    copies = rng.binomial(2, np.linspace(0.05, 0.5, 20)[:, None, None], (20, 1 << 16, 4))
    tables = (np.array([3, 2, 0])[copies] @ [1, 4, 16, 64]).astype(np.uint8)
    with path.open("wb") as file:
        file.write(b"\x6c\x1b\x01")
        for start in range(0, q, 100):
            draws = rng.integers(1 << 16, size=(100, n // 4), dtype=np.uint16)
            file.write(tables[start // 100 % 20].take(draws).tobytes())
    true = rng.choice(q, signals, replace=False)
    columns = Packed(np.memmap(path, np.uint8, "r", 3, (q, n // 4))[true], np.arange(n), {})
    values = columns.take(range(signals))
    y = (1 / values.std(axis=1)) @ values + np.sqrt(signals) * rng.standard_normal(n)
    variants = (f"{1 + 22 * j // q} v{j} 0 {j + 1} A G\n" for j in range(q))
    path.with_suffix(".bim").write_text("".join(variants))
    path.with_suffix(".fam").write_text("".join(f"{k} s{k} 0 0 1 {y[k]:.5f}\n" for k in range(n)))
    return {f"v{j}" for j in true}


def write_pgen(bed: Path, n: int, q: int) -> Path:
    """Write the same genotypes as PLINK 2 stores them."""
    path = bed.with_name("second.pgen")
    with (
        pgenlib.PgenReader(bytes(bed), n) as reader,
        pgenlib.PgenWriter(bytes(path), n, q, False) as out,
    ):
        block = np.empty((100, n), np.int8)
        for start in range(0, q, len(block)):
            reader.read_range(start, start + len(block), block)
            out.append_biallelic_batch(block)
    shutil.copy(bed.with_suffix(".bim"), path.with_suffix(".pvar"))
    shutil.copy(bed.with_suffix(".fam"), path.with_suffix(".psam"))
    return path


def write_anndata(path: Path, n: int, q: int, signals: int) -> tuple[set[str], float]:
    """Counts in one of every 20 cells. Also gives the megabytes of the stored matrix."""
    rng, width = np.random.default_rng(0), q // 20
    beta, y = np.zeros(q), 3 * rng.standard_normal(n)
    beta[rng.choice(q, signals, replace=False)] = 1
    with h5py.File(path, "w") as file:
        X = file.create_group("X")
        X.attrs.update({"encoding-type": "csr_matrix", "shape": (n, q)})
        X["indptr"] = width * np.arange(n + 1, dtype=np.int32)
        X.create_dataset("data", n * width, np.float32)
        X.create_dataset("indices", n * width, np.int32)
        for start in range(0, n, 1000):
            places = 20 * np.arange(width) + rng.integers(20, size=(1000, width))
            counts, entries = (
                rng.integers(1, 6, places.shape),
                slice(start * width, (start + 1000) * width),
            )
            X["indices"][entries], X["data"][entries] = places.ravel(), counts.ravel()
            y[start : start + 1000] += (counts * beta[places]).sum(axis=1)
        for name, prefix, size, columns in (("obs", "c", n, ["y"]), ("var", "g", q, [])):
            file[f"{name}/_index"] = [f"{prefix}{k}" for k in range(size)]
            file[name].attrs.update({"_index": "_index", "column-order": columns})
        file["obs/y"] = y
    return {f"g{j}" for j in np.flatnonzero(beta)}, (8 * n * width + 4 * n) / 1e6


def plink_scan(path: Path, conditions: list[str]) -> Iterator[dict[str, Any]]:
    if shutil.which("plink2"):
        stem = path.with_suffix("")
        path.with_suffix(".txt").write_text("\n".join(conditions) + "\n")
        command = ["plink2", "--bfile", stem, "--out", stem, "--threads", 2, "--glm", "hide-covar"]
        command += ["allow-no-covars", "--condition-list", path.with_suffix(".txt")]
        seconds = median(run(*command).seconds for _ in range(3))
        yield {"work": "plink2, one scan given 10 variants", "seconds": seconds}


def measure_genome() -> Rows:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "study.bed"
        for n, q, signals, runs in ((20_000, 50_000, 50, 5), (50_000, 500_000, 100, 1)):
            true = write_plink(path, n, q, signals)
            found = select(path, true, runs=runs, cap=_CAP)
            pace = 1e9 * found["seconds"] / (n * q * found["passes"])
            yield {"work": f".bed, {n} × {q}"} | found | {"ns per genotype and pass": pace}
            if runs > 1:
                yield from plink_scan(path, sorted(true)[:10])
                second = write_pgen(path, n, q)
                yield {"work": f".pgen, {n} × {q}"} | select(second, true, runs=runs, cap=_CAP)
        path = Path(folder) / "cells.h5ad"
        true, stored = write_anndata(path, 100_000, 30_000, 20)
        found = select(path, true, "--target", "y", runs=3)
        yield {"work": ".h5ad, 100000 × 30000"} | found | {"stored_mb": stored}
        yield measure_zarr(Path(folder) / "study.zarr", 20_000, 50_000, 50)


if __name__ == "__main__":
    record(measure_genome(), Path(sys.argv[1]) / "genome.csv")

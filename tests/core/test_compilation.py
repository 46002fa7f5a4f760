"""The cache of compiled kernels, on small kernels of its own."""

import contextlib
import importlib
import os
import pkgutil
import subprocess
import sys

import numba.core.cpu
import pytest
from numba.core import caching, config

import gausscov_core
import gausscov_study.designs
import gausscov_study.methods

HEAD = "from gausscov_core import kernel\n"


@pytest.fixture
def outer(tmp_path, monkeypatch):
    """Imports two kernels afresh, and returns the one that calls the other."""
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    monkeypatch.setattr(config, "CACHE_DIR", "")
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    monkeypatch.syspath_prepend(tmp_path)
    (tmp_path / "inner.py").write_text(HEAD + "@kernel()\ndef inner(): return 1")
    (tmp_path / "outer.py").write_text(
        HEAD + "from inner import inner\n@kernel()\ndef outer(): return inner() + 1"
    )

    def load():
        for name in ("inner", "outer"):
            sys.modules.pop(name, None)
        return importlib.import_module("outer").outer

    return load


@pytest.mark.parametrize("suffix", ["nbi", "nbc"])
@pytest.mark.parametrize("length", [0, 40])
def test_a_truncated_file_is_rebuilt(outer, tmp_path, caplog, suffix, length):
    outer()()
    for path in tmp_path.rglob(f"*.{suffix}"):
        os.truncate(path, length)
    assert outer()() == 2
    assert caplog.text.count("was damaged") == 1
    mended = outer()
    assert (mended(), sum(mended.stats.cache_hits.values())) == (2, 1)


def test_an_edit_to_a_called_kernel_is_noticed(outer, tmp_path):
    assert outer()() == 2
    (tmp_path / "inner.py").write_text(HEAD + "@kernel()\ndef inner(): return 10")
    assert outer()() == 11


@pytest.mark.parametrize(
    ("inner", "use"),
    [
        ("@kernel()\ndef f(): return {}", "inner.f()"),
        ("from deep import g\n@kernel()\ndef f(): return g()", "inner.f()"),
        ("from numba.extending import register_jitable as r\n@r\ndef f(): return {}", "inner.f()"),
        ("import numba\n@numba.vectorize\ndef f(x): return {}", "inner.f(0)"),
        ("import numpy\nTABLE = numpy.array([{}])", "inner.TABLE[0]"),
        ("SIZE = {}", "inner.SIZE"),
    ],
)
def test_so_is_one_to_anything_else_that_is_compiled_in(outer, tmp_path, inner, use):
    (tmp_path / "outer.py").write_text(HEAD + f"import inner\n@kernel()\ndef outer(): return {use}")
    for value in (1, 20):
        sys.modules.pop("deep", None)
        (tmp_path / "deep.py").write_text(HEAD + f"@kernel()\ndef g(): return {value}")
        (tmp_path / "inner.py").write_text(HEAD + inner.format(value))
        importlib.invalidate_caches()
        assert outer()() == value


def test_every_kernel_of_ours_can_be_kept():
    for package in (gausscov_core, gausscov_study.methods, gausscov_study.designs):
        for module in pkgutil.walk_packages(package.__path__, f"{package.__name__}."):
            with contextlib.suppress(ImportError):  # glmnet is not on every machine
                for each in vars(importlib.import_module(module.name)).values():
                    if type(getattr(each, "_cache", None)).__name__ == "_Cache":
                        assert each._cache._cache_file


def test_a_full_cache_stops_nothing(outer, monkeypatch):
    def full(*_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(caching.IndexDataCacheFile, "_open_for_write", full)
    assert outer()() == 2


def test_nothing_is_written_beside_the_source(outer, tmp_path):
    (tmp_path / "cache").write_text("no folder")
    assert outer()() == 2
    assert not list(tmp_path.rglob("*.nb?"))


SELECTIONS = """
import json, numpy as np, plain, gausscov_core as gc
from scipy import sparse
from gausscov_core.candidates import stored
from gausscov_io.genotypes.packed import Packed
from gausscov_study.designs.normals import standard_normal
G = plain.genotypes(0, 30, 260)
y = G[:, 3] - G[:, 8] + standard_normal(np.random.default_rng(0), (30,)) / 4
fits = [gc.stepwise(G, y), gc.repeated_stepwise(G, y)[0], gc.all_subsets(G[:, 3:9], y)[0]]
stored.LARGE = 0
packed = Packed(plain.packed(G), np.arange(30), {})
fits += [gc.stepwise(X, y) for X in (G, sparse.csr_array(G), packed)]
found = [[*fit.indices.tolist(), *fit.coef.round(8)] for fit in fits]
found += [gc.dependency_graph(G[:, :9].cumsum(axis=1)).edges.tolist()]
print(json.dumps([*found, gc.false_positives(30, 9, 0.5, 1, 20).tolist()]))
"""


def test_without_compilation_the_results_are_the_same(capsys, monkeypatch):
    from gausscov_core.candidates import stored

    monkeypatch.setattr(stored, "LARGE", stored.LARGE)  # the script changes it
    exec(SELECTIONS, {})
    environment = os.environ | {"NUMBA_DISABLE_JIT": "1", "PYTHONPATH": os.pathsep.join(sys.path)}
    command = [sys.executable, "-W", "error::RuntimeWarning:gausscov_core", "-c", SELECTIONS]
    assert subprocess.check_output(command, env=environment, text=True) == capsys.readouterr().out


@pytest.mark.parametrize(
    "private_name",
    [
        "numba.core.caching.IndexDataCacheFile",
        "numba.core.caching.Cache._index_key",
        "numba.core.compiler.CompileResult._rebuild",
        "numba.core.compiler.CompileResult._reduce",
        "numba.core.cpu.CPUTargetOptions._nrt",
    ],
)
def test_if_a_private_name_of_numba_goes_only_the_cache_is_lost(outer, monkeypatch, private_name):
    from gausscov_core.base import compilation

    outer()()
    if private_name.endswith("_nrt"):  # the class inherits it
        monkeypatch.delattr(numba.core.cpu.CPUTargetOptions.__bases__[0], "_nrt")
    else:
        monkeypatch.delattr(private_name)
    monkeypatch.delitem(sys.modules, "gausscov_core.base.kernel_cache")
    monkeypatch.setattr(compilation, "_numba_has_option", compilation._numba_has_option.__wrapped__)
    assert outer()() == 2

"""The cache of compiled kernels, on small kernels of its own."""

import importlib
import os
import sys

import pytest
from numba.core import caching, config

HEAD = "from gausscov_core.base.compilation import kernel\n"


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


def test_a_full_cache_stops_nothing(outer, monkeypatch):
    def full(*_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(caching.IndexDataCacheFile, "_open_for_write", full)
    assert outer()() == 2


def test_nothing_is_written_beside_the_source(outer, tmp_path):
    (tmp_path / "cache").write_text("no folder")
    assert outer()() == 2
    assert not list(tmp_path.rglob("*.nb?"))

"""Get one published file: from the cache, the mirror or the network, and only if it is intact."""

import gzip
import os
import shutil
import tarfile
import tempfile
import time
import zlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from urllib.parse import urlsplit

from gausscov_study.datasets.prepared import Unavailable
from gausscov_study.workflow.fingerprints import file_sha256
from gausscov_study.workflow.storage import atomic_path

CONNECT_SECONDS, READ_SECONDS = 4.0, 30.0
PAUSES_BETWEEN_ATTEMPTS = (0.5, 2.0)

# A host that cannot be reached costs one wait, not one for each file.
_unreachable_hosts: set[str] = set()


class _Refused(Exception):
    """One source failed."""


class _Interrupted(_Refused):
    """One source failed in a way that may pass."""


@dataclass(frozen=True)
class Source:
    """`name` is the file's place in cache and mirror. Without `sha256` it must be whole gzip."""

    name: str
    sha256: str | None
    addresses: tuple[str, ...] = ()
    archives: tuple[str, ...] = ()


def obtain(source: Source, cache: Path) -> Path:
    target = cache / source.name
    failures = []
    if target.is_file():
        try:
            _check(source, target)
            return target
        except _Refused as error:
            failures.append(f"cache: {error}")
    for origin, deliver in _origins(source):
        try:
            with atomic_path(target) as temporary:
                deliver(temporary)
                _check(source, temporary)
            return target
        except _Refused as error:
            failures.append(f"{origin}: {error}")
    raise Unavailable(
        f"{source.name} is not available ({'; '.join(dict.fromkeys(failures))}). Run again with "
        "the network and without GAUSSCOV_OFFLINE, or set GAUSSCOV_DATA_MIRROR to a folder with it"
    )


def _origins(source: Source) -> Iterator[tuple[str, Callable[[Path], None]]]:
    yield "mirror", partial(_copy_from_mirror, source.name)
    for address in source.addresses:
        yield "download", partial(_download, address)
    for address in source.archives:
        yield "download", partial(_extract, address, f"/data/{Path(source.name).name}")


def _check(source: Source, path: Path) -> None:
    if source.sha256 is not None:
        if file_sha256(path) != source.sha256:
            raise _Refused("wrong SHA-256, so the file was refused")
        return
    try:
        with gzip.open(path) as file:
            if not file.seek(0, os.SEEK_END):
                raise _Refused("the file is empty")
    except (OSError, EOFError, zlib.error):
        raise _Refused("not a whole gzip file, so it was refused") from None


def _copy_from_mirror(name: str, destination: Path) -> None:
    mirror = os.environ.get("GAUSSCOV_DATA_MIRROR")
    if not mirror:
        raise _Refused("none is set")
    try:
        shutil.copyfile(Path(mirror) / name, destination)
    except OSError as error:
        raise _Refused(str(error.strerror).lower()) from None


def _extract(address: str, ending: str, destination: Path) -> None:
    with tempfile.TemporaryDirectory() as folder:
        _download(address, Path(folder) / "archive")
        try:
            with tarfile.open(Path(folder) / "archive") as archive:
                for member in archive:
                    if member.name.endswith(ending) and (file := archive.extractfile(member)):
                        destination.write_bytes(file.read())
                        return
        except (tarfile.TarError, EOFError, OSError, zlib.error):
            raise _Refused("the archive is damaged") from None
    raise _Refused(f"the archive has no {ending[1:]}")


def _download(address: str, destination: Path) -> None:
    if os.environ.get("GAUSSCOV_OFFLINE", "0") not in ("", "0"):
        raise _Refused("GAUSSCOV_OFFLINE is set")
    for pause in PAUSES_BETWEEN_ATTEMPTS:
        try:
            return _transfer(address, destination)
        except _Interrupted:
            time.sleep(pause)
    return _transfer(address, destination)


def _transfer(address: str, destination: Path) -> None:
    import requests
    from urllib3.exceptions import MaxRetryError

    host = urlsplit(address).netloc
    if host in _unreachable_hosts:
        raise _Refused(f"{host} cannot be reached")
    try:
        with requests.get(address, stream=True, timeout=(CONNECT_SECONDS, READ_SECONDS)) as reply:
            if not reply.ok:
                passing = reply.status_code >= 500 or reply.status_code == 429
                raise (_Interrupted if passing else _Refused)(f"HTTP {reply.status_code}")
            with destination.open("wb") as file:
                file.writelines(reply.iter_content(1 << 20))
    except requests.RequestException as error:
        if error.args and isinstance(error.args[0], MaxRetryError):
            _unreachable_hosts.add(host)
            raise _Refused(f"{host} cannot be reached") from None
        raise _Interrupted("the transfer broke off or timed out") from None

"""Get one published file: from the cache, the mirror or the network, and only if it is intact."""

import gzip
import hashlib
import io
import logging
import os
import tarfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from gausscov_io.base.writing import atomic_path
from gausscov_study.datasets.transfer import Refused, download
from gausscov_study.errors import Unavailable

_BAD_GZIP = (OSError, EOFError, zlib.error)


@dataclass(frozen=True)
class Source:
    """`name` is the file's place in cache and mirror. Without `sha256` it must be whole gzip."""

    name: str
    sha256: str | None
    addresses: tuple[str, ...] = ()
    archives: tuple[str, ...] = ()


def obtain(source: Source, cache: Path, spare: Path | None = None) -> Path:
    """`spare` takes the file if the cache is full or read-only."""
    places = [folder / source.name for folder in (cache, spare) if folder]
    failures = []
    for place in places:
        try:
            _checked(source, place.read_bytes())
            return place
        except OSError:
            continue
        except Refused as error:
            logging.getLogger("gausscov").warning("%s is damaged, and is fetched again.", place)
            failures.append(f"cache: {error}")
    for origin, deliver in _origins(source):
        try:
            return _store(_checked(source, deliver()), places)
        except Refused as error:
            failures.append(f"{origin}: {error}")
    raise Unavailable(
        f"{source.name} is not available ({'; '.join(dict.fromkeys(failures))}). Run again with "
        "the network and without GAUSSCOV_OFFLINE, or set GAUSSCOV_DATA_MIRROR to a folder with it"
    )


def _store(content: bytes, places: list[Path]) -> Path:
    try:
        with atomic_path(places[0]) as temporary:
            temporary.write_bytes(content)
    except OSError:
        if len(places) == 1:
            raise
        return _store(content, places[1:])
    return places[0]


def _origins(source: Source) -> Iterator[tuple[str, Callable[[], bytes]]]:
    yield "mirror", partial(_from_mirror, source.name)
    for address in source.addresses:
        yield "download", partial(_from_address, source, address)
    for address in source.archives:
        yield "download", partial(_from_archive, address, f"/data/{Path(source.name).name}")


def _checked(source: Source, content: bytes) -> bytes:
    if source.sha256 is not None:
        if hashlib.sha256(content).hexdigest() != source.sha256:
            raise Refused("wrong SHA-256, so the file was refused")
        return content
    try:
        with gzip.open(io.BytesIO(content)) as file:
            if not file.seek(0, os.SEEK_END):
                raise Refused("the file is empty")
    except _BAD_GZIP:
        raise Refused("not a whole gzip file, so it was refused") from None
    return content


def _from_mirror(name: str) -> bytes:
    mirror = os.environ.get("GAUSSCOV_DATA_MIRROR")
    if not mirror:
        raise Refused("none is set")
    try:
        return (Path(mirror) / name).read_bytes()
    except OSError as error:
        raise Refused(str(error.strerror).lower()) from None


def _from_address(source: Source, address: str) -> bytes:
    """Servers label a gzip file as gzip-encoded, or encode it again. The check tells which."""
    body = download(address)
    with suppress(Refused, *_BAD_GZIP):
        return _checked(source, gzip.decompress(body))
    return body


def _from_archive(address: str, ending: str) -> bytes:
    body = download(address)
    with suppress(*_BAD_GZIP):  # tarfile undoes one more layer, if there is one
        body = gzip.decompress(body)
    try:
        with tarfile.open(fileobj=io.BytesIO(body)) as archive:
            for member in archive:
                if member.name.endswith(ending) and (file := archive.extractfile(member)):
                    return file.read()
    except (tarfile.TarError, *_BAD_GZIP):
        raise Refused("the archive is damaged") from None
    raise Refused(f"the archive has no {ending[1:]}")

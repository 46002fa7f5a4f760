"""The bytes of a file or of standard input, unpacked as they are read."""

import bz2
import gzip
import io
import lzma
import re
import sys
import tarfile
import zipfile
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from gausscov_io.base.messages import InputError

MAX_BYTES = 4 << 30
_HEAD_BYTES, _BLOCK_BYTES = 4096, 1 << 24
# Such as a table in a tar archive that is gzipped.
_MAX_LAYERS = 4
_TAR_MARK_PLACE = 257


def _zstandard(stream: Any) -> Any:
    import pyarrow as pa

    return io.BufferedReader(pa.CompressedInputStream(stream, "zstd"))


# By a pattern for the first bytes. A text may well start with BZh, so that one is longer.
_COMPRESSORS: dict[bytes, Callable[[Any], Any]] = {
    rb"\x1f\x8b": gzip.open,
    rb"BZh\d1AY": bz2.open,
    rb"\xfd7zXZ": lzma.open,
    rb"\x28\xb5\x2f\xfd": _zstandard,
}


@dataclass(frozen=True)
class Source:
    """`open` starts anew at each call. `size` is None if only unpacking can tell."""

    open: Callable[[], AbstractContextManager[Any]]
    size: int | None
    # The user's choice of a sheet or object has named a member of an archive.
    has_used_choice: bool = False

    @cached_property
    def head(self) -> bytes:
        with self.open() as stream:
            return stream.read(_HEAD_BYTES)

    def blocks(self) -> Iterator[bytes]:
        with self.open() as stream:
            yield from _bounded(stream)

    def content(self) -> bytes:
        return _joined(self.blocks())


def opened(path: Path, choice: str | None) -> Source:
    """Return the unpacked bytes. `-` is standard input, and `choice` names an archive's member."""
    if str(path) == "-":
        source = _in_memory(_joined(_bounded(sys.stdin.buffer)))
    elif path.is_file():
        source = Source(lambda: path.open("rb"), check_bytes(path.stat().st_size))
    else:  # a pipe can be read only once
        with path.open("rb") as stream:
            source = _in_memory(_joined(_bounded(stream)))
    for _ in range(_MAX_LAYERS):
        inner = _unpacked(source, None if source.has_used_choice else choice)
        if inner is source:
            return source
        source = inner
    raise InputError("it is packed too many times over")


def check_bytes(size: int) -> int:
    if size > MAX_BYTES:
        raise InputError(
            "it has {size:,} bytes or more, and the limit is {limit:,}", size=size, limit=MAX_BYTES
        )
    return size


def _bounded(stream: Any) -> Iterator[bytes]:
    size = 0
    while block := stream.read(_BLOCK_BYTES):
        size = check_bytes(size + len(block))
        yield block


def _joined(blocks: Iterator[bytes]) -> bytes:
    collected = io.BytesIO()
    collected.writelines(blocks)
    return collected.getvalue()


def _in_memory(data: bytes) -> Source:
    return Source(lambda: io.BytesIO(data), len(data))


def _unpacked(source: Source, choice: str | None) -> Source:
    """Return what is inside one layer of packing, or `source` itself if it has none."""
    for magic, unpack in _COMPRESSORS.items():
        if re.match(magic, source.head):
            return _layer(source, unpack, None)
    if source.head.startswith(b"PK\x03\x04"):
        with source.open() as stream:
            sizes = {each.filename: each.file_size for each in zipfile.ZipFile(stream).infolist()}
        check_bytes(sum(sizes.values()))
        is_workbook = bool({"[Content_Types].xml", "mimetype"} & set(sizes))
        if is_workbook or all(name.endswith(".npy") for name in sizes):
            return source
        name, is_chosen = _member(sizes, choice)
        return _layer(source, lambda s: zipfile.ZipFile(s).open(name), sizes[name], is_chosen)
    if source.head[_TAR_MARK_PLACE:].startswith(b"ustar"):
        with source.open() as stream, tarfile.open(fileobj=stream, mode="r|") as archive:
            sizes = {each.name: check_bytes(each.size) for each in archive if each.isfile()}
        name, is_chosen = _member(sizes, choice)
        return _layer(
            source, lambda s: tarfile.TarFile(fileobj=s).extractfile(name), sizes[name], is_chosen
        )
    return source


def _layer(
    outer: Source, unpack: Callable[[Any], Any], size: int | None, is_chosen: bool = False
) -> Source:
    @contextmanager
    def open_inner() -> Iterator[Any]:
        with outer.open() as stream, unpack(stream) as inner:
            yield inner

    return Source(open_inner, size, is_chosen or outer.has_used_choice)


def _member(sizes: dict[str, int], choice: str | None) -> tuple[str, bool]:
    """Return the member of an archive to read, and whether `choice` named it."""
    names = [n for n in sizes if not n.endswith("/") and not Path(n).name.startswith(".")]
    if choice in names:
        return str(choice), True
    if len(names) != 1:
        raise InputError(
            "the archive holds {members}. Name one with {option.sheet}", members=names or "nothing"
        )
    return names[0], False


def plain_text(path: Path) -> str:
    """Return the text of a small file in UTF-8, which its name may say is packed."""
    if path.suffix not in (".gz", ".zst"):
        return path.read_text("utf-8-sig", "replace")
    import pyarrow

    with pyarrow.input_stream(str(path), compression="detect") as stream:
        return stream.read().decode("utf-8-sig", "replace").replace("\r\n", "\n")

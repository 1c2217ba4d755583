"""Open any input as a stream of bytes, and write outputs whole or not at all."""

from __future__ import annotations

import contextlib
import io
import os
import re
import stat
import sys
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import Any

from rectvis.formats import limits
from rectvis.formats.json_text import no_cycle_collection, parse_json
from rectvis.formats.text import as_utf8, decode, excerpt, marked_encoding, require_encoding
from rectvis.model.errors import InputError, RectvisError

Path = str | os.PathLike[str]
Chunks = Iterator[bytes]
ByteParts = Iterable[bytes | memoryview]

_CHUNK = 1 << 16
_HEAD = 1 << 14
_OTHER_PACKING = {
    b"PK\3\4": "a zip archive or a spreadsheet",
    b"\xd0\xcf\x11\xe0": "a spreadsheet",
    b"BZh91AY": "packed with bzip2",
    b"\xfd7zXZ": "packed with xz",
    b"\x28\xb5\x2f\xfd": "packed with zstd",
}


def require_path(path: object, refusal: type[RectvisError]) -> None:
    """Refuse what cannot be the name of a file, before the system is asked about it."""
    if not isinstance(path, str | os.PathLike):
        raise refusal(f"{excerpt(path)} is no path; give the name of a file")
    with contextlib.suppress(UnicodeError):
        if (name := os.fsencode(path)) and b"\0" not in name:
            return
    raise refusal(f"{excerpt(path)} cannot be the name of a file")


def name_of(source: Path) -> str:
    """What messages call an input. A file's name need not be valid text, but a message must."""
    name = os.fspath(source)
    return "standard input" if name == "-" else os.fsencode(name).decode(errors="replace")


@contextlib.contextmanager
def naming(name: str) -> Iterator[None]:
    """Put the input's name before the message of an error."""
    try:
        yield
    except InputError as error:
        raise type(error)(f"{name}: {error}") from None


@contextlib.contextmanager
def open_input(source: Path, encoding: str | None = None) -> Iterator[tuple[bytes, Chunks]]:
    """The first bytes, and all of them as they come: unpacked, and as UTF-8 if that is known."""
    require_path(source, InputError)
    if encoding is not None:
        require_encoding(encoding)
    with naming(name_of(source)), contextlib.ExitStack() as stack:
        try:
            file = _open(source, stack)
            head, chunks = _peek(_chunks_of(file))
            if head.startswith(b"\x1f\x8b"):
                head, chunks = _peek(_unzipped(chunks))
            for mark, packing in _OTHER_PACKING.items():
                if head.startswith(mark):
                    raise InputError(f"this is {packing}; unpack it, or save it as CSV or gzip")
            if encoding := encoding or marked_encoding(head):
                head, chunks = _peek(as_utf8(chunks, encoding))
            yield head, chunks
        except OSError as error:
            raise InputError(f"cannot read it: {(error.strerror or str(error)).lower()}") from None


def _unzipped(chunks: Chunks) -> Chunks:
    import gzip
    import zlib

    try:
        yield from _chunks_of(gzip.GzipFile(fileobj=as_file(chunks)))
    except EOFError:
        raise InputError("the gzip data stops unfinished; is the file cut short?") from None
    except (zlib.error, gzip.BadGzipFile) as error:
        raise InputError(f"the gzip data is damaged ({error})") from None


def whole(chunks: Chunks) -> bytes:
    data = io.BytesIO()
    for chunk in chunks:
        limits.require_bytes(data.tell() + len(chunk))
        data.write(chunk)
    return data.getvalue()


def lines_of(chunks: Chunks) -> Iterator[bytes]:
    """Each line with its end."""
    file = as_file(chunks)
    while start := file.readline(_CHUNK):
        line = start if start.endswith(b"\n") else whole(_line_from(start, file))
        limits.require_bytes(len(line))
        if b"\r" in line:
            yield from line.splitlines(keepends=True)
        else:
            yield line


def _line_from(part: bytes, file: io.BufferedReader) -> Chunks:
    """One `readline` would hold a long line twice."""
    while part:
        yield part
        part = b"" if part.endswith(b"\n") else file.readline(_CHUNK)


def as_file(chunks: Chunks) -> io.BufferedReader:
    return io.BufferedReader(_ChunkFile(chunks), _CHUNK)


def read_json(source: Path) -> Any:
    with open_input(source) as (_, chunks), no_cycle_collection():
        return parse_json(decode(whole(chunks))[0])


def write_output(path: Path, data: bytes | ByteParts) -> None:
    """Write a file, so that it is never seen in part; "-" is standard output.

    A closed pipe raises `BrokenPipeError`, which is no fault: the reader has had enough.
    """
    parts = [data] if isinstance(data, bytes) else data
    try:
        if os.fspath(path) == "-":
            if sys.stdout is None:
                raise OSError("it is closed")
            sys.stdout.flush()
            sys.stdout.buffer.writelines(parts)
            sys.stdout.buffer.flush()
        elif is_stream(path):
            with open(path, "ab") as stream:
                stream.writelines(parts)
        else:
            _replace(os.path.realpath(path), parts)
    except BrokenPipeError:
        raise
    except OSError as error:
        name = "standard output" if os.fspath(path) == "-" else name_of(path)
        reason = (error.strerror or str(error)).lower()
        if isinstance(error, FileNotFoundError):
            reason = "its folder does not exist"
        raise RectvisError(f"cannot write {name}: {reason}") from None


def is_stream(path: Path) -> bool:
    """A pipe or a device cannot be replaced, and the file behind /dev/stdout must not be."""
    if re.fullmatch(r"/dev/(?:stdout|stderr|fd/\d+)", os.fspath(path)):
        return True
    return os.path.exists(path) and not os.path.isfile(path)


def _replace(path: str, parts: ByteParts) -> None:
    draft = os.path.join(os.path.dirname(path), f".rectvis-{os.urandom(6).hex()}.tmp")
    try:
        with open(draft, "xb") as file:
            if os.path.exists(path):
                if not os.access(path, os.W_OK):
                    raise PermissionError("it is read-only")
                os.chmod(draft, stat.S_IMODE(os.stat(path).st_mode))
            file.writelines(parts)
            file.flush()
            os.fsync(file.fileno())
        os.replace(draft, path)
    except BaseException:
        with contextlib.suppress(OSError):
            os.remove(draft)
        raise


def _open(source: Path, stack: contextlib.ExitStack) -> Any:
    if os.fspath(source) != "-":
        return stack.enter_context(open(source, "rb"))
    if sys.stdin is None:
        raise InputError("it is closed")
    return sys.stdin.buffer


def _chunks_of(file: io.BufferedIOBase) -> Chunks:
    return iter(lambda: file.read1(_CHUNK), b"")


def _peek(chunks: Chunks) -> tuple[bytes, Chunks]:
    head = b""
    while len(head) < _HEAD and (chunk := next(chunks, None)) is not None:
        head += chunk
    return head, chain([head], chunks if len(head) >= _HEAD else ())


class _ChunkFile(io.RawIOBase):
    def __init__(self, chunks: Chunks) -> None:
        self._chunks = filter(None, chunks)
        self._rest = memoryview(b"")

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        rest = self._rest or memoryview(next(self._chunks, b""))
        size = min(len(buffer), len(rest))
        buffer[:size], self._rest = rest[:size], rest[size:]
        return size

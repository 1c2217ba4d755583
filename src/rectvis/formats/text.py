"""From bytes to text, whichever way the file was saved."""

from __future__ import annotations

import codecs
import re
from collections.abc import Iterable, Iterator

from rectvis.model.errors import InputError, OptionError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_DECLARATION = re.compile(rb"""(?:<\?xml[^<>]*?\bencoding|\bcharset"?)\s*=\s*["']?([\w.-]+)""")
_WAY_ON = "name its encoding with --encoding, such as cp1250, cp1251 or shift_jis"


def require_encoding(encoding: str) -> None:
    try:
        "a".encode(encoding).decode(encoding)
    except (LookupError, TypeError, ValueError):
        raise OptionError(f"there is no text encoding {encoding!r}") from None


def marked_encoding(head: bytes) -> str | None:
    """What a byte-order mark says, or the zero bytes that UTF-16 puts beside ASCII."""
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    for encoding, zeros, others in ("utf-16-le", 1, 0), ("utf-16-be", 0, 1):
        beside, letters = head[zeros:512:2], head[others:512:2]
        if beside.count(0) > len(beside) / 2 and letters and not re.search(rb"[\0-\x08]", letters):
            return encoding
    return None


def as_utf8(chunks: Iterable[bytes], encoding: str) -> Iterator[bytes]:
    try:
        for text in codecs.iterdecode(chunks, encoding):
            yield text.encode()
    except UnicodeError as error:
        raise InputError(
            f"this is not {encoding.removesuffix('-sig')} text, or it is cut short "
            f"({getattr(error, 'reason', error)}); {_WAY_ON}"
        ) from None


def decode(data: bytes) -> tuple[str, tuple[str, ...]]:
    """The text, with every line ended by a line feed, and a warning if its encoding is a guess.

    Other text is all but never valid UTF-8, so that comes before what the file declares, which
    editors leave as it was when they save in another encoding.
    """
    warnings: tuple[str, ...] = ()
    try:
        text = data.decode()
    except UnicodeDecodeError as error:
        text, warnings = _decode_legacy(data, error)
    if "\0" in text:
        raise InputError(f"line {line_at(text, text.index(chr(0)))} holds binary data, not text")
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    # Old DOS editors end a file with Ctrl-Z.
    return text.lstrip("\ufeff").rstrip("\x1a"), warnings


def line_at(text: str, place: int) -> int:
    return text.count("\n", 0, place) + 1


def excerpt(value: object) -> str:
    """A value in quotes, short enough for a message."""
    shown = repr(value)
    return shown if len(shown) <= 60 else shown[:57] + "..."


def _decode_legacy(data: bytes, error: UnicodeDecodeError) -> tuple[str, tuple[str, ...]]:
    if declared := _DECLARATION.search(data):
        try:
            return b"".join(as_utf8([data], _known(declared[1].decode()))).decode(), ()
        except (InputError, OptionError):
            pass
    line = data.count(b"\n", 0, error.start) + 1
    if error.reason == "unexpected end of data" and not data[: error.start].isascii():
        raise InputError(f"the file is cut short in the middle of a character, on line {line}")
    # Western text has its accents one or two at a time; other scripts, and UTF-8 with one
    # damaged byte, have runs. The single bytes are not in Windows-1252.
    if re.search(rb"[\x80-\xff]{4}|[\xc2\xc3][\x80-\xbf]|[\0\x81\x8d\x8f\x90\x9d]", data):
        raise InputError(f"line {line} is not UTF-8 (byte {data[error.start]:#x}); {_WAY_ON}")
    text = data.decode("cp1252")
    word = re.search(r"\w{0,20}[^\0-\x7f]\w{0,20}", text[max(0, error.start - 20) :])
    return text, (
        f"the file is not UTF-8, so it was read as Windows-1252, which gives "
        f"{excerpt(word and word[0])} on line {line}. If that is wrong, {_WAY_ON}",
    )


def _known(encoding: str) -> str:
    encoding = {"big-5": "big5", "iso-ir-100": "latin1"}.get(encoding.lower(), encoding)
    require_encoding(encoding)
    return encoding

"""Users' text and links, made fit to stand in markup."""

from __future__ import annotations

import functools
import re
from collections.abc import Mapping
from typing import Literal

ALIGN_WORDS: dict[str, Literal["left", "center", "right"]] = {
    "left": "left",
    "centre": "center",
    "right": "right",
}
"""As other programs spell them."""

SAFE_SCHEMES = ("http", "https", "mailto", "ftp")

_DOXYGEN_REFERENCE = r"\\ref [ -~]+"  # Doxygen finds it by its spelling. To a browser it is a path.
_PLAIN_LINK = r"(?:https?://|(?!/))[A-Za-z0-9_$./#-]+"  # Most are, and need no slow import.


def escape(text: str) -> str:
    """For XML or HTML, as content or between double quotes."""
    text = text.replace("&", "&amp;").replace('"', "&quot;")
    return text.replace("<", "&lt;").replace(">", "&gt;")


def attributes(values: Mapping[str, str]) -> str:
    text = "".join(f' {key}="{escape(value)}"' for key, value in values.items())
    return text.replace("\n", "&#10;")


@functools.lru_cache(4096)
def safe_link(link: str) -> str | None:
    """The link in plain ASCII, or None if following it could run code or open a network share."""
    if re.fullmatch(_DOXYGEN_REFERENCE, link) or re.fullmatch(_PLAIN_LINK, link):
        return link
    from urllib.parse import quote

    # Browsers skip blanks and controls in a scheme; once these are quoted they are no scheme.
    link = quote(link.strip(), safe="%/:?#[]@!$&()*+,;=", errors="replace")
    scheme = re.match("([^/?#]*):", link)
    if scheme:
        return link if scheme[1].lower() in SAFE_SCHEMES else None
    return None if link.startswith("//") else link or None

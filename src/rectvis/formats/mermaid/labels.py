"""Mermaid's labels: text with HTML tags and entities, and perhaps Markdown's emphasis."""

from __future__ import annotations

import re

from rectvis.formats.builder import Builder
from rectvis.formats.mermaid.css import MERMAID_FONT_SIZE, colour, pixels
from rectvis.formats.mermaid.diagram import Markup
from rectvis.model.label import Table, Text, text_of
from rectvis.text.markup import escapes

_TAGS = (
    "a|b|big|br|center|cite|code|del|div|em|font|h[1-6]|hr|i|img|ins|kbd|li|mark|ol|p|pre|s|samp|"
    "script|small|span|strike|strong|style|sub|sup|table|tbody|td|th|thead|tr|tt|u|ul|var"
)
#: Only the tags of HTML count, so that `List<String>` stays as it is.
_NOT_A_TAG = rf"(?i)<(?!/?(?:{_TAGS})(?:\s[^<>]*+|/?)>)"
_ICON = r"\bfa[bklrs]?:fa-[\w-]+"
_FONT_SIZE = r"(font-size\s*:)\s*([\w.%]+)(?=[^<>]*>)"
_EMPHASES = [
    (r"(?<!\\)\*\*(?=\S)((?:[^*]|\*(?!\*))+?\*?)(?<=\S)\*\*", "b"),
    (r"(?<![\w\\])__(?=\S)((?:[^_]|_(?!_))+?_?)(?<=\S)__(?!\w)", "b"),
    (r"(?<![\\*])\*(?=\S)([^*]++)(?<=[^\s\\])\*", "i"),
    (r"(?<![\w\\])_(?=\S)((?:[^_]|(?<=\w)_(?=[^\W_]))++)(?<=[^\s\\])_(?!\w)", "i"),
]


def read_label(markup: Markup, font_size: float, builder: Builder) -> Text | Table:
    source = markup.source.strip()
    if not re.search(r"[<;*_$\\\n\t]|  |:fa-", source):
        return text_of(source)
    from rectvis.text.markup.web import parse_web

    def in_points(found: re.Match[str]) -> str:
        size = pixels(found[2])
        return f"{found[1]}{size * font_size / MERMAID_FONT_SIZE:.1f}pt" if size else found[0]

    if re.search(r"(?i)<img\b", source):
        builder.ignore("images")
    source = _without_icons(source, builder)
    source = re.sub(_NOT_A_TAG, "&lt;", _with_html_entities(source))
    if source.count("$$") > 1:
        builder.ignore("the typesetting of formulas")
    elif markup.is_markdown:
        for pattern, tag in _EMPHASES:
            source = re.sub(pattern, rf"<{tag}>\1</{tag}>", source)
        source = re.sub(r"\\([*_])", r"\1", source)
    source = re.sub(r"(?i)</?br\s*/?>(?:[ \t]*\n)?|\\n|\n(?![^<>]*>)", "<br>", source)
    return parse_web(re.sub(_FONT_SIZE, in_points, source), lambda name: colour(name, builder))


def link_in(markup: Markup) -> str | None:
    """Where the label's first anchor leads."""
    if "href" not in markup.source:
        return None
    from rectvis.text.markup.tags import tags

    anchors = (tag for tag in tags(markup.source) if tag.name == "a")
    return next((anchor.attributes.get("href") for anchor in anchors), None)


def without_entities(text: str) -> str:
    return escapes.without_entities(_with_html_entities(text))


def _with_html_entities(text: str) -> str:
    """Mermaid writes `#quot;` and `#35;` for `&quot;` and `&#35;`, except within a tag."""

    def entity(found: re.Match[str]) -> str:
        if not found[1]:
            return found[0]
        html = f"&#{found[1]};" if found[1].isdigit() else f"&{found[1]};"
        return found[0] if escapes.without_entities(html) == html else html

    return re.sub(r"<\w+\s[^<>]*+>|(?<!&)#(\w+);", entity, text) if "#" in text else text


def _without_icons(source: str, builder: Builder) -> str:
    """An icon that is all of the label leaves its name."""
    if not re.search(rf"""{_ICON}|<i\s+class=["']fa""", source):
        return source
    builder.ignore("icons")
    return re.sub(_ICON, "", source).strip() or source.partition("fa-")[2]

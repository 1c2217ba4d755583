"""Mermaid's labels: text with HTML tags and entities, and perhaps Markdown's emphasis."""

from __future__ import annotations

import re
from typing import Any, NamedTuple

from rectvis.formats.builder import Builder
from rectvis.formats.mermaid.css import colour, styled
from rectvis.formats.mermaid.diagram import Markup
from rectvis.model.label import Line, Run, Text
from rectvis.model.style import PLAIN
from rectvis.text.markup import escapes

_LOOKS: dict[str, dict[str, Any]] = {
    **{tag: {"bold": True} for tag in ("b", "strong", "th", "h1", "h2", "h3", "h4", "h5", "h6")},
    **{tag: {"italic": True} for tag in ("i", "em", "cite", "var")},
    **{tag: {"underline": True} for tag in ("u", "ins")},
    **{tag: {"strike": True} for tag in ("s", "del", "strike")},
    **{tag: {"font": "monospace"} for tag in ("code", "tt", "kbd", "samp", "pre")},
    **{tag: {"script": tag} for tag in ("sub", "sup")},
}
_SIZES = {"small": 0.83, "big": 1.2}
_BLOCKS = {"div", "p", "li", "ul", "ol", "tr", "table", "center", "pre", "hr", "h1", "h2", "h3"}
_NAMES = {*_LOOKS, *_SIZES, *_BLOCKS, "a", "br", "font", "img", "mark", "span", "td", "tbody"}
#: Only the tags of HTML count, so that `List<String>` stays as it is.
_TAG = re.compile(rf"<(/?)({'|'.join(sorted(_NAMES))})((?:\s[^<>]*+)?)/?>", re.IGNORECASE)
_ATTRIBUTE = re.compile(r"""\b(\w++)\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s"']+))""")
_ICON = re.compile(r"\bfa[bklrs]?:fa-[\w-]+")
_EMPHASES = [
    (r"(?<!\\)\*\*(?=\S)((?:[^*]|\*(?!\*))+?\*?)(?<=\S)\*\*", "b"),
    (r"(?<![\w\\])__(?=\S)((?:[^_]|_(?!_))+?_?)(?<=\S)__(?!\w)", "b"),
    (r"(?<![\\*])\*(?=\S)([^*]++)(?<=[^\s\\])\*", "i"),
    (r"(?<![\w\\])_(?=\S)((?:[^_]|(?<=\w)_(?=[^\W_]))++)(?<=[^\s\\])_(?!\w)", "i"),
]


class Reading(NamedTuple):
    text: Text
    link: str | None  #: of its first anchor


def read_label(markup: Markup, font_size: float, builder: Builder) -> Reading:
    source = _as_html(markup, builder)
    lines: list[list[Run]] = [[]]
    open_tags = [("", Run(""))]
    link, place = None, 0
    for tag in [*_TAG.finditer(source), None]:
        words = re.sub(r"[ \t]+", " ", source[place : tag and tag.start()])
        if words := words if lines[-1] and lines[-1][-1].text[-1] != " " else words.lstrip(" "):
            lines[-1].append(open_tags[-1][1]._replace(text=without_entities(words) or " "))
        if tag is None:
            break
        place, name = tag.end(), tag[2].lower()
        attributes = {key.lower(): "".join(rest) for key, *rest in _ATTRIBUTE.findall(tag[3])}
        if name == "br" or (name in _BLOCKS and lines[-1]):
            lines.append([])
        if name == "img" or attributes.get("class", "").startswith("fa"):
            builder.ignore("images" if name == "img" else "icons")
        if tag[1] and name in ("td", "th") and lines[-1]:
            lines[-1].append(Run(" "))
        if tag[1] and len(open_tags) > 1 and name in (open_tags[-1][0], open_tags[-2][0]):
            del open_tags[-1 if open_tags[-1][0] == name else -2 :]
        elif not tag[1] and name not in ("br", "hr", "img"):
            open_tags.append(
                (name, _within(open_tags[-1][1], name, attributes, font_size, builder))
            )
            link = link or (without_entities(attributes.get("href", "")) if name == "a" else None)
            lines[-1] += [Run("• ")] if name == "li" else []
    while len(lines) > 1 and not lines[-1]:
        lines.pop()
    return Reading(Text(tuple(Line(trimmed(runs)) for runs in lines)), link or None)


def without_entities(text: str) -> str:
    """Mermaid writes `#quot;` and `#35;` for HTML's `&quot;` and `&#35;`, and takes those too."""
    if ";" not in text:
        return text

    def character(found: re.Match[str]) -> str:
        name = found[2]
        entity = found[0] if found[1] else f"&#{name};" if name.isdigit() else f"&{name};"
        meant = escapes.without_entities(entity)
        return found[0] if meant == entity else meant

    return re.sub(r"(?:(&#?)|#)(\w+);", character, text)


def trimmed(runs: list[Run]) -> tuple[Run, ...]:
    """Without the spaces at their end."""
    while runs and not runs[-1].text.strip(" "):
        runs = runs[:-1]
    return (*runs[:-1], runs[-1]._replace(text=runs[-1].text.rstrip(" "))) if runs else ()


def _as_html(markup: Markup, builder: Builder) -> str:
    source = markup.source.strip()
    if _ICON.search(source):
        builder.ignore("icons")
        # An icon that is all of the label leaves its name.
        source = _ICON.sub("", source).strip() or source.partition("fa-")[2]
    if source.count("$$") > 1:
        builder.ignore("the typesetting of formulas")
    elif markup.is_markdown:
        for pattern, tag in _EMPHASES if "*" in source or "_" in source else ():
            source = re.sub(pattern, rf"<{tag}>\1</{tag}>", source)
        source = re.sub(r"\\([*_])", r"\1", source)
    source = re.sub(r"(?i)(<br\s*/?>)[ \t]*\n", r"\1", source)
    return source.replace("\n", "<br>").replace("\\n", "<br>")


def _within(
    outer: Run, tag: str, attributes: dict[str, str], font_size: float, builder: Builder
) -> Run:
    """How text looks inside a tag."""
    run = outer._replace(**_LOOKS.get(tag, {}))
    if tag in _SIZES:
        run = run._replace(size=max((outer.size or font_size) * _SIZES[tag], 1.0))
    if "color" in attributes:
        run = run._replace(colour=colour(attributes["color"], builder))
    if css := attributes.get("style"):
        style = styled(PLAIN, [css], font_size, builder)
        run = run._replace(
            bold=run.bold or style.bold,
            italic=run.italic or style.italic,
            colour=style.text_colour or run.colour,
            size=style.font_size or run.size,
            font=style.font or run.font,
        )
    return run

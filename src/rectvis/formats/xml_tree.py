"""XML text to a tree without namespaces. No entity is expanded and nothing is fetched."""

from __future__ import annotations

from typing import Any
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers.expat import ErrorString

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import DefusedXMLParser, ParseError

from rectvis.formats.limits import require_depth
from rectvis.model.errors import InputError

_CUT_SHORT = ("no element found", "unclosed token", "unclosed CDATA section")


def parse_xml(text: str, root_tag: str) -> Element:
    parser: Any = DefusedXMLParser(target=_Tree())
    # Defaults from a DTD would be copied into every element.
    parser.parser.specified_attributes = True
    body = text.lstrip()
    try:
        parser.feed(body)
        root = parser.close()
    except DefusedXmlException:
        raise InputError(
            "this XML declares entities, which are never expanded; write their text in place"
        ) from None
    except ParseError as error:
        line = error.position[0] + text.count("\n", 0, len(text) - len(body))
        reason = ErrorString(error.code)
        if reason in _CUT_SHORT:
            raise InputError(f"the XML stops unfinished on line {line}; is it cut short?") from None
        raise InputError(f"line {line} is not valid XML: {reason}") from None
    if root.tag != root_tag:
        raise InputError(f"the outermost element is <{root.tag}>, where <{root_tag}> should be")
    return root


def required(element: Element, attribute: str) -> str:
    value = element.get(attribute)
    if value is None:
        others = "".join(f' {key}="{value[:40]}"' for key, value in list(element.items())[:3])
        raise InputError(f"<{element.tag}{others}> has no {attribute}")
    return value


class _Tree:
    def __init__(self) -> None:
        self._builder = TreeBuilder()
        self._depth = 0
        self.data, self.close = self._builder.data, self._builder.close

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        self._depth += 1
        require_depth(self._depth)
        self._builder.start(tag.rpartition("}")[2], attributes)

    def end(self, tag: str) -> None:
        self._depth -= 1
        self._builder.end(tag.rpartition("}")[2])

"""A place in a diagram's text. What is a word in Mermaid depends on what came before it."""

from __future__ import annotations

import re
from typing import Any, NoReturn

from rectvis.formats.text import excerpt, line_at
from rectvis.model.errors import InputError

#: What may follow a statement. It is a lookahead, for use in other patterns.
STATEMENT_END = r"(?=[ \t]*(?:[;\n]|%%|\Z))"


class Scanner:
    def __init__(self, text: str, place: int = 0) -> None:
        self.text = text
        self.place = place

    def take(self, pattern: str) -> re.Match[str] | None:
        """Go past the pattern, if it comes next."""
        if match := re.compile(pattern).match(self.text, self.place):
            self.place = match.end()
        return match

    def expect(self, pattern: str, what: str) -> re.Match[str]:
        return self.take(pattern) or self.missing(what)

    def has_statement(self) -> bool:
        """Go past blanks, semicolons and comments, and say whether anything is left."""
        self.take(r"(?:[\s;]|%%.*)*+")
        return self.place < len(self.text)

    def missing(self, what: str) -> NoReturn:
        rest = self.text[self.place : self.place + 100].partition("\n")[0].strip()
        self.fail(f"expected {what}, but found {excerpt(rest) if rest else 'the end of the line'}")

    def fail(self, fault: str, place: int | None = None, lines_on: int = 0) -> NoReturn:
        line = line_at(self.text, self.place if place is None else place) + lines_on
        raise InputError(f"line {line}: {fault}")

    def mapping(self, source: str, place: int) -> dict[str, Any]:
        """YAML that begins at this place. All its values are texts, lists or mappings."""
        import yaml

        try:
            value = yaml.load(source, yaml.BaseLoader) or {}
        except yaml.MarkedYAMLError as error:
            lines = error.problem_mark.line if error.problem_mark else 0
            self.fail(f"this is not valid YAML ({error.problem})", place, lines)
        except (yaml.YAMLError, RecursionError, ValueError, OverflowError):
            self.fail("this is not valid YAML", place)
        if not isinstance(value, dict):
            self.fail("expected settings, as `name: value`", place)
        return value

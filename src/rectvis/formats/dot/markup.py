"""Labels written as markup again: for Graphviz, and in its HTML-like form also for yEd."""

from __future__ import annotations

import itertools
import re
from collections.abc import Iterator, Mapping

from rectvis.formats.dot.syntax import Html
from rectvis.model.label import Cell, Field, Frame, Label, Line, Record, Run, Table, Text
from rectvis.model.paint import Paint
from rectvis.model.style import Style
from rectvis.text.escaping import attributes, escape, safe_link
from rectvis.text.lines import printable

FONT_NAMES = {"sans": "Helvetica", "serif": "Times", "monospace": "Courier"}
RANKDIRS = {"down": "TB", "up": "BT", "left": "RL", "right": "LR"}
#: The nearest shapes that it has.
NOT_IN_GRAPHVIZ = {"stadium": "box", "subroutine": "box", "document": "note"}

_PART = re.compile(r"(?:\\.|.){1,2000}")
_LINE_ENDS = {"left": r"\l", "centre": r"\n", "right": r"\r"}


def dot_text(text: str) -> str:
    """For between quotes, where Graphviz expands backslashes and character entities."""
    text = printable(text).replace("\\", "\\\\").replace('"', '\\"').replace("\n", "\\n")
    return re.sub(r"&(?=#?\w+;)", "&amp;", text)


def dot_label(label: Label, sideways: bool) -> str:
    """`sideways` if the ranks run from side to side, so that Graphviz will turn a record."""
    is_html = not all(run == Run(run.text) for line in _lines(label) for run in line.runs)
    if isinstance(label, Record):
        fields = _record(label, sideways, is_html)
        return Html(fields) if is_html else fields
    return Html(html(label)) if is_html or isinstance(label, Table) else _escaped(label)


def html(label: Text | Table) -> str:
    if isinstance(label, Text):
        ends = [f'<br align="{line.align.replace("re", "er")}"/>' for line in label.lines]
        if label.lines and label.lines[-1].runs and label.lines[-1].align == "centre":
            ends[-1] = ""
        lines = ("".join(map(_run, line.runs)) for line in label.lines)
        return "".join(line + end for line, end in zip(lines, ends, strict=True))
    rows = []
    for _, group in itertools.groupby(label.cells, lambda cell: cell.row):
        cells = list(group)
        row = "".join(
            _cell(one) + "<vr/>" * (one.rule_right and one is not cells[-1]) for one in cells
        )
        rows.append(f"<tr>{row}</tr>" + "<hr/>" * any(cell.rule_below for cell in cells))
    settings = _frame(label.frame) | {"cellspacing": _whole(label.spacing, 127)}
    return f"<table{attributes(settings)}>{''.join(rows).removesuffix('<hr/>')}</table>"


def font_name(style: Style) -> str:
    slant = ("Italic" if style.font == "serif" else "Oblique") * style.italic
    return f"{FONT_NAMES[style.font or 'sans']}-{'Bold' * style.bold}{slant}".removesuffix("-")


def colour_list(paint: Paint) -> str:
    shares = [f";{share:.4f}" for share in paint.shares[:-1]]
    return ":".join(
        c + share for c, share in itertools.zip_longest(paint.colours, shares, fillvalue="")
    )


def _lines(label: Label | Field) -> Iterator[Line]:
    """Those outside tables."""
    if isinstance(label, Record):
        for part in label.parts:
            yield from _lines(part)
    elif not isinstance(label, Table):
        yield from (label.text if isinstance(label, Field) else label).lines


def _escaped(text: Text) -> str:
    lines = [dot_text("".join(run.text for run in line.runs)) for line in text.lines]
    ends = [_LINE_ENDS[line.align] for line in text.lines]
    if lines and lines[-1] and ends[-1] == _LINE_ENDS["centre"]:
        ends[-1] = ""
    return "".join(line + end for line, end in zip(lines, ends, strict=True))


def _record(record: Record, stacked: bool, is_html: bool) -> str:
    """Graphviz stacks the parts at this depth or not, and turns them at each pair of braces."""
    if record.stacked != stacked:
        return f"{{{_record(record, not stacked, is_html)}}}"
    parts = []
    for part in record.parts:
        if isinstance(part, Record):
            parts.append(f"{{{_record(part, not stacked, is_html)}}}")
        elif is_html:
            parts.append(re.sub("[{|}]", lambda sign: f"&#{ord(sign[0])};", html(part.text)))
        else:
            port = f"<{_in_field(dot_text(part.port))}>" if part.port else ""
            parts.append(port + _in_field(_escaped(part.text)))
    return "|".join(parts)


def _in_field(text: str) -> str:
    return re.sub(r"[{|}<> ]", r"\\\g<0>", text)


def _run(run: Run) -> str:
    text = escape(printable(run.text).replace("\n", " "))
    wanted = run.bold, run.italic, run.underline, run.overline, run.strike, run.script
    for tag in itertools.compress(["b", "i", "u", "o", "s", run.script], wanted):
        text = f"<{tag}>{text}</{tag}>"
    font = {
        "color": run.colour,
        "point-size": run.size and f"{run.size:g}",
        "face": run.font and FONT_NAMES[run.font],
    }
    given = {key: value for key, value in font.items() if value}
    return f"<font{attributes(given)}>{text}</font>" if given and text else text


def _cell(cell: Cell) -> str:
    settings = _frame(cell.frame) | {"cellpadding": _whole(cell.padding, 255)}
    if cell.spread:
        settings["align"] = "text"
    for key, span in ("rowspan", cell.row_span), ("colspan", cell.column_span):
        if span > 1:
            settings[key] = str(span)
    return f"<td{attributes(settings)}>{html(cell.content)}</td>"


def _frame(frame: Frame) -> dict[str, str]:
    radial = frame.paint and frame.paint.kind == "radial"
    words = (
        frame.dash,
        frame.rounded and "rounded",
        frame.invisible and "invis",
        radial and "radial",
    )
    settings = {
        "border": _whole(frame.border, 255),
        "sides": len(frame.sides) < 4 and frame.sides,
        "color": frame.stroke,
        "bgcolor": colour_list(frame.paint) if frame.paint else frame.fill,
        "gradientangle": frame.paint and _whole(frame.paint.angle, 360),
        "style": ",".join(word for word in words if word),
        "width": frame.width and _whole(frame.width, 65_535),
        "height": frame.height and _whole(frame.height, 65_535),
        "fixedsize": frame.fixed_size and frame.width and frame.height and "true",
        "align": frame.align != "centre" and frame.align,
        "valign": frame.vertical_align != "middle" and frame.vertical_align,
        "port": frame.port,
        "href": frame.link and safe_link(frame.link),
        "target": frame.link_target,
        "tooltip": frame.tooltip,
    }
    return {key: printable(str(value)) for key, value in settings.items() if value}


def _whole(length: float, most: int) -> str:
    return str(min(round(length), most))


def listed(settings: Mapping[str, str]) -> str:
    values = (f"<{v}>" if isinstance(v, Html) else f'"{_in_parts(v)}"' for v in settings.values())
    return "[" + ", ".join(map("{}={}".format, settings, values)) + "]"


def _in_parts(value: str) -> str:
    """Graphviz reads at most 16 kB in one string, but joins strings that have a plus between."""
    return '" + "'.join(_PART.findall(value)) if len(value) > 2000 else value

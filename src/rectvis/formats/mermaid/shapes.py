"""Mermaid's node shapes, each as the nearest figure that can be painted."""

from __future__ import annotations

from rectvis.model.style import PLAIN, Polygon, Style

_INK = "#333333"
_DOT = 12.0  # Points across.

START = Style(shape="point", width=_DOT, height=_DOT, fill=_INK)
STOP = START._replace(peripheries=2)
BAR = Style(shape="box", width=64.0, height=6.0, fill=_INK, fixed_size=True)
CHOICE = Style(shape="diamond", width=28.0, height=28.0)
NOTE = Style(shape="note", fill="#fff5ad")
ROUNDED = Style(rounded=True)

_SMALL_CIRCLE = Style(shape="circle", width=2 * _DOT, height=2 * _DOT)

#: Those in which Mermaid shows no label. Here and below, a key lists the names of the shapes.
_SYMBOLS = {
    "sm-circ small-circle start f-circ filled-circle junction": START,
    "fr-circ framed-circle stop": STOP,
    "fork join": BAR,
    "choice": CHOICE,
    "cross-circ crossed-circle summary": _SMALL_CIRCLE._replace(shape="Mcircle"),
    "hourglass collate": CHOICE._replace(shape="invtriangle"),
    "bolt com-link lightning-bolt": CHOICE._replace(shape="star"),
    "anchor": Style(shape="point", invisible=True),
}
_FIGURES = {
    "rect rectangle proc process square": PLAIN,
    "rounded event state": ROUNDED,
    "stadium pill terminal": Style(shape="stadium"),
    "ellipse cloud": Style(shape="ellipse"),
    "circle circ": Style(shape="circle"),
    "dbl-circ double-circle doublecircle": Style(shape="doublecircle"),
    "fr-rect framed-rectangle subproc subprocess subroutine": Style(shape="subroutine"),
    "cyl cylinder database db": Style(shape="cylinder"),
    "h-cyl horizontal-cylinder das lin-cyl lined-cylinder disk": Style(shape="cylinder"),
    "bow-rect bow-tie-rectangle stored-data datastore data-store bucket": Style(shape="cylinder"),
    "diam diamond decision question": Style(shape="diamond"),
    "hex hexagon prepare": Style(shape="hexagon"),
    "lean-r lean-right in-out": Style(shape="parallelogram"),
    "lean-l lean-left out-in": Style(shape="polygon", polygon=Polygon(skew=-0.6)),
    "trap-b trapezoid trapezoid-bottom priority": Style(shape="trapezium"),
    "trap-t inv-trapezoid trapezoid-top manual": Style(shape="invtrapezium"),
    "tri triangle extract": Style(shape="triangle"),
    "flip-tri flipped-triangle manual-file": Style(shape="invtriangle"),
    "odd": Style(shape="cds"),
    "text": Style(shape="plaintext"),
    "brace brace-l brace-r braces comment": Style(shape="note", dash="dotted"),
    "note": NOTE,
    "doc document lin-doc lined-document tag-doc tagged-document": Style(shape="document"),
    "docs documents st-doc stacked-document": Style(shape="document", peripheries=2),
    "notch-rect notched-rectangle card tag-rect tagged-rectangle": Style(shape="note"),
    "tag-proc tagged-process": Style(shape="note"),
    "flag paper-tape": Style(shape="document"),
    "st-rect stacked-rectangle procs processes": Style(shape="box3d"),
    "lin-rect lined-rectangle lin-proc lined-process shaded-process": Style(shape="subroutine"),
    "div-rect divided-rectangle div-proc divided-process": Style(shape="tab"),
    "win-pane window-pane internal-storage browser console": Style(shape="tab"),
    "folder directory": Style(shape="folder"),
    "notch-pent notched-pentagon loop-limit": Style(shape="octagon"),
    "sl-rect sloped-rectangle manual-input": Style(shape="house"),
    "delay half-rounded-rectangle curv-trap curved-trapezoid display person": ROUNDED,
    "bang": Style(shape="star"),
}

SHAPES = {name: style for names, style in (_SYMBOLS | _FIGURES).items() for name in names.split()}
UNLABELLED = frozenset(" ".join(_SYMBOLS).split())

#: By opening bracket, and then by closing bracket: the name of the shape.
BRACKETS = {
    "[": {"]": "rect"},
    "(": {")": "rounded"},
    "([": {"])": "stadium"},
    "[[": {"]]": "subroutine"},
    "[(": {")]": "cylinder"},
    "((": {"))": "circle"},
    "(((": {")))": "double-circle"},
    "(-": {"-)": "ellipse"},
    ">": {"]": "odd"},
    "{": {"}": "diamond"},
    "{{": {"}}": "hexagon"},
    "[/": {"/]": "lean-right", "\\]": "trapezoid"},
    "[\\": {"\\]": "lean-left", "/]": "inv-trapezoid"},
}

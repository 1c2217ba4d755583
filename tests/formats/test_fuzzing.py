"""Damaged files give a sound graph or a RectvisError. RECTVIS_FUZZ sets the rounds per file."""

import contextlib
import json
import os
import pickle
import random
import re

import numpy as np
import pytest
from format_samples import (
    B_CONFIGURATION,
    PLANAR_K4,
    RICH_DOT,
    TEXTS,
    YED,
    YED_LIVE,
    read,
    read_all,
    summary,
)
from mermaid_samples import DIAGRAMS
from samples import random_embedded

from rectvis.embed.sketch import embed_sketch
from rectvis.formats import graph_bytes
from rectvis.formats.embedding.looks import read_style, written
from rectvis.formats.embedding.read import read_large
from rectvis.model.embedding import edge_ends
from rectvis.model.errors import InputError, RectvisError
from rectvis.support.kernel import kernels

ROUNDS = int(os.environ.get("RECTVIS_FUZZ", 300))
SEEDS = {name: text.encode() for name, text in (TEXTS | DIAGRAMS).items()} | {
    "a.md": b"> ```mermaid\n> graph\n> a-->b\n> ```\n\n~~~dot\ngraph { c }\n~~~\n",
    "a.adjlist": b"#-\n# GMT Mon\n# \na b c\nb c\nc\n",
    "a.multiline_adjlist": b"a 2\nb {'weight': 2}\nc {}\nb 0\nc 0\n",
    "arrows.txt": b"New York -> Lima 2\nLima <-> Oslo\nOslo <- New York\n",
    "yed.graphml": YED.encode(),
    "live.graphml": YED_LIVE.encode(),
    "rich.dot": RICH_DOT.encode(),
    "rich.json": graph_bytes(embed_sketch(read(RICH_DOT)), "embedding"),
    "groups.gml": b"""graph [ node [ id 1 label "<html><table><tr><td colspan=2><b>a<br>" ]
        node [ id 2 gid 1 graphics [ type "ellipse" ] ] edge [ source 1 target 2 ] ]""",
    "b.json": json.dumps(B_CONFIGURATION).encode(),
    "nested.json": graph_bytes(random_embedded(11, 7, 9, keep=0.7), "embedding"),
    "a.g6": b">>graph6<<DQc\n:Fa@x^\n&DI?AO?\n:~?@?_GEA\n",
    "a.pc": b">>planar_code<<" + PLANAR_K4 + bytes([2, 2, 2, 1, 1, 0, 1, 1, 0, 0, 0, 1, 0, 0]),
}
SPLINTERS = [
    *(bytes([byte]) for byte in b"\0\1\2\xff\n\r\t \"'\\,;:|#&<>[]{}=-+.~019eMCAZ"),
    *b'null true -1 1e999 NaN 1e-320 [] {} "" [[]] \\ud800 &#0; &#xD800; \xc2\xb2 ->'.split(),
    b'"back"',
    *b"( ) @{ %% ::: --> -- ` ** <b> </b> #35; end [*]".split(),
    b"9" * 5000,
]
TOKEN = re.compile(rb'"[^"]*"|[\w.]+|\[[^][]*\]|.', re.DOTALL)


def damaged(data, rng):
    for _ in range(rng.choice([1, 1, 2, 4])):
        parts = TOKEN.findall(data) if rng.random() < 0.6 else [bytes([byte]) for byte in data]
        here, there = rng.randrange(len(parts)), rng.randrange(len(parts))
        splinter = rng.choice([*rng.choices(SPLINTERS, k=2), parts[there]])
        action = rng.randrange(5)
        if action == 0:
            parts[here], parts[there] = parts[there], parts[here]
        else:
            parts[here] = [b"", splinter, splinter + parts[here], b'"%b"' % splinter][action - 1]
        data = b"".join(parts) or b" "
    return data


def require_sound(graph):
    """What later stages, and their kernels, take for granted."""
    n, m = len(graph.vertices), len(graph.ends)
    assert (graph.ends.shape, graph.ends.dtype) == ((m, 2), np.int32)
    assert ((graph.ends >= 0) & (graph.ends < n)).all()
    for style in *graph.vertex_styles.values(), *graph.edge_styles.values():
        for colour in style.stroke, style.fill, style.text_colour:
            assert colour is None or re.fullmatch("#([0-9a-f]{2}){3,4}", colour)
        for length in style.width, style.height, style.font_size, style.line_width:
            assert length is None or 0 < length < np.inf
        (style.label or "").encode()
        assert read_style(written(style), "it") == style  # That checks every value.
    for edge, ends in graph.structure.ends.items():
        assert edge < m and all(end.cluster < len(graph.structure.clusters) for end in ends)
    if sketch := graph.sketch:
        assert sketch.centres.shape == sketch.sizes.shape == (n, 2)
        assert (len(sketch.route_start), sketch.route_start[-1]) == (m + 1, len(sketch.is_control))
        assert all(np.isfinite(array).all() for array in sketch)
        for run in np.split(sketch.is_control, sketch.route_start[1:-1]):
            assert re.fullmatch(b"(\0(\1\1(?=\0))?)*", run.tobytes())
    if embedding := graph.embedding:
        assert sorted(embedding.next_around) == list(range(len(embedding.origin)))
        assert (embedding.origin[embedding.next_around] == embedding.origin).all()
        assert (edge_ends(embedding) == graph.ends).all()
    pickle.dumps(graph)


def graphs_or_none(data, format):
    # Uncompiled, a kernel raises an IndexError where compiled it would read out of bounds.
    with kernels("python"), contextlib.suppress(RectvisError):
        return read_all(data, format)
    return []


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", SEEDS)
def test_damaged_files_give_a_sound_graph_or_a_message(name):
    rng = random.Random(name)
    for _ in range(ROUNDS):
        data, format = damaged(SEEDS[name], rng), rng.choice([None, name.partition(".")[2]])
        try:
            for graph in graphs_or_none(data, format):
                require_sound(graph)
        except Exception as error:
            error.add_note(f"as {format}: {data!r}")
            raise


def test_the_scanner_never_takes_a_damaged_file_for_another_graph():
    def outcome(reader, data):
        try:
            graph = reader(data)
        except InputError as error:
            return str(error).removeprefix("standard input: ")
        return graph and summary(graph)

    rng = random.Random(0)
    whole = json.dumps(B_CONFIGURATION | {"edges": [["d", "b"], ["a", "b"], ["c", "a"]]})
    whole = whole.replace('"d"', '"dééééé"').encode()
    with kernels("python"):  # So that a step out of bounds is an error.
        for _ in range(5 * ROUNDS):
            data = damaged(whole, rng)
            if quick := outcome(read_large, data):
                assert quick == outcome(lambda data: read(data, "embedding"), data), data

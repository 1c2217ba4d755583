"""Which links a picture keeps."""

from __future__ import annotations

import logging
from collections.abc import Iterator

from rectvis.model.graph import Graph
from rectvis.model.label import Frame, Label, Table
from rectvis.model.style import Style
from rectvis.model.wording import counted
from rectvis.render.scene import Look
from rectvis.text.escaping import SAFE_SCHEMES, safe_link
from rectvis.text.lines import printable


def linked(look: Look, source: Style | Frame) -> Look:
    """With the link and tooltip of `source`, where it has them."""
    if source.link and (link := safe_link(source.link)):
        target = source.link_target and printable(source.link_target)
        look = look._replace(link=link, link_target=target)
    return look._replace(tooltip=printable(source.tooltip)) if source.tooltip else look


def warn_of_unsafe_links(graph: Graph) -> None:
    styles = [*graph.vertex_styles.values(), *graph.edge_styles.values(), graph.style]
    styles += [cluster.style for cluster in graph.structure.clusters]
    links = []
    for style in styles:  # The list grows by the styles of side labels.
        styles += filter(None, [style.outside_label, style.source_label, style.target_label])
        links += [style.link, *_links_in(style.rich_label)]
    if unsafe := [link for link in links if link and link.strip() and not safe_link(link)]:
        logging.getLogger("rectvis").warning(
            f"Left out {counted(len(unsafe), 'link')}, such as {unsafe[0][:60]!r}: a link must be "
            f"relative or begin with one of {', '.join(SAFE_SCHEMES)}."
        )


def _links_in(label: Label | None) -> Iterator[str | None]:
    if isinstance(label, Table):
        yield label.frame.link
        for cell in label.cells:
            yield cell.frame.link
            yield from _links_in(cell.content)

"""The corner count by NetworkX's flows, as a reference for the engines and the relaxations."""

import networkx as nx
import numpy as np

from rectvis.model.regions import restrict


def walks(embedding):
    seen, found = set(), []
    for dart in range(len(embedding.origin)):
        walk = []
        while dart not in seen:
            seen.add(dart)
            walk.append(dart)
            dart = int(embedding.next_around[dart ^ 1])
        if walk:
            found.append(walk)
    return found


def need(embedding, walk):
    turns = sum(2 if embedding.origin[dart] < embedding.vertex_count else 1 for dart in walk)
    return turns + (4 if set(walk) & set(embedding.outer.tolist()) else -4)


def least_cost(embedding, bends=False, reflex=0):
    """The least number of bends, or of reflex corners with a cap on each vertex; None if none."""
    network = nx.MultiDiGraph()
    face = {dart: ("face", walk[0]) for walk in walks(embedding) for dart in walk}
    for walk in walks(embedding):
        network.add_node(face[walk[0]], demand=need(embedding, walk))
    for dart, node in enumerate(embedding.origin.tolist()):
        if bends and face[dart] != face[dart ^ 1]:
            network.add_edge(face[dart], face[dart ^ 1], weight=1)
        if node < embedding.vertex_count:
            if node not in network:
                network.add_node(node, demand=-4)
                network.add_edge(("gate", node), node, weight=1, capacity=reflex)
            network.add_edge(node, face[dart])
            network.add_edge(face[dart], ("gate", node))
    try:
        return nx.network_simplex(network)[0] if network else 0
    except nx.NetworkXUnfeasible:
        return None


def has_rvr(embedding):
    return least_cost(embedding) is not None


def only(embedding, edges):
    kept = np.isin(np.arange(embedding.edge_count), list(edges))
    return restrict(embedding, kept, all_vertices=True).embedding


def assert_closes(embedding, shape):
    """Every vertex and every face of the shape turns once round."""
    around = np.bincount(embedding.origin, shape.corners, embedding.node_count)
    for node in set(embedding.origin.tolist()):
        assert around[node] == (4 if node < embedding.vertex_count else 0)
    for walk in walks(embedding):
        left_turns = sum(shape.bends[dart >> 1] * (-1 if dart & 1 else 1) for dart in walk)
        assert shape.corners[walk].sum() == need(embedding, walk) + left_turns


def fails(embedding, count):
    """Whether the faces of these darts need fewer than no corners, or more than they can get."""
    chosen = [walk for walk in walks(embedding) if set(walk) & set(count.tolist())]
    nodes = {int(embedding.origin[dart]) for walk in chosen for dart in walk}
    total = sum(need(embedding, walk) for walk in chosen)
    return not 0 <= total <= 4 * sum(node < embedding.vertex_count for node in nodes)

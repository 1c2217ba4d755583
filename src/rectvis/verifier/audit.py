"""Hold each claim of a result to its evidence, and keep a record of what was and wasn't shown."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from rectvis.model.graph import Graph
from rectvis.model.layout import Layout
from rectvis.model.result import Result
from rectvis.model.stored import StoredResult, claimed_structure, stated_stats
from rectvis.model.witness import Witness
from rectvis.model.wording import counted, edge_name, vertex_name
from rectvis.support.arrays import Ints, Longs, ints, inverse
from rectvis.verifier import drawing, least, structure
from rectvis.verifier import witness as proofs
from rectvis.verifier.counting import has_rvr
from rectvis.verifier.drawing import Drawn
from rectvis.verifier.match import Match, match
from rectvis.verifier.recover import drawn_edges
from rectvis.verifier.report import Unsound, forbid, require
from rectvis.verifier.topology import Topology, difference, part_of, topology_of

MOST_PIECES_TO_DECIDE = 100_000
"""A claim with no certificate is decided afresh up to this size; flows are not near-linear."""

MOST_PIECES_TO_OPTIMISE = 5_000


@dataclass
class Audit:
    """Vertices and edges are in the result's numbering. Any step may raise `Unsound`."""

    result: Result
    given: Graph | None
    match: Match = field(init=False)  #: set first of all, if an input is given
    checked: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def run(self) -> None:
        result = self.result
        if self.given is None:
            self.notes.append("that this is a result for your input, as none was given")
        else:
            self.match = match(result, self.given)
            if result.layout or result.witness:
                subject = "the graph is" if result.layout else "the witness's edges are"
                self.checked.append(f"{subject} the input's")
        require(
            result.crossings_per_edge is None or self.freedom in ("search", "exact"),
            f"`crossings_per_edge` is no option of `{self.freedom}`",
        )
        drawn = None
        if result.layout:
            drawn = self._drawing(result.layout)
        else:
            self._verdict()
        if result.witness:
            require(not result.representable, "`representable` is true, but there is a witness")
            self._witness(result.witness, drawn)
        else:
            require(result.representable is not False, "the answer is no, but there is no witness")

    @cached_property
    def freedom(self) -> str:
        """A file that does not name the option means the default, which depends on the input."""
        plain = self.given is not None and self.given.embedding is None
        return "search" if self._freedom_unstated and plain else self.result.freedom

    @property
    def _freedom_unstated(self) -> bool:
        return isinstance(self.result, StoredResult) and "embedding" in self.result.unstated

    @cached_property
    def fixed(self) -> Topology | None:
        """The input's embedding in its own numbering, if it is known and had to be kept."""
        if self.given is None or self.freedom not in ("keep", "outer"):
            return None
        if self.given.embedding is None:
            raise Unsound("the result is for a kept embedding, but the input has none")
        return topology_of(self.given.embedding)

    def _given_part(self, fixed: Topology, edges: Ints, vertices: Ints) -> Topology:
        return part_of(fixed, self.match.edges[edges], self.match.vertices[vertices])

    def _require_same(
        self,
        both: tuple[Topology, Topology],
        items: tuple[Ints, Ints],
        on_sphere: bool,
        problem: str,
    ) -> None:
        graph, (edges, vertices) = self.result.graph, items
        found = difference(
            *both,
            lambda vertex: vertex_name(graph, vertices[vertex]),
            lambda edge: edge_name(graph, edges[edge]),
            on_sphere=on_sphere,
        )
        require(found is None, f"{problem}: {found}")

    def _drawing(self, layout: Layout) -> Drawn:
        result, graph = self.result, self.result.graph
        drawn = drawing.survey(result, layout)
        topology, whole = drawn.topology, len(drawn.edges) == len(drawn.crossed)
        true = drawing.measure(layout, drawn)
        drawing.require_stats(result, true)
        kind = drawing.require_honest_relaxation(result, layout, true, whole)
        self.checked.append(
            f"the coordinates are {kind}: {counted(len(graph.vertices), 'vertex', 'vertices')}, "
            f"{counted(len(graph.ends), 'edge')}, {counted(true['crossings'], 'crossing')}"
        )
        self._structure(layout)
        items = drawn.edges, np.arange(len(graph.vertices), dtype=np.int32)
        if self.fixed:
            on_sphere = self.freedom == "outer"
            both = topology, self._given_part(self.fixed, *items)
            if claimed_structure(result).clusters:
                # An invisible vertex may only stand for its cluster, and then has no place.
                unseen = len(topology.vertex) + ints(
                    sorted(structure.invisible(graph.vertex_styles))
                )
                one, other = (some._replace(region=some.region.copy()) for some in both)
                for some in (both := (one, other)):
                    some.region[unseen] = some.region[-1]
            self._require_same(both, items, on_sphere, "the embedding is not the input's")
            self.checked.append("the embedding is the input's" + " on the sphere" * on_sphere)
        if self.freedom == "reroute":
            self._crossed_at_most(1, drawn.crossed, layout)
        if result.crossings_per_edge is not None:
            self._crossed_at_most(result.crossings_per_edge, drawn.crossed, layout)
        if result.representable and (result.style == "rac" or not whole):
            self._yes_without_rvr(set(layout.hidden.tolist()))
        if result.relaxed == "drop":
            self._none_goes_back(layout)
        if result.proven_least and whole:
            self._least(topology, true, len(layout.dropped))
        elif result.proven_least:
            self.notes.append("that no less relaxation will do")
        return drawn

    def _structure(self, layout: Layout) -> None:
        graph, claimed = self.result.graph, claimed_structure(self.result)
        if claimed or layout.cells:
            self.checked += structure.require_honoured(graph, layout, claimed)
        if self.given:
            lacks = structure.require_given(graph, layout, claimed, self.given, self.match.vertices)
            self.notes += [f"{what}, which the result leaves out" for what in lacks]
            if claimed and not lacks and self.given.structure:
                self.checked.append("the structure is the input's")

    def _crossed_at_most(self, most: int, crossed: Ints | Longs, layout: Layout) -> None:
        graph, edges = self.result.graph, drawn_edges(layout)
        often = "once" if most == 1 else f"{most:,} times"
        forbid(
            crossed > most,
            lambda e: f"edge {edge_name(graph, edges[e])} is crossed more than {often}",
        )
        self.checked.append(f"no edge is crossed more than {often}")

    def _none_goes_back(self, layout: Layout) -> None:
        fixed, claim = self.fixed, "no dropped edge can be put back"
        most = MOST_PIECES_TO_DECIDE // len(layout.dropped)
        if not fixed or self.freedom != "keep" or fixed.first_piece[-1] > most:
            self.notes.append(f"that {claim}")
            return
        for edge in layout.dropped:
            edges = np.union1d(drawn_edges(layout), [edge])
            require(
                not has_rvr(part_of(fixed, edges, self.match.vertices), any_outer_face=False),
                f"the dropped edge {edge_name(self.result.graph, edge)} can be put back",
            )
        self.checked.append(claim)

    def _least(self, topology: Topology, true: dict[str, int], dropped: int) -> None:
        claim, result = "no less relaxation will do", self.result
        bends, most, total = true["bends"], true["reflex_most"], true["reflex_total"]
        amount = dropped or bends + total
        if amount == 1 and result.witness and result.witness.kind != "exhausted":
            complete = result.representable is False
        elif dropped or not amount or topology.first_piece[-1] > MOST_PIECES_TO_OPTIMISE:
            self.notes.append(f"that {claim}")
            return
        else:
            if bends:
                fewest = least.fewest_bends(topology)
            else:
                require(
                    least.fewest_reflex_corners(topology, most - 1) is None,
                    f"`proven_least` is true, but no vertex needs {counted(most, 'reflex corner')}",
                )
                fewest = least.fewest_reflex_corners(topology, most)
            require(fewest == amount, f"`proven_least` is true, but {fewest} will do, not {amount}")
            complete = self.freedom == "keep"
        self.checked.append(claim + " for the embedding drawn" * (not complete))
        self.notes += [f"that {claim} for other embeddings"] * (not complete)

    def _verdict(self) -> None:
        """That of `check` speaks of invisible edges too, but that of a drawing does not."""
        answer, fixed = self.result.representable, self.fixed
        hidden = structure.invisible(self.given.edge_styles) if self.given else set()
        stated = stated_stats(self.result)
        if fixed and "crossings" in stated:
            seen = _without(fixed, hidden)
            judged = seen if stated["crossings"] == seen.crossing_count else fixed
            drawing.require_stats(self.result, {"crossings": judged.crossing_count})
        if answer:
            self._yes_without_rvr(hidden)
        elif answer is None:
            self.notes.append("whether there is an RVR, which the verdict leaves undecided")

    def _yes_without_rvr(self, hidden: set[int]) -> None:
        fixed = self.fixed and _without(self.fixed, hidden)
        if fixed and fixed.first_piece[-1] <= MOST_PIECES_TO_DECIDE:
            require(
                has_rvr(fixed, any_outer_face=self.freedom == "outer"),
                "`representable` is true, but the input has no RVR",
            )
            subject = "the input" + " less its invisible edges" * bool(hidden)
            self.checked.append(f"{subject} has an RVR, by a maximum flow of the verifier's own")
        else:
            if self.given:
                ends = np.delete(self.given.ends, list(hidden), axis=0)
                yes = "`representable` is true, but the input"
                require((ends[:, 0] != ends[:, 1]).all(), f"{yes} has a loop")
                require(fixed or not proofs.too_dense(ends), f"{yes} has too many edges")
            self.notes.append("that there is an RVR: only a drawing with boxes certifies a yes")

    def _witness(self, witness: Witness, drawn: Drawn | None) -> None:
        graph = self.result.graph
        proofs.require_edges(graph, witness)
        if witness.kind == "density":
            self.checked.append(f"the witness has no RVR: {proofs.require_dense(graph, witness)}")
        elif witness.kind == "exhausted":
            self._exhausted(witness)
        else:
            self._embedded_witness(witness, drawn)

    def _exhausted(self, witness: Witness) -> None:
        require(
            self.freedom == "exact" or (self._freedom_unstated and not self.fixed),
            f"an exhausted search is no witness for `{self.freedom}`",
        )
        graph, bound = self.result.graph, self.result.crossings_per_edge
        if shown := proofs.require_exhausted(graph, witness, bound):
            self.checked.append(shown)
        else:
            self.notes.append("the no, which has no certificate unless --proof asks for one")

    def _embedded_witness(self, witness: Witness, drawn: Drawn | None) -> None:
        graph, is_no = self.result.graph, self.result.representable is False
        require(
            not is_no or self.freedom in ("keep", "outer"),
            f"a witness about one embedding cannot prove a no for `{self.freedom}`",
        )
        any_outer_face = witness.any_outer_face or (is_no and self.freedom == "outer")
        if witness.part:
            topology, vertices = proofs.certified_plane(graph, witness)
            proofs.require_failing_counts(topology, witness, any_outer_face)
            self._locate(witness, topology, vertices, drawn, any_outer_face)
        else:
            vertices = np.unique(graph.ends[witness.edges])
            topology = self._look_up(witness.edges, vertices, drawn)
            proofs.require_no_rvr(topology, any_outer_face)
        if witness.kind in proofs.CONFIGURATIONS:
            proofs.require_configuration(topology, vertices, witness)
        self.checked.append(
            f"the witness ({witness.kind}, {counted(len(witness.edges), 'edge')}) has no RVR "
            + ("whichever face is outside" if any_outer_face else "as it is embedded")
        )

    def _locate(
        self,
        witness: Witness,
        topology: Topology,
        vertices: Ints,
        drawn: Drawn | None,
        on_sphere: bool,
    ) -> None:
        """The embedding in a certificate must be that of the input, and of the drawing."""
        edges = witness.edges
        if self.fixed:
            both = topology, self._given_part(self.fixed, edges, vertices)
            problem = "the witness is not embedded as in the input"
            self._require_same(both, (edges, vertices), on_sphere, problem)
            self.checked.append("the witness is embedded as in the input")
        if drawn:
            place = inverse(drawn.edges, len(self.result.graph.ends))[edges]
            shown = ints(np.flatnonzero(place >= 0))
            both = (
                part_of(topology, shown, np.arange(len(vertices), dtype=np.int32)),
                part_of(drawn.topology, place[shown], vertices),
            )
            problem = "the witness is not embedded as in the drawing"
            self._require_same(both, (edges[shown], vertices), on_sphere, problem)

    def _look_up(self, edges: Ints, vertices: Ints, drawn: Drawn | None) -> Topology:
        """The embedding of a witness that does not bring its own."""
        if drawn and (place := inverse(drawn.edges, len(self.result.graph.ends))[edges]).min() >= 0:
            return part_of(drawn.topology, place, vertices)
        if self.fixed:
            return self._given_part(self.fixed, edges, vertices)
        raise Unsound(
            "the witness has no certificate, so it can be checked only against an embedded input"
        )


def _without(topology: Topology, edges: set[int]) -> Topology:
    if not edges:
        return topology
    kept = np.delete(np.arange(len(topology.first_piece) - 1, dtype=np.int32), list(edges))
    return part_of(topology, kept, np.arange(topology.vertex_count, dtype=np.int32))

"""Insert an edge along a cheap path through the faces, pricing crossings and likely bends.

A route that cuts a face in two leaves each part turning too much or too little, unless it is
straight in the present shape. Moving corners often mends that and sometimes not, so the price of
such a turn is drawn at random for each route: some come out short, and some straight.
"""

from __future__ import annotations

from rectvis.embed.search.mesh.state import (
    BUCKETS,
    DARTS_USED,
    TURN_PRICE,
    Core,
    Mesh,
    Scratch,
    dart_at,
    random_below,
)
from rectvis.embed.search.mesh.straighten import straighten
from rectvis.embed.search.mesh.surgery import attach, connect, count_crossing, new_piece, split
from rectvis.embed.search.tuning import CROSSING_PRICE, FULL_EDGE_PRICE, LEAST_TURN_PRICE
from rectvis.shape.repair import ABSENT, STEPS, new_stamp
from rectvis.support.kernel import helper


@helper
def insert_edge(core: Core, mesh: Mesh, scratch: Scratch, half: int, face: int) -> bool:
    """Route an edge from this half's vertex, and straighten it. False if there is no room.

    `face` is ABSENT, or a dart of the face where the other end, which has no edge yet, is to go.
    """
    edge = half >> 1
    place, head = _find_route(core, mesh, scratch, half, face)
    entries, count = scratch.value, 0
    while place != ABSENT:
        entries[count] = scratch.item[place]
        place = scratch.parent[place]
        count += 1
    if mesh.tally[DARTS_USED] + 4 * count > len(mesh.origin):
        return False
    scratch.counters[STEPS] += 60 * count

    dart = mesh.leaving[half] = new_piece(mesh, edge)
    for i in range(count - 1, 0, -1):
        tail, entry = entries[i], entries[i - 1]
        onward = split(core, mesh, entry ^ 1)
        head = onward ^ 1 if head == entry else head
        connect(core, mesh, dart, tail, onward)
        count_crossing(core, mesh, edge, mesh.edge[entry], 1)
        dart = new_piece(mesh, edge)
    if face == ABSENT:
        connect(core, mesh, dart, entries[0], head)
    else:
        attach(mesh, dart, entries[0], mesh.turn[entries[0]] // 2 + 1)
        mesh.origin[dart ^ 1] = core.end[half ^ 1]
        mesh.next_around[dart ^ 1], mesh.turn[dart ^ 1] = dart ^ 1, -2
    mesh.leaving[half ^ 1] = dart ^ 1
    straighten(core, mesh, scratch, edge, 2)
    return True


@helper
def _find_route(core: Core, mesh: Mesh, scratch: Scratch, half: int, goal: int) -> tuple[int, int]:
    """Dijkstra's search through the faces. Gives the route's last place, and the angle at its end.

    An item is an *entry*: an angle at the first vertex, or a dart that the route crosses into its
    left face. `link` chains the places of one bucket.
    """
    origin, next_around, turn, bend = mesh.origin, mesh.next_around, mesh.turn, mesh.bend
    mark, item, parent = scratch.mark, scratch.item, scratch.parent
    link, bucket = scratch.link, scratch.bucket
    target, seen = core.end[half ^ 1], new_stamp(scratch.counters)
    salt = random_below(scratch.counters, 1 << 20)
    turn_price = LEAST_TURN_PRICE + salt % (scratch.counters[TURN_PRICE] - LEAST_TURN_PRICE)
    turn_price //= 2 if core.joints[half >> 1] else 1
    room = core.bound - core.weight[half >> 1]  # The crossings that an edge to cross may have.

    size = 0
    first = dart = dart_at(core, mesh, core.end[half])
    while size == 0 or dart != first:
        item[size], parent[size], link[size], bucket[0] = dart, ABSENT, bucket[0], size
        size += 1
        dart = next_around[dart]

    least, last, head = 1 << 40, ABSENT, ABSENT
    cost = steps = 0
    while cost < least:
        place = bucket[cost % BUCKETS]
        if place == ABSENT:
            cost += 1
            continue
        bucket[cost % BUCKETS] = link[place]
        # The part of the face from the entry to `dart` can turn from `turned` to `turned + slack`
        # times, as the corners in a first angle may fall on either side of the route.
        dart = item[place]
        turned, slack = (turn[dart], 2 - turn[dart]) if parent[place] == ABSENT else (1, 0)
        while mark[dart] != seen:
            mark[dart] = seen
            steps += 2
            turned += bend[dart]
            if dart == goal:
                least, last = cost, place
            if mark[dart ^ 1] != seen:
                price = CROSSING_PRICE * core.weight[mesh.edge[dart]] + (dart * salt >> 9 & 1)
                price += turn_price * _misfit(turned + 1, slack)
                price += FULL_EDGE_PRICE if mesh.crossed[mesh.edge[dart]] > room else 0
                slot = (cost + (price if price < BUCKETS else BUCKETS - 1)) % BUCKETS
                item[size], parent[size] = dart ^ 1, place
                link[size], bucket[slot] = bucket[slot], size
                size += 1
            dart = next_around[dart ^ 1]
            turned += turn[dart]
            if origin[dart] == target:
                total = cost + turn_price * _misfit(turned, slack + 2 - turn[dart])
                if total < least:
                    least, last, head = total, place, dart
    for slot in range(BUCKETS):
        bucket[slot] = ABSENT
    scratch.counters[STEPS] += 40 + steps + 4 * size + cost
    return last, head


@helper
def _misfit(turned: int, slack: int) -> int:
    """How far a range of turns is from 4. Modulo 8, since part of the outer face may turn -4."""
    short = (4 - turned) % 8
    if short <= slack:
        return 0
    return short - slack if 2 * short < 8 + slack else 8 - short

"""Keep a pool busy with chunks of items, and pass their outcomes on in input order."""

from __future__ import annotations

import threading
from collections import deque
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import Future, wait

from rectvis.batch.job import Item, Outcome
from rectvis.batch.pools import Pool
from rectvis.batch.supervisor import Done

Recorder = Callable[[Sequence[Item], Sequence[Outcome]], None]

CHUNK_SECONDS = 0.2
"""Long enough to hide the cost of passing a chunk round; short enough to lose little in a kill."""

MOST_ITEMS = 500
MOST_BYTES = 2**20
"""A chunk is closed, and reading pauses, at this many items or this many bytes of them."""

CHUNKS_AHEAD = 16
"""For each worker. They let the others carry on for a while behind one slow graph."""

_GLANCE = 0.05


def dispatch(items: Iterable[Item], pool: Pool, record: Recorder) -> None:
    """This thread reads while another records, so a stream that stalls holds back no line."""
    feed = _Feed()
    failures: list[BaseException] = []

    def drain() -> None:
        try:
            _drain(feed, pool, record)
        except BaseException as failure:
            failures.append(failure)
            feed.stop()

    thread = threading.Thread(target=drain)
    thread.start()
    try:
        for item in items:
            if not feed.put(item):
                break
        feed.finish()
        thread.join()
    except BaseException:
        feed.stop()
        thread.join()
        raise
    for failure in failures:
        raise failure


def _drain(feed: _Feed, pool: Pool, record: Recorder) -> None:
    pending: deque[tuple[list[Item], Future[Done]]] = deque()
    size, held = 1, 0
    while not feed.stopped and (pending or not feed.exhausted):
        while _has_room(pool, len(pending), held) and (chunk := feed.take(size, not pending)):
            pending.append((chunk, pool.submit(chunk)))
            held += _weight(chunk)
        if pending and wait([pending[0][1]], _GLANCE).done:
            chunk, future = pending.popleft()
            held -= _weight(chunk)
            outcomes, seconds = future.result()
            record(chunk, outcomes)
            size = max(1, int(min(CHUNK_SECONDS / (seconds + 1e-9), 4) * len(chunk)))


def _has_room(pool: Pool, chunks: int, held: int) -> bool:
    """Of very large graphs, only one for each worker is read ahead."""
    most = CHUNKS_AHEAD * pool.width
    return chunks <= pool.width or (chunks < most and held < most * MOST_BYTES)


def _weight(chunk: list[Item]) -> int:
    return sum(len(item.pickled) for item in chunk)


class _Feed:
    """The items that are read but not yet in a chunk."""

    def __init__(self) -> None:
        self.stopped = False
        self._finished = False
        self._items: list[Item] = []
        self._bytes = 0
        self._changed = threading.Condition()

    @property
    def exhausted(self) -> bool:
        return self._finished and not self._items

    @property
    def _full(self) -> bool:
        return len(self._items) >= MOST_ITEMS or self._bytes >= MOST_BYTES

    def put(self, item: Item) -> bool:
        """False once nobody will take it."""
        with self._changed:
            while self._full and not self.stopped:
                self._changed.notify()
                self._changed.wait()
            self._items.append(item)
            self._bytes += len(item.pickled)
        return not self.stopped

    def take(self, size: int, idle: bool) -> list[Item]:
        """Up to `size` items. A short chunk waits a moment for more, as small ones cost time."""
        with self._changed:
            if len(self._items) < size and (idle or self._items):
                self._changed.wait_for(lambda: self._finished or self._full, _GLANCE)
            chunk, self._items = self._items[:size], self._items[size:]
            self._bytes -= _weight(chunk)
            self._changed.notify()
        return chunk

    def finish(self) -> None:
        with self._changed:
            self._finished = True
            self._changed.notify()

    def stop(self) -> None:
        with self._changed:
            self.stopped = True
            self._changed.notify()

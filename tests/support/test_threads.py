import threading

import pytest

import rectvis
from rectvis.compact import walks
from rectvis.support import threads


def test_only_large_work_gets_a_second_thread():
    for darts, count in (threads.WORTH_A_THREAD - 1, 1), (threads.WORTH_A_THREAD, 2):
        used = threads.side_by_side(darts, threading.get_ident, threading.get_ident)
        assert len(set(used)) == count


def test_an_error_in_the_second_thread_reaches_the_caller():
    with pytest.raises(ZeroDivisionError):
        threads.side_by_side(threads.WORTH_A_THREAD, lambda: 1, lambda: 1 / 0)


def test_threads_change_no_drawing(monkeypatch, both_kernel_paths):
    graph = rectvis.generate("low-connectivity", 300)
    monkeypatch.setattr(walks, "_STRETCH", 16)
    alone = rectvis.draw(graph, compaction="fast").to_dict()
    monkeypatch.setattr(threads, "WORTH_A_THREAD", 0)
    assert rectvis.draw(graph, compaction="fast").to_dict() == alone

"""Check results from their data alone, with no algorithm of the engines."""

from __future__ import annotations

from rectvis.model.graph import Graph
from rectvis.model.result import Result
from rectvis.model.stored import StoredResult
from rectvis.verifier.audit import Audit
from rectvis.verifier.report import Report, Unsound

__all__ = ["Report", "verify_result"]


def verify_result(result: Result, against: Graph | None = None) -> Report:
    """Check a drawing or a verdict, and that it is one for `against`, if that is given."""
    if isinstance(result, StoredResult) and result.flaws:
        return Report(result.flaws)
    audit = Audit(result, against)
    problems: tuple[str, ...] = ()
    try:
        audit.run()
    except Unsound as found:
        problems = found.args
    return Report(problems, tuple(audit.checked), tuple(audit.notes))

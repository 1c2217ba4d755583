"""A witness's proof: its fields, its file beside a result, and its formula as DIMACS."""

from __future__ import annotations

import os
import re
from collections.abc import Mapping
from dataclasses import replace
from hashlib import sha256
from typing import Any, NamedTuple

from rectvis.formats.files import Path
from rectvis.formats.result.fields import NULL, list_of, take
from rectvis.model.errors import InputError
from rectvis.model.formulas import VERSION, refuted_formula
from rectvis.model.result import Result
from rectvis.model.stored import StoredResult
from rectvis.model.witness import Proof
from rectvis.support.arrays import ints
from rectvis.verifier.report import require

MOST_INLINE_BYTES = 250_000
"""A longer proof goes into a file beside the result, where the result has a folder."""

_ALTERED = "the proof is damaged, or is another one: it does not have the stated digest"

_FILE_NAME = re.compile(r"[\w.-]{1,200}\.drat", re.ASCII)


class ProofFile(NamedTuple):
    name: str
    drat: bytes


def proof_fields(proof: Proof, ids: list[str]) -> dict[str, Any]:
    formula = {"version": VERSION, "vertices": [ids[vertex] for vertex in proof.vertices]}
    if proof.drat is None:
        return {"formula": formula, "proof": {"file": proof.file, "sha256": proof.sha256}}
    digest = sha256(proof.drat).hexdigest()
    return {"formula": formula, "proof": proof.drat.decode(), "proof_sha256": digest}


def read_proof(item: Mapping[str, Any], vertex_of: Mapping[str, int]) -> Proof | None:
    """`item` is a witness. A vertex that its edges do not have gets the number -1."""
    stated = take(item, "proof", (str, dict, NULL), "witness.")
    if stated is None:
        return None
    formula, within = take(item, "formula", (dict,), "witness."), "witness.formula."
    if (version := take(formula, "version", (int,), within)) != VERSION:
        raise InputError(
            f"this proof is for formulas of version {version}, but this release of rectvis "
            f"builds version {VERSION} only"
        )
    names = list_of(formula, "vertices", (str,), within)
    vertices = ints([vertex_of.get(name, -1) for name in names])
    if isinstance(stated, str):
        drat = stated.encode(errors="replace")
        # Some damage leaves a valid proof, such as the loss of a step that nothing needs.
        digest = take(item, "proof_sha256", (str, NULL), "witness.")
        require(digest in (None, sha256(drat).hexdigest()), _ALTERED)
        return Proof(vertices, drat)
    file, digest = (take(stated, key, (str,), "witness.proof.") for key in ("file", "sha256"))
    return Proof(vertices, None, file, digest)


def detach_proof(result: Result) -> tuple[Result, ProofFile | None]:
    """The result as it is stored in a folder, and the file that must then lie beside it.

    The file is named for its content, so it never replaces the proof of another result.
    """
    witness = result.witness
    proof = witness and witness.proof
    if not (witness and proof and proof.drat and len(proof.drat) > MOST_INLINE_BYTES):
        return result, None
    digest = sha256(proof.drat).hexdigest()
    file = ProofFile(f"proof-{digest[:16]}.drat", proof.drat)
    named = Proof(proof.vertices, None, file.name, digest)
    return replace(result, witness=replace(witness, proof=named)), file


def attach_proof(result: StoredResult, path: Path | None) -> StoredResult:
    """Read the proof that a result at this path names. With no path, look in the current folder."""
    witness = result.witness
    if not (witness and (proof := witness.proof) and proof.file is not None):
        return result
    try:
        drat = _read_beside(os.path.dirname(path or ""), proof.file)
    except OSError as error:
        reason = (error.strerror or str(error)).lower()
        return replace(result, flaws=(f"cannot read the proof {proof.file!r:.80}: {reason}",))
    if sha256(drat).hexdigest() != proof.sha256:
        return replace(result, flaws=(_ALTERED,))
    return replace(result, witness=replace(witness, proof=Proof(proof.vertices, drat)))


def _read_beside(folder: str, name: str) -> bytes:
    """A result may come from anyone, so it can name nothing but a plain file in its own folder."""
    if not _FILE_NAME.fullmatch(name):
        raise OSError("it must be the plain name of a .drat file beside the result")
    path = os.path.join(folder, name)
    if not os.path.lexists(path):
        raise OSError(f"it is not in {'the folder of the result' if folder else 'this folder'}")
    if os.path.islink(path) or not os.path.isfile(path):
        raise OSError("it must be an ordinary file, and no link")
    with open(path, "rb") as file:
        return file.read()


def dimacs(result: Result) -> bytes:
    """The formula that the proof of the result's witness refutes."""
    assert result.witness is not None
    formula = refuted_formula(result.graph, result.witness, result.crossings_per_edge)
    clauses = list(formula.clauses())
    variables = max(max(map(abs, clause)) for clause in clauses)
    lines = [" ".join(map(str, [*clause, 0])) for clause in clauses]
    return "\n".join([f"p cnf {variables} {len(clauses)}", *lines, ""]).encode()

"""Checking each step of a ZXLive proof."""

from __future__ import annotations

import os
from typing import Any

from ..diagram.boundaries import Diagram
from ..files.diagram_json import parse_json, read_diagram
from ..files.text import PathLike, naming, read_text
from ..support.errors import PauliFlowError
from .check import RewriteCheck, Side, judge


def _steps(text: str) -> tuple[Any, list[Any]]:
    data = parse_json(text)
    if isinstance(data, dict) and "initial_graph" in data and isinstance(data.get("proof_steps"), list):
        return data["initial_graph"], data["proof_steps"]
    if isinstance(data, dict) and {"lhs_graph", "rhs_graph"} <= data.keys():
        return data["lhs_graph"], [{"display_name": data.get("name"), "graph": data["rhs_graph"]}]
    raise PauliFlowError("this is not a ZXLive proof or rule.")


def _read_step(step: Any, pauli: bool) -> tuple[str, Diagram | None, Side | PauliFlowError]:
    name, diagram = "", None
    try:
        step = parse_json(step)
        if not isinstance(step, dict) or "graph" not in step:
            raise PauliFlowError("the step has no diagram.")
        name = str(step.get("display_name") or step.get("rule") or "")
        diagram = read_diagram(step["graph"])
        return name, diagram, Side.of(diagram, pauli, copy=False)
    except PauliFlowError as error:
        return name, diagram, error


def check_proof_text(text: str, pauli: bool) -> list[RewriteCheck]:
    """:func:`check_proof` for a file's text."""
    initial, steps = _steps(text)
    _, previous, before = _read_step({"graph": initial}, pauli)
    if previous is None and isinstance(before, PauliFlowError):
        raise PauliFlowError(f"the first diagram cannot be read: {before}")
    checks = []
    for number, step in enumerate(steps, start=1):
        name, diagram, after = _read_step(step, pauli)
        name = name or f"step {number}"
        if isinstance(before, Side) and isinstance(after, Side):
            checks.append(judge(before, after, pauli, name))
        else:
            problem = f"before the step, {before}" if isinstance(after, Side) else f"after the step, {after}"
            checks.append(RewriteCheck("unknown", previous, diagram, name=name, pauli=pauli, problem=problem))
        previous, before = diagram, after
    return checks


def check_proof(path: PathLike, *, pauli: bool = True) -> list[RewriteCheck]:
    """One check, with the step's ``name``, for each step of a ZXLive proof (.zxp), or one for a rule (.zxr).

    A step that cannot be judged has the verdict "unknown" and says why. The other steps are still checked.
    """
    with naming(os.fspath(path)):
        return check_proof_text(read_text(path), pauli)

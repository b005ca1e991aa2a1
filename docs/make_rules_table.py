"""Write rules.md: every ZX rule object of ``pyzx.simplify`` against Pauli flow and gflow."""

from __future__ import annotations

from pathlib import Path

from pyzx import simplify
from pyzx.rewrite import Rewrite
from pyzx.utils import EdgeType, VertexType

from pyzx_pauliflow import RewriteCheck
from pyzx_pauliflow.rewrites.counterexamples import RuleSearch
from pyzx_pauliflow.support.angles import to_angle
from pyzx_pauliflow.view.scene import phase_text

TRIALS = 1500
INTRODUCTION = f"""# PyZX's rules and flow

`python docs/make_rules_table.py` writes this page. It runs [`find_counterexample`](rewrites.md) on {TRIALS:,} diagrams
for each rule object in `pyzx.simplify`, and stops at the first loss. **Finding nothing is evidence, not proof**, and
little evidence where few matches were tried. The rules for W nodes are left out, as those have no flow.

A counterexample lists its spiders and their phases, then its edges: `-` is plain and `~` Hadamard. Where
the linear map changes too, the fault is in PyZX's implementation of the rule. gflow is that of
`to_open_graph(diagram, pauli=False)`, in which a Clifford hub with a leaf is one YZ or XZ vertex.

| Rule | Pauli flow: matches tried | Counterexample | gflow: matches tried | Counterexample |
|---|---|---|---|---|
"""


def describe(check: RewriteCheck) -> str:
    """The diagram and the match, in one cell."""
    diagram = check.before
    names = {v: f"in{i}" for i, v in enumerate(diagram.inputs())} | {
        v: f"out{i}" for i, v in enumerate(diagram.outputs())
    }
    spiders = {v: f"{VertexType(diagram.type(v)).name}{v}" for v in diagram.vertices() if v not in names}
    names |= spiders
    edges = [
        ("~" if diagram.edge_type(edge) == EdgeType.HADAMARD else "-").join(names[v] for v in diagram.edge_st(edge))
        for edge in diagram.edges()
    ]
    phases = " ".join(f"{name}({phase_text(to_angle(diagram.phase(v))) or 0})" for v, name in spiders.items())
    place = ", ".join(names[v] for v in check.vertices) or "the whole diagram"
    return f"at {place} in `{phases}`, `{' '.join(edges)}`{' (the map changes too)' * (check.same_map is False)}"


def main() -> None:
    """Search each rule and write the page."""
    rows = []
    for name, rule in vars(simplify).items():
        if isinstance(rule, Rewrite) and not name.startswith("zw_"):
            cells = [f"`{name}`"]
            for pauli in (True, False):
                search = RuleSearch(rule, seed=0, pauli=pauli)
                loss = search.run(TRIALS)
                nothing = "none found" if search.judged else "never matched"
                cells += [str(search.judged), nothing if loss is None else describe(loss)]
            rows.append(f"| {' | '.join(cells)} |\n")
    Path(__file__).with_name("rules.md").write_text(INTRODUCTION + "".join(rows), encoding="utf-8")


if __name__ == "__main__":
    main()

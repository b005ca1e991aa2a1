"""The tracker against rewriting a copy and finding its flow afresh."""

import copy
import pickle
import random
from collections import Counter
from contextlib import suppress
from fractions import Fraction

import pytest
import pyzx as zx
from pyzx.symbolic import new_var

import pyzx_pauliflow as pf
from pyzx_pauliflow.rewrites.diagram_rule_calls import listed_matches, rewritten
from pyzx_pauliflow.tracking import tracker as tracker_module
from tests.builders import STAGES, add_cancelling_gadgets, at_stage, random_circuit, two_phases, wire_with_leaf

B, Z, X = zx.VertexType.BOUNDARY, zx.VertexType.Z, zx.VertexType.X
PLAIN, HAD = zx.EdgeType.SIMPLE, zx.EdgeType.HADAMARD
PHASES = [0, 1, Fraction(1, 2), Fraction(3, 2), Fraction(1, 4), Fraction(7, 4)]
NAMES = "fuse_simp id_simp lcomp_simp pivot_simp pivot_gadget_simp pivot_boundary_simp color_change_rewrite"
OBJECTS = [getattr(zx.simplify, name) for name in f"{NAMES} add_identity_rewrite pi_commute_rewrite copy_simp".split()]
PYZX_ERRORS = (ValueError, TypeError, KeyError, AttributeError, RuntimeError, AssertionError)


def state(g):
    """Everything in a diagram, the order of its tables included."""
    parts = {name: repr(value) for name, value in vars(g).items() if name not in ("scalar", "var_registry", "graph")}
    edges = [(v, list(g.neighbors(v))) for v in g.vertices()], list(map(g.edge_type, g.edges()))
    return type(g), parts, edges, repr(vars(g.scalar)), dict(g.var_registry.types)


def has_flow(g, pauli):
    try:
        return pf.has_pauli_flow(pf.to_open_graph(g, pauli=pauli))
    except pf.UnsupportedDiagramError:
        return False


def edit(g, seed):
    """A few arbitrary writes, by every route."""
    draw = random.Random(seed)
    for _ in range(draw.choice([1, 1, 2, 3])):
        spiders = [v for v in g.vertices() if g.type(v) in (Z, X)]
        if len(spiders) < 2:
            return
        (u, v), kind, phase = draw.sample(spiders, 2), draw.choice([PLAIN, HAD, HAD]), draw.choice(PHASES)
        match draw.randrange(12):
            case 0 | 1:
                g.add_edge((u, v), kind)
            case 2:
                g.phases().update({u: phase})
            case 3:
                g.types()[u] = X if g.type(u) == Z else Z
            case 4:
                g.remove_vertex(u)
            case 5:
                g.add_edge((u, g.add_vertex(draw.choice([Z, X]), 0, 0, phase)), kind)
            case 6:
                hub, leaf = g.add_vertex(Z, 0, 0, draw.choice(PHASES[:4])), g.add_vertex(Z, 0, 0, phase)
                g.add_edges([(hub, w) for w in [leaf, u, v][: draw.randint(2, 3)]], HAD)
            case 7:
                g.remove_edges(list(g.incident_edges(u))[:1])
            case 8:
                for edge in list(g.incident_edges(u))[:1]:
                    g.set_edge_type(edge, kind)
            case 9:
                g.set_phase(u, new_var("a", False, g.var_registry) * draw.choice([1, -1]))
            case 10:
                g.scalar.add_node(phase)
                g.set_vdata(u, "note", seed)
                g.add_to_phase(u, phase)
            case 11:
                odd_edit(g, draw, u, v, phase)


def odd_edit(g, draw, u, v, phase):
    match draw.randrange(9):
        case 0:
            g.add_vertex(Z, 0, 0, phase)
        case 1:
            g.set_outputs(g.outputs()[::-1])
        case 2:
            g.set_outputs((*g.outputs(), g.add_vertex(B, 9, 9)))
            g.add_edge((u, g.outputs()[-1]), HAD)
        case 3:
            g.set_ground(u)
        case 4:
            box = g.add_vertex(zx.VertexType.H_BOX, 0, 0, 1)
            g.add_edges([(u, box), (box, v)])
        case 5:
            g._phase = {**g._phase, u: phase}
        case 6:
            g.add_edge((u, g.inputs()[0]), HAD)
        case 7:
            g.add_edges([(u, u)], HAD)
            g.add_to_phase(v, Fraction(1, 8))  # PyZX does not list a loop, so it alone would not count as a match.
        case 8:
            g.set_vdata(u, "notes", [])
            g.add_to_phase(u, 1)


def edited_clone(g, seed):
    result = copy.deepcopy(g)
    edit(result, seed)
    return result


def random_step(draw, g):
    choice, spiders = draw.random(), [v for v in g.vertices() if g.type(v) != B]
    if choice < 0.3:
        rule = draw.choice(OBJECTS)
        with suppress(*PYZX_ERRORS):
            if matches := listed_matches(copy.deepcopy(g), rule):
                return rule, draw.choice(matches)
    elif choice < 0.5 and spiders:
        name, v = draw.choice(pf.rules.__all__), draw.choice(spiders)
        others = [] if name in ("delete_z", "local_complement") else [draw.choice([*g.neighbors(v)] or [v])]
        return getattr(pf.rules, name), (v, *others)
    elif choice < 0.52:
        return draw.choice([zx.simplify.id_simp, zx.simplify.fuse_simp, zx.simplify.to_gh]), ()
    function, seed = edited_clone if draw.random() < 0.03 else edit, draw.random()
    return (lambda target: function(target, seed)), ()


def walk(seed, length):
    draw, pauli, counts = random.Random(seed), seed % 3 > 0, Counter()
    start = at_stage(random_circuit(seed, 2 + seed % 2, 8), draw.choice(list(STAGES)))
    if seed % 7 == 6:
        start.apply_state("0" + "/" * (len(start.inputs()) - 1))
    start = start.copy(backend="multigraph") if seed % 10 == 9 else start
    if not has_flow(start, pauli):
        return counts
    tracker, states = pf.FlowTracker(start, pauli=pauli), [state(start)]
    for _ in range(length):
        if tracker.steps and draw.random() < 0.2:
            steps = min(tracker.steps, draw.choice([1, 1, 4]))
            tracker.undo(steps)
            del states[-steps:]
        else:
            rule, match = random_step(draw, tracker.diagram)
            try:
                after = rewritten(copy.deepcopy(tracker.diagram), rule, match)
            except PYZX_ERRORS as error:
                with pytest.raises(type(error)):
                    tracker.apply(rule, *match)
            else:
                kept = tracker.apply(rule, *match)
                assert kept == (after is not None and has_flow(after, pauli)), seed
                counts[kept] += 1
                states += [state(after)] if kept else []
        assert state(tracker.diagram) == states[-1], seed
        if draw.random() < 0.05:
            flow = tracker.flow
            assert not pf.verify_pauli_flow(pf.to_open_graph(tracker.diagram, pauli=pauli), flow.corrections)
        if draw.random() < 0.02:
            tracker = pickle.loads(pickle.dumps(tracker))
    tracker.undo(tracker.steps)
    assert state(tracker.diagram) == state(start) == states[0]
    return counts


@pytest.mark.slow
def test_thousands_of_steps_agree_with_finding_flow_afresh():
    counts = sum((walk(seed, 50) for seed in range(70)), Counter())
    assert min(counts[True], counts[False]) > 700


@pytest.mark.parametrize("pauli", [True, False])
def test_a_growing_diagram_and_wide_changes(pauli):
    """The tables are enlarged between a step and its undoing, and one step changes dozens of rows."""

    def identities(g, *edges):
        for edge in edges:
            pf.rules.unfuse_neighbour(g, *edge)

    draw, verdicts = random.Random(0), Counter()
    tracker = pf.FlowTracker(at_stage(random_circuit(3, 5, 80), "reduced"), pauli=pauli)
    for _ in range(60):
        g = copy.deepcopy(tracker.diagram)
        spiders = [v for v in g.vertices() if g.type(v) == Z]
        edges = [edge for edge in g.edges() if B not in map(g.type, edge)]
        rule, match = draw.choice(
            [
                (identities, draw.sample(edges, draw.choice([1, 15]))),
                (pf.rules.pivot, draw.choice(edges)),
                (add_cancelling_gadgets, draw.sample(spiders, 2)),
            ]
        )
        after = rewritten(g, rule, match)
        kept = tracker.apply(rule, *match)
        assert kept == (after is not None and has_flow(after, pauli))
        verdicts[kept] += 1
        if draw.random() < 0.1:
            tracker.undo(tracker.steps // 2)
    assert len(verdicts) == 2


@pytest.mark.parametrize("stage", STAGES)
def test_a_local_step_neither_copies_nor_reads_the_diagram(stage, monkeypatch):
    tracker, draw, verdicts = pf.FlowTracker(at_stage(random_circuit(1, 4, 40), stage)), random.Random(0), set()
    for name in ("copy_diagram", "rewritten", "find_obstruction", "IncrementalFlow"):
        monkeypatch.delattr(tracker_module, name)
    spiders = [v for v in tracker.diagram.vertices() if tracker.diagram.type(v) == Z]
    for _ in range(60):
        verdicts.add(tracker.apply(add_cancelling_gadgets, *draw.sample(spiders, 2)))
        tracker.undo(tracker.steps // 2)
    assert verdicts == {True, False}


@pytest.mark.parametrize("error", [RuntimeError, KeyboardInterrupt])
@pytest.mark.parametrize("backend", ["simple", "multigraph"])
def test_a_rule_that_raises_changes_nothing(error, backend):
    def broken(g):
        g.remove_vertex(1)
        g.add_vertex(Z)
        g.scalar.add_node(Fraction(1, 4))
        g.graph[2].clear()
        g.rows().popitem()
        raise error

    tracker = pf.FlowTracker(two_phases().copy(backend=backend))
    before = state(tracker.diagram)
    with pytest.raises(error):
        tracker.apply(broken)
    assert state(tracker.diagram) == before
    assert tracker.apply(zx.simplify.color_change_rewrite, 1)


def test_the_diagram_is_an_ordinary_graph():
    start = two_phases()
    tracker = pf.FlowTracker(start)
    live = tracker.diagram
    assert tracker.apply(zx.simplify.color_change_rewrite, 1)
    for other in (live.copy(), live.clone(), copy.deepcopy(live), pickle.loads(pickle.dumps(live))):
        assert type(other.graph) is type(other.graph[1]) is dict
        zx.full_reduce(other)
        assert zx.compare_tensors(zx.extract_circuit(other), start, preserve_scalar=False)
    assert pf.draw(live) is not None
    branch = copy.copy(tracker)
    branch.undo()
    assert (branch.diagram.type(1), live.type(1), tracker.steps) == (Z, X, 1)
    assert tracker.diagram is live


def test_writes_between_steps_are_noticed():
    tracker = pf.FlowTracker(two_phases())
    before = state(tracker.diagram)
    tracker.diagram.remove_vertex(1)
    with pytest.raises(pf.PauliFlowError, match="only for reading"):
        tracker.apply(zx.simplify.color_change_rewrite, 2)
    assert tracker.apply(zx.simplify.color_change_rewrite, 1)
    tracker.diagram.set_row(1, 40)
    tracker.undo()
    assert state(tracker.diagram) == before


def test_refusals():
    lost = two_phases()
    add_cancelling_gadgets(lost, 1, 2)
    with pytest.raises(pf.NoFlowError):
        pf.FlowTracker(lost)
    with pytest.raises(pf.PauliFlowError, match="expected a PyZX diagram"):
        pf.FlowTracker(zx.Circuit(1))
    tracker = pf.FlowTracker(two_phases())
    with pytest.raises(pf.PauliFlowError, match="cannot undo"):
        tracker.undo()
    with pytest.raises(pf.PauliFlowError, match="no vertex 9"):
        tracker.apply(zx.simplify.id_simp, 9)
    with pytest.raises(pf.PauliFlowError, match="cannot use the tracker"):
        tracker.apply(lambda _: tracker.undo())
    with pytest.raises(pf.PauliFlowError, match="applies to an open graph"):
        tracker.apply(lambda graph: graph.labels)


def test_a_tracker_of_gflow_says_gflow():
    with pytest.raises(pf.NoFlowError, match="no gflow"):
        pf.FlowTracker(wire_with_leaf(0, 0, Fraction(1, 4)), pauli=False)

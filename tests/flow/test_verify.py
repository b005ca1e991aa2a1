import random
from itertools import pairwise

import networkx as nx
import pytest

import pyzx_pauliflow as pf

from ..builders import layered_open_graph, random_open_graph
from ..oracles import must_follow, subsets


@pytest.mark.slow
def test_random_correction_sets_are_judged_as_the_definition_does():
    seen, valid = set(), 0
    for seed in range(3000):
        draw, graph = random.Random(seed), random_open_graph(seed, 5)
        candidates = list(subsets([v for v in graph.vertices if v not in graph.inputs]))
        sets = {u: draw.choice(candidates) for u in graph.labels}
        order = draw.sample(list(sets), len(sets))
        later = [must_follow(graph, u, sets[u]) for u in order]
        expected = all(f is not None and f <= set(order[i + 1 :]) for i, f in enumerate(later))
        for form in ([{u} for u in order], nx.path_graph(order, nx.DiGraph), pairwise(order)):
            assert (pf.verify_pauli_flow(graph, sets, form) == []) == expected, seed
        valid += expected and bool(sets)
        seen |= {
            violation.condition for violation in pf.verify_pauli_flow(graph, sets, [sets.keys() | set()], focused=True)
        }
    assert valid > 20 and seen == {*(f"P{k}" for k in range(1, 10)), "F1", "F2", "F3"}


def test_malformed_sets_and_cycles_are_named():
    line = pf.OpenGraph(nx.path_graph(3), [0], [2], {0: "XY", 1: "XY"})
    found = {(v.condition, v.vertices) for v in pf.verify_pauli_flow(line, {1: {0, 9}, 2: set()})}
    assert found == {("domain", (0,)), ("domain", (1, 0)), ("domain", (1, 9)), ("domain", (2,))}
    pair = pf.OpenGraph(nx.path_graph(2), [], [], {0: "XY", 1: "XY"})
    for order in (None, nx.DiGraph([(0, 1), (1, 0)]), lambda u, v: True):
        assert [v.condition for v in pf.verify_pauli_flow(pair, {0: {1}, 1: {0}}, order)] == ["order"]
    with pytest.raises(pf.PauliFlowError, match="not a Pauli flow"):
        pf.focus(pair, {0: {1}, 1: {0}})


def test_focus_undoes_adding_the_sets_of_later_vertices():
    for seed in range(40):
        draw, graph = random.Random(seed), layered_open_graph(seed, 25, 3, 3)
        flow = pf.find_pauli_flow(graph)
        order = [v for layer in flow.layers for v in layer]
        sets = dict(flow.corrections)
        for i, u in enumerate(order):
            for v in order[i + 1 :]:
                sets[u] ^= flow.corrections[v] if draw.random() < 0.3 else set()
        assert pf.verify_pauli_flow(graph, sets, focused=True)
        assert pf.focus(graph, sets) == flow


@pytest.mark.parametrize("check", [pf.verify_pauli_flow, pf.focus])
def test_corrections_of_the_wrong_form_are_refused_in_words(check):
    line = pf.OpenGraph(nx.path_graph(3), [0], [2], {0: "XY", 1: "XY"})
    for corrections, words in (
        ([{1}, {2}], "not be a list"),
        (pf.find_pauli_flow(line), r"Pass its \.corrections"),
        ({0: {1}, 1: 2}, "correction set of 1 must be a set"),
    ):
        with pytest.raises(pf.PauliFlowError, match=words):
            check(line, corrections)

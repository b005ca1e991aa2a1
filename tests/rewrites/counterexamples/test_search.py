import random
from itertools import count

import pytest
import pyzx as zx

import pyzx_pauliflow as pf
from pyzx_pauliflow.rewrites.counterexamples.random_diagrams import sample_diagram

from ...builders import HAD, B, T, Z, add_cancelling_gadgets


@pytest.mark.slow
@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", ["lcomp", "pivot", "pivot_gadget", "pivot_boundary", "fuse", "id", "remove_self_loop"])
def test_rules_known_to_preserve_flow_have_no_counterexample(name):
    if name == "pivot_boundary" and zx.__version__ == "0.10.9":
        # That release matches a boundary as the interior spider, and then raises. The search says so, and goes on.
        with pytest.warns(RuntimeWarning, match="pivot_boundary_simp failed in some attempts"):
            assert pf.find_counterexample(zx.simplify.pivot_boundary_simp) is None
        return
    assert pf.find_counterexample(getattr(zx.simplify, f"{name}_simp")) is None


def add_two_leaves(diagram, v):
    if diagram.type(v) == Z:
        for angle in (T, -T):
            diagram.add_edge((v, diagram.add_vertex(Z, -1, 0, angle)), HAD)


def connect(diagram, u, v):
    if diagram.type(u) == diagram.type(v) == Z and not diagram.connected(u, v):
        diagram.add_edge((u, v), HAD)


def add_gadget_somewhere(diagram):
    spiders = [v for v in diagram.vertices() if diagram.type(v) == Z]
    result = diagram.clone()
    add_cancelling_gadgets(result, spiders[0], spiders[-1])
    return result


@pytest.mark.parametrize("rule", [add_cancelling_gadgets, add_two_leaves, connect, add_gadget_somewhere])
@pytest.mark.parametrize("seed", range(3))
def test_unsound_rules_get_a_small_counterexample(rule, seed):
    check = pf.find_counterexample(rule, seed=seed)
    assert check.verdict == pf.check_rule(check.before, rule, *check.vertices).verdict == "lost"
    assert all(sum(kind != B for kind in side.types().values()) <= 10 for side in (check.before, check.after))
    assert pf.find_counterexample(rule, seed=seed).before.to_json() == check.before.to_json()


def test_a_rule_that_never_matches_is_an_error():
    with pytest.raises(pf.PauliFlowError, match="never matched"):
        pf.find_counterexample(lambda diagram, v: False, trials=5)
    with pytest.raises(pf.PauliFlowError, match=r"never matched.*ZeroDivisionError"):
        pf.find_counterexample(lambda diagram: 1 / 0, trials=5)


def test_a_rule_that_raises_on_purpose_cannot_hide_a_typo():
    def rule(diagram, v):
        if diagram.phase(v) == 0:
            raise ValueError("no match")
        if diagram.phase(v) == T:
            diagram.remove_vertexx(v)
        zx.simplify.color_change_rewrite.apply(diagram, v)

    with pytest.warns(RuntimeWarning) as said:
        assert pf.find_counterexample(rule, trials=40) is None
    (warning,) = said
    assert warning.filename == __file__
    assert all(text in str(warning.message) for text in ("ValueError: no match", "remove_vertexx", __file__))


def test_a_loss_is_still_found_by_a_rule_that_raises_for_no_match():
    calls = count()

    def rule(diagram, v):
        assert next(calls) > 3
        add_two_leaves(diagram, v)

    with pytest.warns(RuntimeWarning, match="AssertionError"):
        assert pf.find_counterexample(rule).verdict == "lost"


def test_a_malformed_result_is_reported():
    def rule(diagram, v):
        if diagram.phase(v) == T:
            diagram.set_ground(v)
        zx.simplify.color_change_rewrite.apply(diagram, v)

    with pytest.warns(RuntimeWarning, match="cannot be judged: grounds"):
        assert pf.find_counterexample(rule, trials=40) is None


def test_the_samples_have_flow_and_cover_every_label_and_no_gflow():
    draw = random.Random(0)
    samples = [sample_diagram(draw, 8) for _ in range(150)]
    assert all(map(pf.has_pauli_flow, samples))
    assert {label for sample in samples for label in pf.to_open_graph(sample).labels.values()} == set(pf.Label)
    assert sum(not pf.has_pauli_flow(pf.to_open_graph(sample, pauli=False)) for sample in samples) > 5

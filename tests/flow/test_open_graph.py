import networkx as nx
import pytest

import pyzx_pauliflow as pf

LINE = nx.path_graph("abc")
LABELS = {"a": "XY", "b": "XY"}


@pytest.mark.parametrize(
    ("arguments", "cause", "vertex"),
    [
        ((LINE, "a", "c", {"a": "XY"}), "label is missing", "b"),
        ((LINE, "a", "c", {**LABELS, "b": "XX"}), "unknown label", "b"),
        ((LINE, "a", "c", {**LABELS, "b": None}), "unknown label", "b"),
        ((LINE, "a", "c", {**LABELS, "c": "X"}), "output is not measured", "c"),
        ((LINE, "a", "c", {**LABELS, "q": "X"}), "not in the graph", "q"),
        *(((LINE, "a", "c", {**LABELS, "a": label}), "input is labelled", "a") for label in ("Z", "xz", "YZ")),
        ((nx.Graph([*LINE.edges, "bb"]), "a", "c", LABELS), "self-loop", "b"),
        ((nx.MultiGraph([*LINE.edges, "ab"]), "a", "c", LABELS), "parallel", "a"),
        ((LINE, "aa", "c", LABELS), "repeated", "a"),
        ((LINE, "a", "cq", LABELS), "not in the graph", "q"),
        ((LINE, "a", "c", {**LABELS, "b": "Y"}, {"b": 0}), "needs phase", "b"),
        ((LINE, "a", "c", LABELS, {"b": float("nan")}), "not a real number", "b"),
        ((LINE, "a", "c", LABELS, {"c": 0.5}), "only measured", "c"),
    ],
)
def test_refusals_name_the_vertex(arguments, cause, vertex):
    with pytest.raises(pf.PauliFlowError, match=f"{cause}.*'{vertex}'") as caught:
        pf.OpenGraph(*arguments)
    assert vertex in caught.value.vertices


def test_a_directed_graph_is_refused():
    with pytest.raises(pf.PauliFlowError, match="directed"):
        pf.OpenGraph(nx.DiGraph(LINE), "a", "c", LABELS)


def test_it_keeps_its_own_copy_and_takes_labels_in_either_case():
    graph, labels = LINE.copy(), {"a": "xy", "b": pf.Label.Y}
    open_graph = pf.OpenGraph(graph, "a", "c", labels)
    graph.remove_node("b")
    labels.clear()
    assert open_graph == pf.OpenGraph(LINE, "a", "c", {"a": "XY", "b": "y"})
    assert open_graph.labels == {"a": "XY", "b": pf.Label.Y} and nx.is_frozen(open_graph.graph)

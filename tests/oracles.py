"""Reference answers that share no code with the package: sums over bits, and the definition of flow."""

import cmath
import math
from itertools import chain, combinations, product

import numpy as np
from pyzx.circuit.gates import InitAncilla, PostSelect
from pyzx.utils import EdgeType, VertexType

HADAMARD = np.array([[1, 1], [1, -1]]) / math.sqrt(2)


def phase(angle):
    return cmath.exp(1j * math.pi * float(angle))


def same_up_to_scalar(a, b):
    a, b = np.asarray(a), np.asarray(b)
    if a.shape != b.shape or min(np.linalg.norm(a), np.linalg.norm(b)) < 1e-9:
        return False
    a, b = a / np.linalg.norm(a), b / np.linalg.norm(b)
    return bool(np.linalg.norm(a - b * np.vdot(b, a)) < 1e-9)


def circuit_matrix(circuit):
    """The matrix of a circuit of basic gates, with ancillas first and post-selections last."""
    ancillas = [gate for gate in circuit.gates if isinstance(gate, InitAncilla)]
    selections = [gate for gate in circuit.gates if isinstance(gate, PostSelect)]
    assert [gate.label for gate in ancillas] == list(range(circuit.qubits, circuit.qubits + len(ancillas)))
    assert all(gate.state == "0" for gate in ancillas + selections)
    n = circuit.qubits + len(ancillas)
    state = np.eye(2**n, dtype=complex)[:, :: 2 ** len(ancillas)].reshape((2,) * n + (-1,)).copy()

    def hadamard(q):
        return np.moveaxis(np.tensordot(HADAMARD, state, (1, q)), 0, q)

    for gate in circuit.to_basic_gates().gates:
        if gate.name in ("HAD", "CNOT", "NOT", "XPhase"):
            state = hadamard(gate.target)
        if gate.name not in ("HAD", "InitAncilla", "PostSelect"):
            on = (gate.target, getattr(gate, "control", gate.target))
            state[tuple(1 if q in on else slice(None) for q in range(n))] *= phase(getattr(gate, "phase", 1))
        if gate.name in ("CNOT", "NOT", "XPhase"):
            state = hadamard(gate.target)
    selected = {gate.label for gate in selections}
    return state[tuple(0 if q in selected else slice(None) for q in range(n))].reshape(-1, 2**circuit.qubits)


def effect(label, angle):
    """The row vector that a measured vertex is projected on, as documented for `to_diagram`."""
    e = phase(angle)
    if label in ("XY", "X", "Y"):
        return 1, e
    return 1 + e, (1 - e) * (1j if label == "XZ" else 1)


def open_graph_matrix(graph):
    vertices = list(graph.graph)
    bits = dict(zip(vertices, np.array(list(product((0, 1), repeat=len(vertices))), int).T))
    terms = np.ones(2 ** len(vertices), complex)
    for u, v in graph.graph.edges:
        terms *= 1 - 2 * (bits[u] & bits[v])
    for v, label in graph.labels.items():
        terms *= np.array(effect(label, graph.phases[v]))[bits[v]]
    matrix = np.zeros((2 ** len(graph.outputs), 2 ** len(graph.inputs)), complex)
    index = [
        sum((bits[v] << k for k, v in enumerate(reversed(side))), np.zeros(len(terms), int))
        for side in (graph.outputs, graph.inputs)
    ]
    np.add.at(matrix, tuple(index), terms)
    return matrix


def vertex_tensor(diagram, v, legs):
    kind, label = diagram.type(v), diagram.vdata(v, "label", None)
    corner = phase(diagram.phase(v)) if label is None else label
    tensor = np.ones(2**legs, complex) if kind == VertexType.H_BOX else np.zeros(2**legs, complex)
    tensor[0] = kind != VertexType.H_BOX or legs > 0
    tensor[-1] = corner + (tensor[0] if legs == 0 else 0)
    tensor = tensor.reshape((2,) * legs)
    for leg in range(legs if kind == VertexType.X else 0):
        tensor = np.moveaxis(np.tensordot(HADAMARD, tensor, (1, leg)), 0, leg)
    return tensor


def diagram_matrix(diagram):
    """A small diagram's matrix from the definition of each vertex, with one index for each end of each edge."""
    legs = {v: [] for v in diagram.vertices()}
    operands, count = [np.array(1), []], 0
    for edge in diagram.edges():
        ends = [count, count + 1]
        count += 2
        operands += [HADAMARD if diagram.edge_type(edge) == EdgeType.HADAMARD else np.eye(2), ends]
        for v, index in zip(diagram.edge_st(edge), ends):
            legs[v].append(index)
    for v, indices in legs.items():
        if diagram.type(v) not in (VertexType.BOUNDARY, VertexType.DUMMY):
            operands += [vertex_tensor(diagram, v, len(indices)), indices]
    open_legs = [legs[v][0] for v in (*diagram.outputs(), *diagram.inputs())]
    return np.einsum(*operands, open_legs, optimize=("greedy", 2**22)).reshape(2 ** len(diagram.outputs()), -1)


def subsets(items):
    return map(set, chain.from_iterable(combinations(items, k) for k in range(len(items) + 1)))


def odd(graph, members):
    return {v for v in graph if len(members & set(graph[v])) % 2}


def must_follow(graph, u, members):
    """The vertices that must be measured after u if c(u) = members, or None if that set cannot correct u."""
    touched, labels = odd(graph.graph, members), graph.labels
    in_set, in_odd = u in members, u in touched
    corrects = {
        "XY": in_odd and not in_set,
        "XZ": in_set and in_odd,
        "YZ": in_set and not in_odd,
        "X": in_odd,
        "Z": in_set,
        "Y": in_set != in_odd,
    }[labels[u]]
    later = {v for v in members if labels.get(v, "X") not in ("X", "Y")}
    later |= {v for v in touched if labels.get(v, "Z") not in ("Y", "Z")}
    later |= {v for v in members ^ touched if labels.get(v) == "Y"}
    return later - {u} if corrects else None


def brute_force_layers(graph):
    """The layers of the maximally delayed Pauli flow, last measured first, or None if there is no flow."""
    candidates = list(subsets([v for v in graph.graph if v not in graph.inputs]))
    options = {u: [f for c in candidates if (f := must_follow(graph, u, c)) is not None] for u in graph.labels}
    layers, solved = [], set()
    while len(solved) < len(options):
        layers.append({u for u in options if u not in solved and any(f <= solved for f in options[u])})
        if not layers[-1]:
            return None
        solved |= layers[-1]
    return layers


def rank(matrix):
    matrix, found = np.array(matrix, np.uint8), 0
    for column in range(matrix.shape[1]):
        rows = found + matrix[found:, column].nonzero()[0]
        if len(rows):
            matrix[rows[1:]] ^= matrix[rows[0]]
            matrix[[found, rows[0]]] = matrix[[rows[0], found]]
            found += 1
    return found

"""Fewer T gates and other rotations, through the public calls."""

import random
from fractions import Fraction
from functools import reduce

import numpy as np
import pytest
import pyzx as zx
from pyzx.circuit import gates
from pyzx.symbolic import new_var
from qiskit import qasm2
from qiskit.quantum_info import Operator

import pyzx_pauliflow as pf
from pyzx_pauliflow.circuits.packed_gates import pack_gates
from pyzx_pauliflow.circuits.pyzx_conversion import to_gate_list
from pyzx_pauliflow.cli import main
from pyzx_pauliflow.integrations.qiskit import PauliFlowPass
from pyzx_pauliflow.rotations.comparing.difference import difference_by_merging
from pyzx_pauliflow.rotations.comparing.match_conjugated import fold_to_match
from pyzx_pauliflow.rotations.folding import pauli_sums
from pyzx_pauliflow.rotations.folding.fold import (
    QUICK_FOLDING,
    USUAL_FOLDING,
    USUAL_LIMITS,
    FoldingLimits,
    fold_rotations,
)
from pyzx_pauliflow.rotations.from_diagram import diagram_form
from pyzx_pauliflow.rotations.merging import merge_gates
from pyzx_pauliflow.support.angles import add

from ...builders import at_stage
from ...either_way import running
from ...oracles import circuit_matrix, same_up_to_scalar
from ..toffolis import circuit_of, many_controlled_not, multiplier, ripple_adder, tangle


def reduced_t_count(circuit):
    return zx.tcount(at_stage(circuit, "reduced"))


def with_one_gate_changed(circuit, draw):
    changed, place = circuit.copy(), draw.randrange(len(circuit.gates))
    gate = changed.gates[place]
    if isinstance(gate, gates.ZPhase):
        changed.gates[place] = gates.ZPhase(gate.target, gate.phase + Fraction(draw.randint(1, 7), 4))
    else:
        del changed.gates[place]
    return changed


@pytest.mark.slow
@pytest.mark.parametrize(("objective", "effort"), [("two_qubit", 1), ("two_qubit", 3), ("depth", 2), ("t_count", 1)])
def test_results_have_the_same_matrix_and_are_proved_to(objective, effort):
    fewer = 0
    for seed in range(15):
        circuit = tangle(seed)
        results = [pf.optimize_circuit(circuit, objective=objective, effort=effort)]
        results.append(pf.extract_with_pauli_flow(at_stage(circuit, "reduced"), objective=objective, effort=effort))
        for result in results:
            assert same_up_to_scalar(circuit_matrix(result), circuit_matrix(circuit)), seed
            assert pf.equivalent(circuit, result) is True
            assert result.tcount() <= reduced_t_count(circuit)
        assert objective != "two_qubit" or results[0].twoqubitcount() <= circuit.twoqubitcount()
        fewer += results[0].tcount() < reduced_t_count(circuit)
    assert fewer >= (5 if objective == "t_count" else 1)


@pytest.mark.slow
@pytest.mark.parametrize("controls", [4, 5, 7])
def test_a_many_controlled_not_reaches_the_counts_of_maslov(controls):
    """Proposition 5 of arXiv:1508.03273."""
    circuit = many_controlled_not(controls)
    assert pf.optimize_circuit(circuit).tcount() == 8 * controls - 8 < reduced_t_count(circuit)
    result = pf.optimize_circuit(circuit, effort=3)
    assert result.twoqubitcount() <= 8 * controls - 12
    assert pf.equivalent(circuit, result) is pf.equivalent(result, circuit) is True


@pytest.mark.slow
def test_an_adder_gains_from_other_relative_phases():
    circuit = ripple_adder(3)
    result = pf.optimize_circuit(circuit, effort=6)
    assert result.twoqubitcount() <= 28
    assert same_up_to_scalar(circuit_matrix(result), circuit_matrix(circuit))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("circuit", "options"),
    [
        (multiplier(5), {"objective": "t_count"}),
        (many_controlled_not(7), {"effort": 2}),
        (ripple_adder(6), {"effort": 4}),
    ],
)
def test_wide_results_are_proved_and_changed_ones_never(circuit, options):
    result, draw = pf.optimize_circuit(circuit, **options), random.Random(0)
    assert pf.equivalent(circuit, result) is True
    assert not any(pf.equivalent(circuit, with_one_gate_changed(result, draw)) for _ in range(4))


def test_the_result_does_not_depend_on_threads():
    for options in ({"objective": "t_count"}, {"effort": 3}):
        one, two = (pf.optimize_circuit(multiplier(3), threads=threads, **options) for threads in (1, 2))
        assert one.gates == two.gates


@pytest.mark.slow
def test_symbols_measurements_and_ancillas_pass_through():
    circuit = multiplier(3)
    circuit.add_gate("ZPhase", 0, new_var("a", is_bool=False))
    circuit.add_gate(gates.Measurement(7, result_bit=0))
    result = pf.optimize_circuit(circuit, objective="t_count")
    assert result.qubits == 9
    angles = [gate.phase for gate in result.gates if isinstance(gate, gates.ZPhase)]
    numbers = [angle for angle in angles if isinstance(angle, Fraction)]
    assert len(angles) - len(numbers) == 1
    assert sum(angle.denominator == 4 for angle in numbers) < reduced_t_count(multiplier(3))
    assert pf.equivalent(circuit, result) is True
    for seed in range(6):
        diagram = tangle(seed).to_graph()
        diagram.apply_state("/+//0/")
        isometry = pf.extract_with_pauli_flow(diagram, objective="t_count")
        assert same_up_to_scalar(circuit_matrix(isometry), diagram.to_matrix()), seed


@pytest.mark.slow
def test_on_a_device():
    circuit, line = multiplier(3), [(q, q + 1) for q in range(8)]
    for source in (circuit, at_stage(circuit, "reduced")):
        routed = pf.route(source, line, objective="t_count")
        assert routed.circuit.tcount() < reduced_t_count(circuit)
        wires = [*routed.final_layout, *(9 + qubit for qubit in routed.initial_layout)]
        in_order = circuit_matrix(routed.circuit).reshape([2] * 18).transpose(wires).reshape(512, 512)
        assert same_up_to_scalar(in_order, circuit_matrix(circuit))
    fitting = pf.route(circuit, line, effort=0).circuit
    result = pf.optimize_circuit(fitting, coupling=line, objective="t_count")
    assert result.tcount() < fitting.tcount()
    assert all(abs(gate.control - gate.target) == 1 for gate in result.gates if hasattr(gate, "control"))
    assert same_up_to_scalar(circuit_matrix(result), circuit_matrix(fitting))


@pytest.mark.slow
@pytest.mark.parametrize("options", [{}, {"effort": 3}, {"objective": "t_count"}])
def test_the_qiskit_pass_keeps_the_phase(options):
    for circuit in [many_controlled_not(4), *map(tangle, range(8))]:
        given = qasm2.loads(pf.to_qasm(circuit))
        result = PauliFlowPass(**options)(given)
        assert np.allclose(Operator(result).data, Operator(given).data)
        expected = pf.optimize_circuit(circuit, **options).twoqubitcount()
        assert result.num_nonlocal_gates() <= expected + 3 + expected // 10


@pytest.mark.slow
def test_the_command_line_verifies_and_reports_what_it_cost(tmp_path, capsys):
    circuit = multiplier(5)
    (source := tmp_path / "in.qasm").write_text(pf.to_qasm(circuit))
    assert main(["optimize", str(source), "--objective", "t_count", "-o", str(tmp_path / "out.qasm")]) == 0
    result, report = pf.load(tmp_path / "out.qasm"), capsys.readouterr().err
    assert result.tcount() < reduced_t_count(circuit)
    assert f"-> {result.tcount()}, two-qubit gates {circuit.twoqubitcount()} -> {result.twoqubitcount()}" in report
    assert "verified equal" in report


def trotter_steps(seed, qubits):
    draw, step = random.Random(seed), []
    for _ in range(3 * qubits):
        support = draw.sample(range(qubits), draw.randint(2, 4))
        turn = [("HAD", qubit) for qubit in support if draw.random() < 0.5]
        turn += [("CNOT", qubit, support[0]) for qubit in support[1:]]
        step += [*turn, ("ZPhase", support[0], Fraction(draw.randrange(1, 48), 97)), *reversed(turn)]
    return circuit_of(qubits, 2 * step)


@pytest.mark.slow
@pytest.mark.parametrize("circuit", [trotter_steps(0, 18), multiplier(7)])
def test_extraction_from_a_wide_reduced_diagram_is_no_longer_than_its_circuit(circuit):
    result = pf.extract_with_pauli_flow(at_stage(circuit, "reduced"))
    assert result.twoqubitcount() <= circuit.twoqubitcount()
    assert pf.equivalent(circuit, result) is True


def test_phase_gadgets_leave_an_unreduced_diagram_its_gate_order():
    for seed, qubits in enumerate([3, 4, 5, 5, 30]):
        draw, circuit = random.Random(seed), zx.generate.CNOT_HAD_PHASE_circuit(qubits, 15 * qubits, seed=seed)
        for _ in range(3):
            gadget = gates.PhaseGadget(Fraction(draw.randint(1, 7), 4), *draw.sample(range(qubits), draw.randint(2, 3)))
            circuit.gates.insert(draw.randrange(len(circuit.gates)), gadget)
        result = pf.extract_with_pauli_flow(circuit.to_graph(), effort=0)
        assert result.twoqubitcount() <= circuit.to_basic_gates().twoqubitcount()
        assert pf.equivalent(circuit, result) is True
        assert qubits > 5 or same_up_to_scalar(circuit_matrix(result), circuit_matrix(circuit))


@pytest.mark.slow
def test_a_long_circuit_is_reduced_run_by_run(monkeypatch):
    monkeypatch.setattr("pyzx_pauliflow.rotations.t_count.search.LONGEST_RUN", 45)
    circuit = zx.Circuit(9)
    for _ in range(3):
        circuit.add_circuit(multiplier(3))
        circuit.add_circuit(circuit_of(9, [("HAD", qubit) for qubit in range(9)]))
    result = pf.optimize_circuit(circuit, objective="t_count")
    assert 45 < result.tcount() < pf.optimize_circuit(circuit).tcount()
    assert same_up_to_scalar(circuit_matrix(result), circuit_matrix(circuit))


def two_ladders(seed):
    circuit = many_controlled_not(4)
    circuit.add_circuit(circuit_of(7, [("HAD", qubit) for qubit in range(seed, 7)]))
    circuit.add_circuit(many_controlled_not(4))
    return circuit


@pytest.mark.slow
@pytest.mark.parametrize("stages", [QUICK_FOLDING, USUAL_FOLDING])
def test_a_circuit_and_its_reduced_diagram_are_folded_alike(stages):
    shortened = 0
    for circuit in [*map(two_ladders, range(4)), many_controlled_not(7), *(tangle(seed, 5) for seed in range(30))]:
        forms = merge_gates(pack_gates(to_gate_list(circuit)[0])).form, diagram_form(at_stage(circuit, "reduced")).form
        given, other = (reduce(fold_rotations, stages, form) for form in forms)
        assert difference_by_merging(given, other).is_proof()
        shortened += len(given.rotations) < len(forms[0].rotations)
    assert shortened >= 5


@pytest.mark.slow
def test_folding_is_the_same_compiled_and_as_plain_python():
    wide = circuit_of(70, [("CNOT", qubit, qubit + 1) for qubit in range(69)])
    wide.gates[:0] = many_controlled_not(9).gates
    circuits = [wide, *map(two_ladders, range(4)), *(tangle(seed, 5) for seed in range(90))]
    forms = [merge_gates(pack_gates(to_gate_list(circuit)[0])).form for circuit in circuits]
    cases = [(form, FoldingLimits(first=4, most=64, work=100, least_work=0)) for form in forms]
    cases += [(form, USUAL_LIMITS) for form in forms[5:]]
    results = []
    for compiled in (True, False):
        with running(compiled, pauli_sums._carry):
            results.append([fold_rotations(*case) for case in cases])
    assert results[0] == results[1]
    assert sum(folded is not form for folded, (form, _) in zip(results[0], cases)) >= 20


@pytest.mark.slow
def test_results_from_any_source_and_effort_are_proved_equal_at_a_width_past_simulation():
    circuit = many_controlled_not(12)
    diagram = at_stage(circuit, "reduced")
    quick, usual = (pf.extract_with_pauli_flow(diagram, effort=effort) for effort in (0, 1))
    assert usual.tcount() < quick.tcount() < reduced_t_count(circuit)
    assert pf.equivalent(circuit, usual) is True
    assert pf.equivalent(usual, pf.optimize_circuit(circuit, effort=0)) is True


def test_a_form_is_folded_like_another_that_was_folded_as_it_stood(monkeypatch):
    monkeypatch.setattr("pyzx_pauliflow.rotations.folding.fold._MOST_TO_SORT", 0)
    for circuit in map(two_ladders, range(4)):
        given = merge_gates(pack_gates(to_gate_list(circuit)[0])).form
        other = fold_rotations(diagram_form(at_stage(circuit, "reduced")).form, USUAL_LIMITS)
        assert difference_by_merging(given, other).left()
        assert difference_by_merging(fold_to_match(given, other, add), other).is_proof()

"""From a rotation form, or from gates, to checked gates: split into parts, fold, search, replay.

A *candidate* is a sequence of gates and rotations for a form. The search starts from greedy passes, and from the
candidate that a *known circuit* for the same map gives, if there is one.
"""

from __future__ import annotations

from functools import partial
from itertools import chain
from typing import NamedTuple

import numpy as np

from ..circuits.coupling import Coupling
from ..circuits.gates import Gate, GateList, on_qubits, qubits_used, renumbered
from ..circuits.packed_gates import pack_gates
from ..rotations.folding.fold import FoldingPlan, fold_form, fold_gates
from ..rotations.form import RotationForm
from ..rotations.independent_parts import connected_sets, form_links, gate_links, split_form, split_gates
from ..rotations.merging import merge_gates
from ..support.angles import is_symbolic
from ..support.garbage_collector import collector_paused
from ..support.limits import require_width
from .device.placed_sequence import PlacedSequence, replay_on_device
from .device.swaps import along_edges
from .options import Options
from .replay import replay, self_check
from .sequence import Candidate, gate_count, one_qubit_sequence, sequence_of_circuit
from .t_count_rounds import with_fewer_t_gates


class Start(NamedTuple):
    """Where a search starts: a folded form, and the candidate from a known circuit if that is of any use."""

    form: RotationForm
    known: Candidate | None


class Starts(NamedTuple):
    """The start after all folding. If folding changed anything, also the one that effort 0 has, which folds less."""

    folded: Start
    quick: Start | None


@collector_paused()
def _candidates_from(circuit: GateList, plan: FoldingPlan) -> tuple[Candidate, Candidate]:
    """A circuit's own gate order after the first stage of folding, and after the last: the same if nothing folds."""
    stages = fold_gates(packed := pack_gates(circuit), plan)
    first = sequence_of_circuit(*stages[0])
    nothing_folds = stages[-1][0] is packed
    return first, first if nothing_folds or len(stages) == 1 else sequence_of_circuit(*stages[-1])


def _starts_from_circuit(circuit: GateList, plan: FoldingPlan) -> Starts:
    quick, folded = _candidates_from(circuit, plan)
    return Starts(Start(folded.form, folded), None if quick is folded else Start(quick.form, quick))


def _starts_from_form(form: RotationForm, known_circuit: GateList | None, plan: FoldingPlan) -> Starts:
    def start_from(folded_form: RotationForm, known: Candidate | None) -> Start:
        raises_t_count = known is not None and len(known.form.rotations) > len(form.rotations)
        return Start(folded_form, None if raises_t_count else known)

    forms = fold_form(form, plan)
    quick_known, known = _candidates_from(known_circuit, plan) if known_circuit else (None, None)
    if forms[-1] is form and quick_known is known:
        return Starts(start_from(form, known), None)
    return Starts(start_from(forms[-1], known), start_from(forms[0], quick_known))


def _best_candidate(start: Start, options: Options, up_to_perm: bool) -> Candidate:
    form, known = start
    if known is None and form.qubits == 1:
        return Candidate(form, one_qubit_sequence(form))
    # Gates that form a tree entangle all the qubits, which no fewer can do.
    fewest = 1 if up_to_perm or form.stabilisers or options.for_depth else form.qubits - 1
    if known is not None and gate_count(known.ops) <= fewest:
        return known
    from .all_to_all.equivalent_forms import search_among_forms

    return search_among_forms(form, known, options, up_to_perm)


def _gates_from(start: Start, options: Options, up_to_perm: bool) -> GateList:
    if options.for_t_count:
        shorter = with_fewer_t_gates(start.form, options)
        if shorter is start.form:
            options = options._replace(objective="two_qubit")
        as_few_t_gates = start.known is not None and len(start.known.form.rotations) <= len(shorter.rotations)
        start = Start(shorter, start.known if as_few_t_gates else None)
    best = _best_candidate(start, options, up_to_perm)
    return replay(best.form, best.ops, up_to_perm)


def _synthesize_part(starts: Starts, options: Options, up_to_perm: bool) -> GateList:
    """Gates for a map that does not fall into independent parts."""
    result = _gates_from(starts.folded, options, up_to_perm)
    if starts.quick is None or options.effort == 0 or options.for_t_count:
        return result
    # More folding can cost gates, and more effort must never do worse than effort 0.
    quick_result = _gates_from(starts.quick, options._replace(effort=0, progress=False), up_to_perm)
    return _better(quick_result, result, options)


def _content(form: RotationForm, circuit: GateList | None) -> object:
    """All that the gates for a part depend on, or ``None`` if it has variables."""
    rotations, gates = tuple(form.rotations), tuple(circuit.gates) if circuit else None
    if any(is_symbolic(item.angle) for items in (rotations, gates or ()) for item in items):
        return None
    return rotations, gates, tuple(form.x_images), tuple(form.z_images), tuple(form.stabilisers)


def synthesize(
    form: RotationForm, known_circuit: GateList | None, options: Options, up_to_perm: bool = False
) -> GateList:
    """Gates for the form. The result is no worse than ``known_circuit``, which must be the same map."""
    links = chain(form_links(form), gate_links(known_circuit.gates if known_circuit else ()))
    parts = connected_sets(links, form.qubits)
    circuits = split_gates(known_circuit.gates, known_circuit.inputs, parts) if known_circuit else [None] * len(parts)
    gates: list[Gate] = []
    # Idle wires are parts too, and all alike.
    done: dict[object, GateList] = {}
    for qubits, part_form, part_circuit in zip(parts, split_form(form, parts), circuits):
        key = _content(part_form, part_circuit) if len(qubits) == 1 else None
        if key is None or key not in done:
            done[key] = _synthesize_part(
                _starts_from_form(part_form, part_circuit, options.folding), options, up_to_perm
            )
        gates += renumbered(done[key].gates, qubits)
    return GateList(form.qubits, form.inputs, gates)


def _on_device(circuit: GateList, device: Coupling, options: Options) -> GateList:
    """Gates for a circuit that fits a device, with every qubit in the same place."""
    given = sequence_of_circuit(*fold_gates(pack_gates(circuit), options.folding)[-1])
    if options.for_t_count and (shorter := with_fewer_t_gates(given.form, options)) is not given.form:
        anywhere = replay(*_best_candidate(Start(shorter, None), options, up_to_perm=False))
        fitting = pack_gates(anywhere._replace(gates=along_edges(anywhere.gates, device)))
        given = sequence_of_circuit(fitting, merge_gates(fitting))
    wires = list(range(device.size))
    placed = PlacedSequence(given.form, wires, given.ops, np.array(wires, np.int64))
    if gate_count(given.ops) > (1 if options.for_depth else device.size - 1):
        from .device.search import OpenEnds, search_on_device

        placed = search_on_device([placed], device, OpenEnds(), options)
    gates, inputs = replay_on_device(placed, device)
    self_check(inputs.tolist() == placed.outputs.tolist() == wires)
    return GateList(device.size, device.size, gates)


def cost(circuit: GateList, options: Options) -> tuple[int, ...]:
    """What circuits are compared by: the objective first, and then what breaks ties."""
    gates, rotations, depth = circuit.two_qubit_count(), circuit.rotation_count(), circuit.two_qubit_depth()
    orders = {
        "two_qubit": (gates, rotations, depth),
        "depth": (depth, gates, rotations),
        "balanced": (gates * depth, gates, rotations),
        "t_count": (rotations, gates, depth),
    }
    return (*orders[options.objective], len(circuit.gates))


def _better(new: GateList, old: GateList, options: Options) -> GateList:
    """The one that costs less. For "balanced", the new one may have no more of either gates or depth."""
    has_more = new.two_qubit_count() > old.two_qubit_count() or new.two_qubit_depth() > old.two_qubit_depth()
    if options.objective == "balanced" and has_more:
        return old
    return min(new, old, key=partial(cost, options=options))


def optimize_gates(gates: list[Gate], options: Options, coupling: Coupling | None = None) -> list[Gate]:
    """Gates equal to the given ones up to a phase, on the same qubits, and no worse. They fit a device if those do."""
    used = qubits_used(gates)
    require_width(len(used))
    packed = on_qubits(gates, used)
    parts, result = connected_sets(gate_links(packed.gates), len(used)), []
    for part, given in zip(parts, split_gates(packed.gates, packed.inputs, parts)):
        qubits = [used[qubit] for qubit in part]
        if coupling is None:
            found = _synthesize_part(_starts_from_circuit(given, options.folding), options, up_to_perm=False)
        else:
            found = _on_device(given, coupling.restricted_to(qubits), options)
        saves_gates = not options.for_depth and found.two_qubit_count() < given.two_qubit_count()
        result += renumbered((found if saves_gates else _better(found, given, options)).gates, qubits)
    return result

"""A program whose measurements can all wait until the end is an isometry, and gets the whole search for one."""

from __future__ import annotations

from collections.abc import Sequence

from pyzx.circuit import Circuit
from pyzx.circuit import gates as zx

from ..circuits.pyzx_conversion import to_pyzx_gate
from ..diagram.outcomes.deferral import is_unread
from ..gf2.bits import multiply
from ..rotations.ancillas import merge_with_stabilisers
from ..rotations.form import RotationForm
from ..rotations.paulis import Pauli, anticommute
from ..synthesis.options import Options
from ..synthesis.pipeline import synthesize
from .conditions import Bits
from .program import Program, as_rotation_form
from .schedule import SELECTED


def has_only_final_measurements(program: Program) -> bool:
    """Whether nothing depends on a Boolean variable, and every outcome writes a bit."""
    names = [event.outcome for event in program.events if event.outcome]
    is_plain = not any(is_unread(name) or name.startswith(SELECTED) for name in names)
    return is_plain and not any(event.variables for event in program.events + program.outputs)


def with_outputs_on(form: RotationForm, places: Sequence[int]) -> RotationForm:
    """The form with output q on qubit ``places[q]``."""
    permutation = [1 << place for place in places]

    def moved(string: Pauli) -> Pauli:
        x, z = multiply(string[:2], permutation)
        return x, z, string[2]

    xs, zs = (multiply([rotation[part] for rotation in form.rotations], permutation) for part in (0, 1))  # type: ignore[misc]
    rotations = [rotation._replace(x=x, z=z) for rotation, x, z in zip(form.rotations, xs, zs)]
    return form.conjugating(moved).with_rotations(rotations)


def _places(form: RotationForm, heights: Sequence[float]) -> list[int]:
    """A qubit for each output and outcome, where it needs no SWAP if that can be told.

    The outputs stay at the ``heights`` at which they are drawn. Any qubit may write any bit.
    """
    places = [int(height) for height in heights]
    if places != sorted(set(places)) or not all(0 <= place < form.qubits for place in places):
        places = list(range(len(heights)))
    free = sorted(set(range(form.qubits)).difference(places))

    def stays_on(qubit: int, outcome: int) -> bool:
        x, z = (tuple(part & 1 << outcome for part in image[qubit][:2]) for image in (form.x_images, form.z_images))
        return anticommute((x[0], x[1], 0), (z[0], z[1], 0))

    in_order = dict(zip(free, range(len(places), form.qubits)))
    chosen = {outcome: qubit for qubit, outcome in in_order.items() if qubit >= form.inputs or stays_on(qubit, outcome)}
    for qubit in sorted(set(free).difference(chosen.values())):
        left = [outcome for outcome in in_order.values() if outcome not in chosen]
        chosen[next((outcome for outcome in left if stays_on(qubit, outcome)), left[0])] = qubit
    return places + [chosen[outcome] for outcome in sorted(chosen)]


def circuit_with_final_measurements(
    program: Program, heights: Sequence[float], bits: Bits, options: Options
) -> Circuit:
    """The circuit, on one qubit for each output and outcome. ``heights`` are those of the diagram's outputs."""
    form = merge_with_stabilisers(as_rotation_form(program))
    places = _places(form, heights)
    gates = list(map(to_pyzx_gate, synthesize(with_outputs_on(form, places), None, options).gates))
    names = [event.outcome for event in program.events if event.outcome]
    gates += [zx.Measurement(qubit, result_symbol=name) for qubit, name in zip(places[len(heights) :], names)]
    return bits.circuit(form.inputs, form.qubits, gates)

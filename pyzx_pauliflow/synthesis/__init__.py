"""From Pauli rotations and a Clifford to gates."""

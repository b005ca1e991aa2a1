"""A linear map as a Clifford followed by Pauli rotations."""

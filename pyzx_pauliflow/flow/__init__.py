"""Open graphs and Pauli flow, after Mitosek and Backens. Nothing here knows about PyZX."""

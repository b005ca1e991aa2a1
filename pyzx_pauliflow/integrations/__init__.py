"""Bridges to Qiskit and Graphix. Each needs the extra of its name."""

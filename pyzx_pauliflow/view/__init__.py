"""Self-contained pictures of flows, obstructions, rewrites and matrices."""

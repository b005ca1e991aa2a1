"""From a PyZX diagram to an open graph, and back."""

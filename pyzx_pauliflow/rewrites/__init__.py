"""Whether a rewrite keeps flow."""

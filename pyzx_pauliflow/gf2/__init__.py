"""Linear algebra over GF(2). A row is a Python integer whose bit j is the entry in column j."""

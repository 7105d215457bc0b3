"""The solvers of `plastic-column`."""

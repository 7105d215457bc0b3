"""The benchmark problems, one module each."""

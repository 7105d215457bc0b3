"""Solver output files, one module per format."""

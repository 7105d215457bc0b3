"""Verdicts, hints and convergence."""

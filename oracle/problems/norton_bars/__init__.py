"""What the creeping beam and column share: their dimensionless form and their solvers."""

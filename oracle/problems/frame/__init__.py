"""The solvers behind `frame-member`, which work in the dimensionless terms of `member.py`."""

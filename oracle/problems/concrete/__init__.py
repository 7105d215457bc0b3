"""What the `concrete-*` problems share: Arutyunyan's law 1.9 and the solvers for it."""

"""Precision, ODEs, quadrature and fits. Knows nothing of creep."""

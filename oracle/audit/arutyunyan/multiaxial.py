"""Witnesses of deformation theory (1.20, 1.22), worked in principal axes."""

from typing import Any

from mpmath import mp

from oracle.audit.arutyunyan.samples import witness_of
from oracle.formulas.arutyunyan import multiaxial as paper
from oracle.formulas.arutyunyan.multiaxial import StrainTensor, StressTensor
from oracle.numerics.precision import Real


def _symmetric(x: Real, y: Real, z: Real, xy: Real, xz: Real, yz: Real) -> Any:
    return mp.matrix([[x, xy, xz], [xy, y, yz], [xz, yz, z]])


def _stress_matrix(s: StressTensor) -> Any:
    return _symmetric(s.sigma_x, s.sigma_y, s.sigma_z, s.tau_xy, s.tau_xz, s.tau_yz)


def _strain_matrix(e: StrainTensor) -> Any:
    normal = e.eps_x, e.eps_y, -e.eps_x - e.eps_y
    return _symmetric(*normal, e.gamma_xy / 2, e.gamma_xz / 2, e.gamma_yz / 2)


def _deviator_size(tensor: Any) -> Real:
    values = mp.eigsy(tensor, eigvals_only=True)
    return mp.norm(values - mp.fsum(values) / 3)


def _stress_intensity(tensor: Any) -> Real:
    return _deviator_size(tensor) / _deviator_size(mp.diag([1, 0, 0]))


@witness_of(paper.stress_intensity)
def _mean_and_intensity(stress: StressTensor) -> tuple[Real, Real]:
    """The principal stresses: their mean, and their deviator against that of a unit pull."""
    tensor = _stress_matrix(stress)
    return mp.fsum(mp.eigsy(tensor, eigvals_only=True)) / 3, _stress_intensity(tensor)


@witness_of(paper.strain_intensity)
def _strain_intensity(strain: StrainTensor) -> Real:
    """The size of the principal strains, over that of a unit stretch with no change of volume."""
    return _deviator_size(_strain_matrix(strain)) / _deviator_size(mp.diag([1, -0.5, -0.5]))


@witness_of(paper.deformation_theory_stress, sigma_i="79 13 53")
def _deformation_theory(sigma: Real, sigma_i: Real, strain: StrainTensor) -> tuple[Real, ...]:
    """A deviator parallel to the strain tensor, scaled until its intensity is sigma_i."""
    tensor = _strain_matrix(strain)
    stress = tensor * (sigma_i / _stress_intensity(tensor)) + sigma * mp.eye(3)
    return tuple(stress[place] for place in ((0, 0), (1, 1), (2, 2), (0, 1), (0, 2), (1, 2)))


@witness_of(paper.surface_traction, nx="0.3 -2.3 5", ny="-0.7 1.9 3", nz="1.3 0.4 -7")
def _traction(nx: Real, ny: Real, nz: Real, stress: StressTensor) -> tuple[Real, ...]:
    """Equilibrium of a tetrahedron whose other three faces are principal planes."""
    values, axes = mp.eigsy(_stress_matrix(stress))
    normal = mp.matrix([nx, ny, nz])
    areas = [mp.fdot(axes.column(i), normal) / mp.norm(normal) for i in range(3)]
    return tuple(sum(values[i] * areas[i] * axes[j, i] for i in range(3)) for j in range(3))

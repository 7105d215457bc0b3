"""Deformation theory for an incompressible body (1.20, 1.22). Shear strains are angles."""

from dataclasses import astuple, dataclass

from mpmath import mp

from oracle.errors import require
from oracle.formulas.arutyunyan.arguments import spread
from oracle.formulas.registry import formula
from oracle.numerics.precision import Real


@dataclass(frozen=True)
class StressTensor:
    sigma_x: Real
    sigma_y: Real
    sigma_z: Real
    tau_xy: Real
    tau_xz: Real
    tau_yz: Real


@dataclass(frozen=True)
class StrainTensor:
    """A strain with no change of volume."""

    eps_x: Real
    eps_y: Real
    gamma_xy: Real
    gamma_xz: Real
    gamma_yz: Real

    @property
    def normal(self) -> tuple[Real, Real, Real]:
        return self.eps_x, self.eps_y, -self.eps_x - self.eps_y

    @property
    def shear(self) -> tuple[Real, Real, Real]:
        return self.gamma_xy, self.gamma_xz, self.gamma_yz


def _differences(x: Real, y: Real, z: Real) -> Real:
    return (x - y) ** 2 + (y - z) ** 2 + (z - x) ** 2


def _strain_intensity(strain: StrainTensor) -> Real:
    shear = mp.fsum(strain.shear, squared=True)
    return mp.sqrt(2) / 3 * mp.sqrt(_differences(*strain.normal) + 3 * shear / 2)


@formula("arutyunyan/stress-intensity", gives=("sigma", "sigma_i"))
@spread
def stress_intensity(stress: StressTensor) -> tuple[Real, Real]:
    """The mean stress and the stress intensity, as defined after 1.20."""
    normal, shear = astuple(stress)[:3], astuple(stress)[3:]
    squares = _differences(*normal) + 6 * mp.fsum(shear, squared=True)
    return mp.fsum(normal) / 3, mp.sqrt(2) / 2 * mp.sqrt(squares)


@formula("arutyunyan/strain-intensity", gives="eps_i")
@spread
def strain_intensity(strain: StrainTensor) -> Real:
    """The strain intensity, as defined after 1.20."""
    return _strain_intensity(strain)


@formula("arutyunyan/1.20", gives=("sigma_x", "sigma_y", "sigma_z", "tau_xy", "tau_xz", "tau_yz"))
@spread
def deformation_theory_stress(sigma: Real, sigma_i: Real, strain: StrainTensor) -> tuple[Real, ...]:
    """1.20: the stresses with the mean sigma and the intensity sigma_i that go with a strain."""
    require(sigma_i >= 0, "sigma_i must be >= 0")
    require(any(astuple(strain)), "the strains must not all be 0")
    secant = sigma_i / (3 * _strain_intensity(strain))
    normal = [sigma + 2 * secant * component for component in strain.normal]
    return *normal, *(secant * component for component in strain.shear)


@formula("arutyunyan/1.22", gives=("F_nx", "F_ny", "F_nz"))
@spread
def surface_traction(nx: Real, ny: Real, nz: Real, stress: StressTensor) -> tuple[Real, ...]:
    """1.22: the traction on a surface whose outward normal, of any length, is (nx, ny, nz)."""
    length = mp.norm([nx, ny, nz])
    require(length > 0, "nx, ny and nz must not all be 0")
    return (
        (stress.sigma_x * nx + stress.tau_xy * ny + stress.tau_xz * nz) / length,
        (stress.tau_xy * nx + stress.sigma_y * ny + stress.tau_yz * nz) / length,
        (stress.tau_xz * nx + stress.tau_yz * ny + stress.sigma_z * nz) / length,
    )

"""Arguments for the witnesses, written as a table, and a bar to give them dimensions."""

from dataclasses import dataclass

from mpmath import mpf

from oracle.numerics.precision import Real


def rows(names: str, *lines: str) -> list[dict[str, str]]:
    """Pair the space-separated names with each line of values."""
    return [dict(zip(names.split(), line.split(), strict=True)) for line in lines]


@dataclass(frozen=True)
class Dimensions:
    """Arbitrary sizes. A dimensionless result must not depend on them."""

    E: Real
    F: Real
    l: Real
    h: Real
    rho: Real

    @classmethod
    def of(cls, h_over_l: Real = 0.0625) -> "Dimensions":
        return cls(E=mpf(1900), F=mpf("3.7"), l=mpf(43), h=43 * mpf(h_over_l), rho=mpf("7.8"))

"""Rigid molecules that are spheres, or rods with equal ends, as the integrals of C take them."""

import math
from collections.abc import Sequence
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from virialdb.compute._checks import Array
from virialdb.compute._constants import DIPOLE_DIPOLE_K, ELEMENTARY_CHARGE, QUADRUPOLE_QUADRUPOLE_K
from virialdb.compute.integrators._sites import squared_distance
from virialdb.compute.integrators.rigid._body import CORE, WALL, Point, centre
from virialdb.compute.integrators.third._pairs import NO_DIPOLES, AxialPair, RadialPair

from ._mie import Mie

_ROUNDING = 1e-6  # in angstrom
_WALL_IN_KT = 30.0


class _Site(NamedTuple):
    z: float
    point: Point


def rod_pair(
    first: Sequence[Point], second: Sequence[Point], is_geometric: bool, hottest: float
) -> RadialPair | AxialPair:
    rods = _on_axis(first), _on_axis(second)
    Q1, Q2 = (sum(point.quadrupole for point in points) for points in (first, second))
    if (Q1 and any(point.charge for point in second)) or (Q2 and any(point.charge for point in first)):
        raise ValueError("C takes a rod's charges or its point quadrupole, but not one against the other")
    pairs = list(product(*rods))
    repelling = [(a.z, b.z, _mie(a.point, b.point, is_geometric)) for a, b in pairs if a.point.sigma * b.point.sigma]
    polar = [(a, b) for a, b in pairs if a.point.is_polar and b.point.is_polar]

    def energy(r: Array, c1: Any, c2: Any, c12: Any) -> Array:
        u: Any = 0.0
        for z1, z2, mie in repelling:
            d = np.sqrt(squared_distance(z1, z2, r, c1, c2, c12))
            u = u + np.where(d >= CORE * mie.sigma, mie.epsilon * mie.unit.energy(d / mie.sigma), np.inf)
        is_open = u <= max(WALL, _WALL_IN_KT * hottest)
        for a, b in polar:
            d = np.sqrt(squared_distance(a.z, b.z, r, c1, c2, c12))
            u = u + DIPOLE_DIPOLE_K * ELEMENTARY_CHARGE**2 * a.point.charge * b.point.charge / d
            is_open &= d > (a.point.shielding + b.point.shielding) / 2
        return np.where(is_open, u, np.inf)

    size, reach = max(mie.sigma for _, _, mie in repelling), sum(max(site.z for site in rod) for rod in rods)
    if reach < _ROUNDING and not Q1 * Q2:
        return RadialPair(lambda r: energy(r, 1.0, 1.0, 1.0), size, CORE * size)
    return AxialPair(energy, size, reach, 0.75 * QUADRUPOLE_QUADRUPOLE_K * Q1 * Q2)


class _SitePair(NamedTuple):
    unit: Mie
    sigma: float
    epsilon: float


def _mie(a: Point, b: Point, is_geometric: bool) -> _SitePair:
    m, n = 3 + math.sqrt((a.m - 3) * (b.m - 3)), 3 + math.sqrt((a.n - 3) * (b.n - 3))
    sigma = math.sqrt(a.sigma * b.sigma) if is_geometric else (a.sigma + b.sigma) / 2
    return _SitePair(Mie(m, n), sigma, math.sqrt(a.epsilon * b.epsilon))


def _on_axis(points: Sequence[Point]) -> list[_Site]:
    """The sites along the molecule's axis, or a refusal."""
    if any(point.dipole for point in points):
        raise ValueError(NO_DIPOLES)
    offsets = np.array([point.position for point in points]) - centre(points)
    axes = [np.array(point.axis) for point in points if point.quadrupole]
    longest = max([*axes, *offsets], key=np.linalg.norm)
    axis = longest / np.linalg.norm(longest) if np.linalg.norm(longest) > _ROUNDING else np.array([0, 0, 1.0])
    if np.abs(np.cross([*offsets, *axes], axis)).max() > _ROUNDING:
        raise ValueError("C is computed for spheres and linear molecules, and this one is not linear: use B alone")
    sites = [_Site(float(z), point) for z, point in zip(offsets @ axis, points, strict=True)]

    def count(z: float, like: Point) -> int:
        return sum(abs(one.z - z) < _ROUNDING and np.allclose(one.point[2:], like[2:], 1e-9, 0) for one in sites)

    if any(count(z, point) != count(-z, point) for z, point in sites):
        raise ValueError("C is computed for linear molecules with two equal ends, and this one's differ: use B alone")
    if any(point.quadrupole and abs(z) > _ROUNDING for z, point in sites):
        raise ValueError("C takes a point quadrupole only at the centre of a rod: use charges in its place")
    return sites

"""A spherical potential that is given as a table."""

import hashlib
import math
from collections.abc import Callable
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from virialdb.compute._checks import SIZE, Array, number, temperatures
from virialdb.compute._constants import UNIT_B0
from virialdb.compute.integrators._quantum import MOLAR_MASS
from virialdb.compute.integrators._survey import Tail

from ._spherical import SphericalPotential

_FEWEST_ROWS = 4
_MOST_FIRST_PANELS = 2000
_TAIL_PANELS, _TAIL_REACH = 40, 1000.0
_LINEAR_UP_TO = 30  # well depths; the wall above is interpolated as its logarithm
_COLLAPSE_BARRIER = 20  # well depths
_USUAL_TAIL = 6.0


class EndEffects(NamedTuple):
    """By about how much B, in cm3/mol, would differ with other assumptions at a table's ends."""

    inner: Array
    """If u stayed at its first value, in place of the hard core: the most that a rising wall could change it."""
    outer: Array
    """With a tail like r^-6 in place of none; or with the power that the last rows follow, in place of `tail`."""


class TabulatedPotential(SphericalPotential):
    """u/k in K at rising distances `r` in angstrom, and perhaps the `force` -du/dr in K/angstrom.

    Cubics join the rows, and match the force if it is given. An r that stands twice is a step. Below the first r, u is
    infinite; if the table turns over there, as exp-6 does, then below its barrier. Beyond the last r, u is zero, or
    with `tail=6` falls as r^-6. A `molar_mass` in g/mol adds the first quantum correction.

    The `error` of B includes that of the interpolation, which no `rtol` lessens, but not those of the two ends.

    >>> from virialdb.compute import second_virial
    >>> r = np.linspace(2.4, 12, 400)
    >>> argon = TabulatedPotential(r, 4 * 119.8 * ((3.405 / r) ** 12 - (3.405 / r) ** 6), tail=6)
    >>> round(second_virial(argon, 300).B, 2)
    -15.46
    """

    def __init__(
        self,
        r: ArrayLike,
        u: ArrayLike,
        force: ArrayLike | None = None,
        tail: float | None = None,
        molar_mass: float = 0.0,
    ) -> None:
        rows = _checked_rows(r, u, force)
        self.tail = None if tail is None else number("the power of the tail", tail, 3.01, 100)
        self.molar_mass = number("molar_mass", molar_mass, *MOLAR_MASS)
        first = _barrier_row(rows[1])
        self._turns_over, self._rows = first > 0, rows[:, first:]
        self._rows.flags.writeable = False
        self.r, self.u = self._rows[:2]
        steps = self.r[1:][np.diff(self.r) == 0].tolist()
        if steps and self.molar_mass:
            raise ValueError(f"the quantum correction needs a smooth u, but it jumps at r = {steps[0]:.6g} angstrom")
        self.core, self.breaks = float(self.r[0]), tuple(sorted({*steps, float(self.r[-1])}))
        self.sigma = _diameter(self.r, self.u)
        if not SIZE[0] <= self.sigma <= SIZE[1]:
            raise ValueError(f"the molecule would be {self.sigma:.3g} angstrom across: is the unit of r right?")

    def __repr__(self) -> str:
        digest = hashlib.sha256(self._rows.tobytes()).hexdigest()[:16]
        return f"<TabulatedPotential of {len(self.r)} rows #{digest}, tail={self.tail}, molar_mass={self.molar_mass}>"

    def __eq__(self, other: object) -> bool:
        return self is other or (isinstance(other, TabulatedPotential) and repr(self) == repr(other))

    def __hash__(self) -> int:
        return hash(repr(self))

    def energy(self, r: ArrayLike) -> Array:
        """u/k in K at distances `r` in angstrom."""
        return self._energy_by(self._curve, np.asarray(r, dtype=np.float64))

    def end_effects(self, T: ArrayLike) -> EndEffects:
        """How much B at T in K rests on what is assumed at the ends."""
        T, last = temperatures(T), self.r[-1]
        inner = UNIT_B0 * self.core**3 * np.exp(-np.maximum(self.u[0] / T, 0))
        u, slope = self.u[-1], float(self._slope(self.r[-1:])[0])
        if self.tail:
            own = max(-last * slope / u, 3.5) if u else self.tail
            moment = u * (1 / (own - 3) - 1 / (self.tail - 3))
        elif not u and abs(self.u[-2]) > 3 * abs(self.u[-2] - self.u[max(len(self.u) - 3, 0)]):
            moment = self.u[-2] / (_USUAL_TAIL - 3)  # the last row alone lies beyond the cutoff
        else:  # a shifted potential ends at zero, but not level
            moment = max(u, -slope * last / _USUAL_TAIL / 2, key=abs) if u else -slope * last / _USUAL_TAIL
            moment /= _USUAL_TAIL - 3
        return EndEffects(inner, 3 * UNIT_B0 * moment * last**3 / T)

    @property
    def _depth(self) -> float:
        return max(-float(self.u.min()), 1.0)

    @cached_property
    def _linear(self) -> float:
        return _LINEAR_UP_TO * (self._depth if self.u.min() < -1 else 100.0)

    @cached_property
    def _curve(self) -> Any:
        return self._through(lambda count: np.arange(count))

    def _through(self, chosen: Callable[[int], Any]) -> Any:
        """Cubics in asinh(u), through some rows of each piece. In u itself, a steep wall would make them ring."""
        from scipy.interpolate import CubicHermiteSpline, CubicSpline, PPoly

        pieces = []
        for rows in np.split(self._rows, np.flatnonzero(np.diff(self.r) == 0) + 1, axis=1):
            if rows.shape[1] > 1:
                r, u, *force = rows[:, chosen(rows.shape[1])]
                y = np.arcsinh(u / self._linear)
                pieces.append(
                    CubicHermiteSpline(r, y, -force[0] / np.hypot(u, self._linear)) if force else CubicSpline(r, y)
                )
        return PPoly(np.hstack([one.c for one in pieces]), np.unique(np.concatenate([one.x for one in pieces])))

    def _energy_by(self, curve: Any, r: Array) -> Array:
        last = self.r[-1]
        with np.errstate(over="ignore"):
            within = self._linear * np.sinh(curve(np.clip(r, self.core, last)))
        beyond = self.u[-1] * (last / np.maximum(r, last)) ** self.tail if self.tail else 0.0
        return np.where(r < self.core, np.inf, np.where(r > last, beyond, within))

    def _slope(self, r: Array) -> Array:
        u, last = self.energy(r), self.r[-1]
        within = self._curve(np.clip(r, self.core, last), 1) * np.hypot(u, self._linear)
        return np.where(r > last, -(self.tail or 0) * u / np.maximum(r, last), within)

    def _edges(self) -> Array:
        knots = self.r[:: math.ceil(len(self.r) / _MOST_FIRST_PANELS)]
        far = self.r[-1] * np.geomspace(1, _TAIL_REACH, _TAIL_PANELS + 1) if self.tail else ()
        return np.unique([*knots, *self.breaks, *far])

    def _tail(self) -> Tail:
        if not self.tail:
            return Tail(0.0, 0.0)
        return Tail(float(self.u[-1] * self.r[-1] ** 3 * _TAIL_REACH ** (3 - self.tail) / (self.tail - 3)), 0.0)

    @cached_property
    def _coarser(self) -> list[Any]:
        """The curves through the even rows and through the odd ones."""
        return [
            self._through(lambda count, first=first: np.unique([0, *range(first, count, 2), count - 1]))  # type: ignore[misc]
            for first in (0, 1)
        ]

    def _model_error(self, r: Array, weights: Array, probes: Array) -> Array:
        """How far half of the rows miss, with no credit for cancelling. That bounds a jump between two rows, too."""
        u, *coarse = (self._energy_by(curve, r) for curve in (self._curve, *self._coarser))
        misses = [[np.abs(np.exp(-one / T) - np.exp(-u / T)) @ weights for one in coarse] for T in probes.tolist()]
        return 3 * UNIT_B0 * np.minimum(np.max(misses, axis=1), 1e300)


def forces_agree(r: ArrayLike, u: ArrayLike, force: ArrayLike) -> bool:
    """Whether the force is -du/dr between most rows. A wrong sign, unit or column fails nearly everywhere."""
    r, u, force = (np.asarray(column, dtype=np.float64) for column in (r, u, force))
    with np.errstate(all="ignore"):
        secant = -np.diff(u) / np.diff(r)
        miss = np.abs((force[1:] + force[:-1]) / 2 - secant)
        is_off = miss > np.abs(np.diff(force)) + 0.05 * np.abs(secant)
    # Far out, u may change by less than its last digit.
    telling = np.isfinite(secant) & (np.abs(u[:-1]) > 0.05 * abs(u.min())) & (secant != 0)
    return bool(is_off[telling].sum() <= telling.sum() / 2)


def _checked_rows(r: ArrayLike, u: ArrayLike, force: ArrayLike | None) -> Array:
    """Rows r, u and perhaps the force, from the first finite u on."""
    try:
        rows = np.array([r, u] if force is None else [r, u, force], dtype=np.float64)
    except (TypeError, ValueError):
        rows = np.empty(0)
    if rows.ndim != 2:
        raise ValueError("r, u and the force must be lists of numbers, and equally long")
    rows = rows[:, np.logical_or.accumulate(rows[1] != np.inf)]
    if not np.isfinite(rows).all():
        raise ValueError(f"the row at r = {rows[0, ~np.isfinite(rows).all(axis=0)][0]:g} is not finite")
    gaps = np.diff(rows[0])
    if rows.shape[1] < _FEWEST_ROWS:
        raise ValueError(f"a table needs at least {_FEWEST_ROWS} rows with a finite u")
    if rows[0, 0] < 0 or (gaps < 0).any() or ((gaps[1:] == 0) & (gaps[:-1] == 0)).any():
        raise ValueError("r must rise, from zero or above; it may stand twice for a step, but no more")
    if force is not None and not forces_agree(*rows):
        raise ValueError("the force is not -du/dr: check its sign and unit, or leave it out")
    return rows


def _barrier_row(u: Array) -> int:
    """The top of a high barrier within which u only falls; else the first row."""
    top = int(u.argmax())
    depth = -u[top:].min()
    turns_over = depth > 0 and u[top] > _COLLAPSE_BARRIER * depth and (np.diff(u[: top + 1]) > 0).all()
    return top if turns_over and len(u) - top >= _FEWEST_ROWS else 0


def _diameter(r: Array, u: Array) -> float:
    """Where u first falls to zero; if it has no well, to 1 K."""
    low = np.flatnonzero((u <= (0 if u.min() < 0 else 1)) & (r > 0))
    return float(r[low[0]] if low.size else r[-1])

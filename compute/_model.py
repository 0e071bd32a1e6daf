"""What every model has in common, and the one function that evaluates any of them."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np
from numpy.typing import ArrayLike

from ._checks import Array, number, temperatures
from ._constants import CM3_MOL_PER_A3


class ConvergenceError(ValueError):
    """B or C could not be computed to the tolerance asked for. The message says why."""


@dataclass(frozen=True)
class VirialResult:
    """B in cm3/mol and its derivatives per K and K^2, each shaped like the temperatures `T`.

    `error` bounds the numerical error of B. It says nothing of how well the model fits a real gas.
    """

    T: Any
    B: Any
    dB_dT: Any
    d2B_dT2: Any
    error: Any

    @property
    def phi0(self) -> Any:
        """The isothermal Joule-Thomson coefficient at zero pressure, B - T dB/dT, in cm3/mol."""
        return self.B - self.T * self.dB_dT


class Model(ABC):
    """Anything that gives B(T): a potential, a correlation, a table or an equation of state."""

    _version: ClassVar[int] = 1
    """Raise this when a change to the class's numerics should retire the stored grids and sweeps."""
    _built_on: ClassVar[tuple[type["Model"], ...]] = ()
    """Other models that it computes with, so that their versions count too."""
    _usual_rtol: ClassVar[float] = 1e-6
    """How closely its stored curves follow it. Looser where each digit costs ten times the work."""

    @abstractmethod
    def _virial(self, other: Any, T: Array, rtol: float) -> Array:
        """Rows B, T dB/dT, T^2 d2B/dT2 and error, in cm3/mol. `other` passed `_check_partner`."""

    def _check_partner(self, other: "Model") -> None:
        """Refuse a partner for which there is no combining rule."""
        if type(other) is not type(self):
            raise ValueError(f"no combining rule joins {type(self).__name__} with {type(other).__name__}")

    def _pair_in_triple(self, other: Any, hottest: float, rtol: float) -> Any:
        """It and `other`, which passed `_check_partner`, as a `RadialPair` or an `AxialPair` for `third_virial`."""
        raise ValueError(
            f"C is not computed for {type(self).__name__}: it needs the potential of a sphere, "
            "or of a linear molecule such as TwoCenterLJQ"
        )

    @classmethod
    def _numerics_version(cls) -> str:
        """It rises with the `_version` of the class, of any base, and of any model that it is built on."""
        classes = {base for one in (cls, *cls._built_on) for base in one.__mro__}
        return str(1 + sum(vars(one).get("_version", 1) - 1 for one in classes))

    def _engine(self) -> str:
        """The version of everything that computes this model."""
        return self._numerics_version()

    def _knots(self) -> tuple[float, ...]:
        """Temperatures at which B(T) is not smooth. A grid has a row at each."""
        return ()

    def _volume_scale(self, other: Any) -> float:
        """The volume in cm3/mol below which a tolerance is absolute."""
        return 1.0


class SigmaAndEpsilon:
    """For a potential whose units of length and energy have the usual names."""

    sigma: float
    epsilon: float

    @property
    def _size(self) -> float:
        return self.sigma

    @property
    def _depth(self) -> float:
        return self.epsilon


class Potential(Model):
    """A model of the energy of two molecules."""

    @property
    @abstractmethod
    def _size(self) -> float:
        """The model's unit of length, in angstrom."""

    @property
    @abstractmethod
    def _depth(self) -> float:
        """The model's unit of energy over k, in K."""

    def _volume_scale(self, other: Any) -> float:
        return CM3_MOL_PER_A3 * (self._size * other._size) ** 1.5


class OwnCurve(Model):
    """A B(T) that is given as such, and so cannot be combined with another."""

    def _check_partner(self, other: Model) -> None:
        if other != self:
            raise ValueError(f"{type(self).__name__} has no combining rule for unlike molecules")


def second_virial(model: Model, T: ArrayLike, rtol: float = 1e-6, other: Model | None = None) -> VirialResult:
    """The second virial coefficient, B = -2 pi N_A Int r^2 <exp(-u/kT) - 1> dr, and two derivatives.

    `T` is in K, one value or any array. `other` gives the cross coefficient of an unlike pair.
    The result holds |error| <= rtol * max(|B|, N_A sigma^3), or `ConvergenceError` is raised.

    >>> from virialdb.compute import TwoCenterLJQ
    >>> co2 = TwoCenterLJQ(sigma=2.946, epsilon=123.0, length=2.3572, quadrupole=-4.5)
    >>> round(second_virial(co2, 273.15).B, 2)
    -149.69
    """
    partner = model if other is None else other
    for candidate in (model, partner):
        if not isinstance(candidate, Model):
            raise ValueError(f"expected a model from virialdb.compute, not {candidate!r:.60}")
    model._check_partner(partner)
    rtol = number("rtol", rtol, 1e-12, 0.1)
    given = temperatures(T)
    flat = given.ravel()
    with np.errstate(all="ignore"):
        rows = model._virial(partner, flat, rtol) if flat.size else np.empty((4, 0))
        rows[1] /= flat
        rows[2] /= flat * flat
    if not np.isfinite(rows).all():
        worst = flat[~np.isfinite(rows).all(axis=0)].max()
        raise ConvergenceError(f"B overflows at T = {worst:g}: that is far too cold for this model")
    if given.ndim == 0:
        return VirialResult(float(given), *rows[:, 0].tolist())
    return VirialResult(given, *rows.reshape(4, *given.shape))

"""Temperatures that may be text, and those that may have been meant as Celsius."""

import numpy as np
from numpy.typing import ArrayLike

from virialdb.compute._checks import Array, temperatures
from virialdb.formats._typed_input import parse_temperatures
from virialdb.methods._recipe import Recipe

# Below both of these, B is an extrapolation to where the gas has next to no vapour pressure.
_SHARE_OF_LOWEST, _SHARE_OF_CRITICAL = 0.75, 0.4


def kelvins(T: ArrayLike) -> Array:
    """Numbers, or text such as 25C or 250:400:10."""
    if isinstance(T, str):
        values = parse_temperatures([T])
        return temperatures(values if ":" in T else values[0])
    if isinstance(T, (list, tuple)) and str in set(map(type, T)):
        return np.concatenate([kelvins(one).ravel() for one in T])
    return temperatures(T)


def one_kelvin(T: float | str | None) -> float | None:
    if not isinstance(T, str):
        return T
    if ":" in T:
        raise ValueError(f"expected one temperature, not the range {T}")
    return float(kelvins(T))


def lowest_with_meaning(recipe: Recipe) -> float:
    critical = [one.tc_k or recipe.t_min for one in recipe.request.substances]
    return min(_SHARE_OF_LOWEST * recipe.t_min, _SHARE_OF_CRITICAL * float(np.prod(critical)) ** (1 / len(critical)))


def celsius_question(T: float, of: str = "B") -> str:
    return f"{T:g} K is so far below the range that {of} has no meaning. Did you mean {T:g} Celsius? Then write {T:g}C"

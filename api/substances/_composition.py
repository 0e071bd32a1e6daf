"""From amounts as they are given, by mole or by mass and with presets, to mole fractions."""

from collections.abc import Mapping
from typing import Literal, NamedTuple

import numpy as np

from virialdb.compute.curves._mixing import mole_fractions
from virialdb.formats._pasted_composition import read_composition
from virialdb.formats._series import amounts_by_name, is_series
from virialdb.formats._typed_composition import TypedComposition, read_entries
from virialdb.seeds._loader import presets

from ._catalog import Catalog
from ._text import key

Basis = Literal["mole", "mass"]

_MOST_COMPONENTS = 100


class Composition(NamedTuple):
    mole_fractions: dict[str, float]
    share_of_preset: dict[str, float]
    """Each component's greatest mole fraction in a preset; 1 if it was named itself."""


def to_mole_fractions(
    catalog: Catalog, composition: Mapping[str, float | str] | str, basis: Basis, normalize: bool
) -> Composition:
    """Fractions by the names as given. A preset gives way to its components; any other blend keeps its name."""
    if is_series(composition):
        composition = amounts_by_name(composition)
    if typed := _from_text(composition, basis == "mass"):
        composition, basis = typed.amounts, "mass" if typed.by_mass and basis == "mole" else basis
        for note in typed.notes:
            catalog.doubt(note)
    if not isinstance(composition, Mapping) or not 1 <= len(composition) <= _MOST_COMPONENTS:
        raise ValueError(f"a mixture is a mapping of 1 to {_MOST_COMPONENTS} names to fractions")
    if basis not in ("mole", "mass"):
        raise ValueError(f"basis must be 'mole' or 'mass', not {basis!r}")
    amounts = mole_fractions(list(composition.values()), [str(name) for name in composition], normalize)
    known = {key(name): parts for name, parts in presets().items()}
    members = [known.get(key(str(name)), {name: 1.0}) for name in composition]
    if basis == "mass":
        amounts /= np.array([_molar_mass(catalog, parts) for parts in members])
    x: dict[str, float] = {}
    for amount, parts in zip((amounts / amounts.sum()).tolist(), members, strict=True):
        for name, share in parts.items():
            x[name] = x.get(name, 0.0) + amount * share / sum(parts.values())
    return Composition(x, {name: max(parts.get(name, 0.0) for parts in members) for name in x})


def _from_text(composition: Mapping[str, float | str] | str, by_mass: bool) -> TypedComposition | None:
    if isinstance(composition, str):
        typed = read_composition(composition, by_mass)
        is_a_name = len(typed.amounts) < 2 and not set(composition.strip()) & set("=%:\t\n")  # as R 32 is
        return TypedComposition({composition: 1.0}) if is_a_name else typed
    if isinstance(composition, Mapping) and any(isinstance(amount, str) for amount in composition.values()):
        return read_entries([(name, str(amount).strip()) for name, amount in composition.items()], by_mass)
    return None


def _molar_mass(catalog: Catalog, parts: Mapping[str, float]) -> float:
    total = 0.0
    for name, share in parts.items():
        for one, x in catalog.components(catalog.resolve(name)).items():
            if not one.molar_mass_g_mol:
                raise ValueError(f"the molar mass of {name} is not known, so its mass fraction cannot be used")
            total += share * x * one.molar_mass_g_mol
    return total / sum(parts.values())

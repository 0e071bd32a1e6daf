"""Units of length and energy, as files and users spell them."""

import re
import unicodedata
from collections.abc import Mapping
from typing import NamedTuple

# The SI's defining constants, and CODATA 2018 for the bohr and the hartree.
_BOLTZMANN, _AVOGADRO, _CHARGE, _PLANCK, _LIGHT = (
    1.380649e-23,
    6.02214076e23,
    1.602176634e-19,
    6.62607015e-34,
    299792458,
)
_JOULE_PER_MOL = 1 / (_BOLTZMANN * _AVOGADRO)


class Unit(NamedTuple):
    name: str
    size: float
    """In the package's own unit."""


def spelling(text: str) -> str:
    """Only the letters and digits, in lower case: kJ/mol, kJ_mol and (kJ mol-1) are one."""
    plain = unicodedata.normalize("NFKD", text).lower()
    words = [
        word for word in re.findall(r"[^\W_]+", re.sub(r"[\u0300-\u036f]", "", plain)) if word not in ("in", "per")
    ]
    return re.sub(r"mole?1?$", "mol", "".join(words))


def _by_spelling(*units: tuple[str, float, str]) -> dict[str, Unit]:
    return {spelling(text): Unit(name, size) for name, size, others in units for text in (name, *others.split())}


LENGTHS = _by_spelling(
    ("angstrom", 1.0, "A ang angstroms"),
    ("nm", 10.0, ""),
    ("pm", 0.01, ""),
    ("bohr", 0.529177210903, "a0"),
    ("cm", 1e8, ""),
    ("m", 1e10, ""),
)
ENERGIES = _by_spelling(
    ("K", 1.0, "kelvin kB k/K kB/K"),
    ("kJ/mol", 1e3 * _JOULE_PER_MOL, ""),
    ("J/mol", _JOULE_PER_MOL, ""),
    ("kcal/mol", 4184 * _JOULE_PER_MOL, ""),
    ("eV", _CHARGE / _BOLTZMANN, ""),
    ("meV", 1e-3 * _CHARGE / _BOLTZMANN, ""),
    ("hartree", 4.3597447222071e-18 / _BOLTZMANN, "Eh"),
    ("cm-1", 100 * _PLANCK * _LIGHT / _BOLTZMANN, "1/cm"),
    ("J", 1 / _BOLTZMANN, ""),
    ("erg", 1e-7 / _BOLTZMANN, ""),
)
CHARGES = _by_spelling(("e", 1.0, ""))
DIPOLES = _by_spelling(("debye", 1.0, "D"))
QUADRUPOLES = _by_spelling(("1e-26 esu cm2", 1.0, "DA debye_angstrom buckingham"))
ANGLES = _by_spelling(("deg", 1.0, "degree degrees"), ("rad", 57.29577951308232, "radians"))

REDUCED = "lj"
LAMMPS_STYLES = {
    "real": ("angstrom", "kcal/mol"),
    "metal": ("angstrom", "eV"),
    "si": ("m", "J"),
    "cgs": ("cm", "erg"),
    "electron": ("bohr", "hartree"),
}

_ANY_OTHER = r"a\.u|atomic units|reduced units"
OTHER_LENGTH = re.compile(rf"(?<![a-z.])(nm|nanomet\w+|pm|bohrs?|a0|{_ANY_OTHER})\b", re.I)
OTHER_ENERGY = re.compile(
    rf"(?<![a-z])(kj|kcal|j/mol|m?ev|\w*hartrees?|[mµμu]?e_?h|cm\^?-1|cm⁻¹|1/cm|wavenumbers?|{_ANY_OTHER})(?!\w)", re.I
)
"""A remark that has one of these may mean that the numbers are not in our units."""


def unit_named(text: str, units: Mapping[str, Unit], of: str) -> Unit:
    if spelling(text) not in units:
        names = ", ".join(dict.fromkeys(unit.name for unit in units.values()))
        raise ValueError(f"{text.strip()!r:.40} is not a unit of {of} that is known: use {names}")
    return units[spelling(text)]

"""Rigid molecules of force fields."""

from collections.abc import Sequence

from virialdb.compute import RigidMolecule, RigidSite
from virialdb.compute._model import Potential
from virialdb.db._records import ParameterRow

from ._base import PotentialMethod

_COLUMNS = {
    "x": "x_angstrom",
    "y": "y_angstrom",
    "z": "z_angstrom",
    "sigma": "sigma_angstrom",
    "epsilon": "epsilon_k",
    "n": "n",
    "m": "m",
    "charge": "charge_e",
    "dipole": "dipole_debye",
    "quadrupole": "quadrupole_1e26_esu_cm2",
    "theta": "theta_deg",
    "phi": "phi_deg",
    "shielding": "shielding_angstrom",
}


class Rigid(PotentialMethod):
    name = "rigid"
    label = "A rigid force-field model, made for the liquid"
    color = "#882255"
    stored_in = ("rigid",)
    model = RigidMolecule
    parameters = ()
    predicts_any_pair = True

    def from_rows(self, rows: Sequence[ParameterRow]) -> Potential:
        sites = [{name: row[column] for name, column in _COLUMNS.items() if row[column] is not None} for row in rows]
        return RigidMolecule([RigidSite(**site) for site in sites], rows[0]["combining"])

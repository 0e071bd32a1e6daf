"""A user's spherical potential, as a table."""

from dataclasses import replace
from typing import Any

import numpy as np

from virialdb.compute import TabulatedPotential, second_virial
from virialdb.compute._checks import DEPTH, SIZE, number
from virialdb.compute.potentials._tabulated import forces_agree
from virialdb.formats.potentials._model_units import ENERGIES, LAMMPS_STYLES, LENGTHS, REDUCED
from virialdb.methods._parameters import ANGSTROM, FILE, MOLAR_MASS, Parameter

from ._base import Built, Values
from ._from_file import SMALL_DEPTH, SMALL_SIZE, FileMethod
from ._tables import DISTANCES, Records, Subject, Table, as_records

_NOTICEABLE = 1e-3  # of B, or of N_A sigma^3 where B is smaller


def _choice(name: str, label: str, choices: Any, hint: str) -> Parameter:
    return Parameter(name, label, "", "", kind="text", choices=tuple(dict.fromkeys(choices)), hint=hint)


def _energy(s: Subject) -> Records:
    table = s.potential
    start = table.core if table.u[0] < 1e3 * table._depth else max(table.core, 0.7 * table.sigma)
    r = np.linspace(start, min(table.r[-1], 4 * table.sigma), DISTANCES)
    return as_records({"r_angstrom": r, "u_K": table.energy(r)})


_TABLES = {"energy": Table(_energy, needs_T=False, takes_pair=False)}


class Tabulated(FileMethod):
    name = "table"
    label = "Your own spherical potential, as a table of r and u"
    short_label = "Your table"
    reserves_name = False
    color = "#117733"
    model = TabulatedPotential
    parameters = (
        replace(FILE, hint="Two columns, r and u, or a LAMMPS pair table"),
        _choice("r_unit", "Unit of r", (one.name for one in LENGTHS.values()), "By default the heading's, or angstrom"),
        _choice("u_unit", "Unit of u", (one.name for one in ENERGIES.values()), "By default the heading's, or K"),
        _choice("units", "LAMMPS units", (*LAMMPS_STYLES, REDUCED), "In place of the units of r and u"),
        Parameter("section", "LAMMPS section", "", "", kind="text", hint="Its keyword, if the file has several"),
        Parameter("sigma", "σ", ANGSTROM, "sigma_angstrom", hint=f"Only for units={REDUCED}"),
        Parameter("epsilon", "ε/k", "K", "epsilon_k", hint=f"Only for units={REDUCED}"),
        Parameter("tail", "Power of the tail", "", "", hint="6 continues u as r⁻⁶. Without it, u ends with the table"),
        replace(MOLAR_MASS, bounds=None, hint="For the first quantum correction"),
    )
    extra_tables = _TABLES
    explanation = "Give the energy u of two molecules at each distance r, and B is integrated from it."
    predicts_any_pair = True

    def read(self, content: Any, values: Values) -> Built:
        from virialdb.formats.potentials._pair_table import TableOptions, read_pair_table

        if not isinstance(content, bytes):
            if len(values) > 1:
                raise ValueError("a ready TabulatedPotential takes no other parameters")
            return Built(content, _ends(content))
        options: dict[str, Any] = {name: str(values[name]) for name in TableOptions._fields if name in values}
        for name, limits in (("sigma", SIZE), ("epsilon", DEPTH)):
            options[name] = number(name, values[name], *limits) if name in values else None
        r, u, force, length, energy = read_pair_table(content, TableOptions(**options))
        notes = [
            f"r is read in {length.name if length else 'angstrom (assumed)'}, "
            f"and {f'u in {energy.name}' if energy else 'u/k in K (assumed)'}"
        ]
        doubts = []
        if force and not forces_agree(r, u, force):
            force = None
            doubts.append("the force column is not -du/dr, so only the energies were used")
        table = TabulatedPotential(r, u, force, values.get("tail"), values.get("molar_mass", 0.0))
        if not length and table.sigma < SMALL_SIZE:
            doubts.append(f"the molecule is only {table.sigma:.3g} angstrom across: if r is in nm, give r_unit=nm")
        if not energy and 0 < -table.u.min() < SMALL_DEPTH:
            doubts.append(f"the well is only {-table.u.min():.3g} K deep: if u is not u/k in K, give u_unit")
        return Built(table, (*notes, *_ends(table)), tuple(doubts))

    def cautions(self, subject: Subject) -> list[str]:
        """Each at the temperature where it matters most."""
        table, T = subject.potential, subject.T
        if not T.size:
            return []
        result = second_virial(table, T, 1e-5)
        size, (inner, outer) = np.maximum(np.abs(result.B), table._volume_scale(table)), table.end_effects(T)
        if table.tail:
            at_end = f"the last rows do not fall as r^-{table.tail:g}: their own power would change B by about {{}}"
        else:
            at_end = (
                f"the table ends at {table.r[-1]:.5g} angstrom, before u has faded: a tail like r^-6 would change B "
                "by about {}. Unless the cut is meant, give tail=6 or a longer, unshifted table"
            )
        changes = {
            f"the table starts low on the wall, at u/k = {table.u[0]:.4g} K: unless the core is hard there, "
            "B may be too high by {} or so": inner,
            at_end: outer,
            "the rows are so far apart that B is uncertain by {}": result.error,
        }
        worst = {text: int(np.argmax(np.abs(change) / size)) for text, change in changes.items()}
        return [
            text.format(f"{changes[text][place]:.2g} cm3/mol at {T[place]:.5g} K")
            for text, place in worst.items()
            if abs(changes[text][place]) > _NOTICEABLE * size[place]
        ]

    def parameter_records(self, potential: Any) -> Records:
        lowest = int(potential.u.argmin())
        return [
            {
                "rows": len(potential.r),
                "core_angstrom": potential.core,
                "r_last_angstrom": float(potential.r[-1]),
                "r_lowest_angstrom": float(potential.r[lowest]),
                "u_lowest_K": float(potential.u[lowest]),
                "tail": potential.tail,
                MOLAR_MASS.key: potential.molar_mass,
            }
        ]


def _ends(table: TabulatedPotential) -> tuple[str, ...]:
    edge = "the barrier at which the table turns over" if table._turns_over else "the first finite row"
    beyond = f"falls as r^-{table.tail:g}" if table.tail else "is zero"
    inner = [f"Below {table.core:.5g} angstrom, {edge}, u is taken to be infinite"] if table.core else []
    return (*inner, f"Beyond {table.r[-1]:.5g} angstrom, the last row, u {beyond}")

"""The command that gives a real gas at its pressure."""

from collections.abc import Iterator
from itertools import product
from typing import Annotated, Any, Literal

import typer

import virialdb
from virialdb.formats import parse_pressures, parse_temperatures

from ._options import (
    MOST_STATES,
    Components,
    Db,
    Files,
    Format,
    Mass,
    Method,
    Normalize,
    OutputFormat,
    SetName,
    Strict,
    Temperatures,
)
from ._output import emit, grid, line, print_long_csv, table

_BATCH = 500  # states whose records are held at a time
_STATE = ("T_K", "p_Pa")


def state(
    components: Components,
    *,
    temperature: Temperatures,
    pressure: Annotated[
        list[str], typer.Option("-p", "--pressure", help="10bar, 3kPa, 50psig or start:stop:step. May be repeated.")
    ],
    method: Method = "recommended",
    set_name: SetName = None,
    mass: Mass = False,
    normalize: Normalize = False,
    strict: Strict = False,
    output: Format = OutputFormat.table,
    files: Files = None,
    db: Db = None,
) -> None:
    """Z, density, fugacity and more of a real gas, from B and C."""
    T, p = parse_temperatures(temperature), parse_pressures(pressure)
    if len(T) * len(p) > MOST_STATES:
        raise ValueError(f"at most {MOST_STATES:,} pairs of a temperature and a pressure are allowed")
    basis: Literal["mass", "mole"] = "mass" if mass else "mole"
    gas = virialdb.connect(db).mixture(
        " ".join(components), method=method, set=set_name, basis=basis, normalize=normalize, strict=strict
    )
    temperatures, pressures = zip(*product(T, p), strict=True)
    gas.Z(temperatures, pressures)  # all at once, so that a refusal comes first and a grid grows only once

    def records(pairs: Literal["full", "brief", "none"]) -> Iterator[dict[str, Any]]:
        for start in range(0, len(pressures), _BATCH):
            part = slice(start, start + _BATCH)
            yield from gas.state_records(temperatures[part], pressures[part], pairs=pairs)

    if files and len(files) == 1 and files[0].suffix.lower() == ".csv":
        emit(output, files, records("brief"))
    elif files or output is OutputFormat.json:
        emit(output, files, list(records("full")))
    elif output is OutputFormat.csv:
        print_long_csv(records("brief"))
    else:
        _print_tables(gas, list(records("none")))


def _print_tables(gas: virialdb.Mixture, records: list[dict[str, Any]]) -> None:
    marked = records
    if any(one["warnings"] for one in records):
        marked = [one | {"warned": bool(one["warnings"])} for one in records]
    table(marked, (*_STATE, "Z", "u_Z", "density_mol_m3", "density_kg_m3", "warned"))
    for columns in (("H_residual_J_mol", "S_residual_J_mol_K"), ("joule_thomson_K_Pa", "speed_of_sound_m_s")):
        line()
        table(records, (*_STATE, *columns))
    line("\nFugacity coefficients")
    grid([*_STATE, *gas.components], [[r["T_K"], r["p_Pa"], *r["fugacity_coefficients"].values()] for r in records])
    line()
    at_each_T = {one["T_K"]: one for one in records}
    table(list(at_each_T.values()), ("T_K", "B_cm3_mol", "u_cm3_mol", "C_cm6_mol2", "u_cm6_mol2"))
    line("u is a 95% half-width. --format json has the source of each B and C.")
    for note in records[0]["notes"]:
        line(f"Note: {note}")

"""The command that gives C."""

from typing import Annotated

import typer

import virialdb
from virialdb.formats import parse_temperatures

from ._options import Db, Files, Format, OutputFormat, Strict, Temperatures
from ._output import emit, line, table

_ANSWER = ("T_K", "C_cm6_mol2", "u_cm6_mol2", "dC_dT_cm6_mol2_K", "in_range")


def c(
    substance: Annotated[list[str], typer.Argument(help="A name, formula, CAS number or blend. It needs no quotes.")],
    *,
    temperature: Temperatures,
    strict: Strict = False,
    output: Format = OutputFormat.table,
    files: Files = None,
    db: Db = None,
) -> None:
    """The third virial coefficient C of a gas."""
    T, store = parse_temperatures(temperature), virialdb.connect(db)
    name, *others = store.read_names(substance) if len(substance) > 1 else substance
    if others:
        raise ValueError(f"c takes one gas, not {name} and {others[0]}: `state` gives C of a mixture")
    curve = store.third_curve(name, strict=strict)
    records = curve.records(T)

    def as_table() -> None:
        low, high = curve.T_range
        line(f"{curve.substance} by {curve.method} ({low:g} to {high:g} K)")
        shown = [
            record if has_meaning else {"T_K": record["T_K"], "C_cm6_mol2": "no meaning", "in_range": False}
            for record, has_meaning in zip(records, curve.has_meaning(T), strict=True)
        ]
        table(shown, _ANSWER)
        line(f"Source: {curve.source}")
        for note in curve.notes:
            line(f"Note: {note}")

    emit(output, files, records, as_table)

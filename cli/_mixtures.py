"""The commands that give a mixture, and a gas at its pressure."""

from collections.abc import Iterator
from itertools import compress, product
from typing import Annotated, Any, Literal

import typer

import virialdb
from virialdb.formats import parse_pressure, parse_pressures, parse_temperatures

from ._digits import for_people, with_gaps
from ._mixture_tables import print_B, print_dilute_states, print_pairs, print_real_states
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
from ._output import emit, explain_u, line, print_long_csv

_BATCH = 500  # states whose records are held at a time
_FEW = 3  # components, whose matrix and sources leave room on a screen

Matrix = Annotated[bool, typer.Option("--matrix", help="Also print each B_ij, at the first temperature.")]
Sources = Annotated[bool, typer.Option("--sources", help="Also print the citations.")]


def mix(
    components: Components,
    *,
    temperature: Temperatures,
    method: Method = "recommended",
    set_name: SetName = None,
    pressure: Annotated[
        list[str] | None,
        typer.Option("-p", "--pressure", help="Such as 1bar, 3kPa, 50psig or 101325. May be repeated."),
    ] = None,
    mass: Mass = False,
    normalize: Normalize = False,
    strict: Strict = False,
    matrix: Matrix = False,
    sources: Sources = False,
    output: Format = OutputFormat.table,
    files: Files = None,
    db: Db = None,
) -> None:
    """B of a mixture, from its mole fractions."""
    T, composition = parse_temperatures(temperature), " ".join(components)
    for text in pressure or ():
        parse_pressure(text)  # a refusal comes before any work
    store = virialdb.connect(db)
    pressures: list[str | None] = [*dict.fromkeys(pressure or ())] or [None]
    if len(T) * len(pressures) > MOST_STATES:
        raise ValueError(f"at most {MOST_STATES:,} pairs of a temperature and a pressure are allowed")
    gas = store.mixture(
        composition, method=method, set=set_name, basis="mass" if mass else "mole", normalize=normalize, strict=strict
    )
    gas.B(T)  # all the temperatures at once, so that a grid grows only once

    def in_batches(
        pairs: Literal["brief", "none"], temperatures: list[float] = T, at: list[str | None] = pressures
    ) -> Iterator[dict[str, Any]]:
        for p, start in product(at, range(0, len(temperatures), _BATCH)):
            yield from gas.records(temperatures[start : start + _BATCH], p, pairs=pairs)

    def as_table() -> None:
        has_meaning = gas.has_meaning(T)
        shown = list(compress(T, has_meaning))
        is_one_state = bool(pressure and shown) and len(T) == len(pressures) == 1
        for p in pressures:
            records = for_people(in_batches("none", shown, [p]), method)
            if p == pressures[0] and not is_one_state:
                print_B(with_gaps(T, records, has_meaning))
            if p is not None and shown:
                if not is_one_state:
                    line()
                print_dilute_states(records, with_B=is_one_state)
        if shown:
            has_room = len(gas.components) <= _FEW and not pressure
            print_pairs(gas, shown[0], method, set_name, matrix or has_room, sources or has_room)
            explain_u(records)

    if files and len(files) == 1 and files[0].suffix.lower() == ".csv":
        emit(output, files, in_batches("brief"))
    elif files or output is OutputFormat.json:
        emit(output, files, [record for p in pressures for record in gas.records(T, p)])
    elif output is OutputFormat.csv:
        print_long_csv(in_batches("brief"))
    else:
        as_table()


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
    matrix: Matrix = False,
    sources: Sources = False,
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
        shown = for_people(records("none"), method)
        print_real_states(shown)
        print_pairs(gas, T[0], method, set_name, matrix, sources)
        for source in shown[0]["C_sources"] if sources else ():
            line(f"C: {source}")
        for note in shown[0]["notes"]:
            line(f"Note: {note}")
        explain_u(shown)

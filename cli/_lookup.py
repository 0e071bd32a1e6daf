"""The commands that give B."""

from collections.abc import Iterator
from itertools import compress, product
from typing import Annotated, Any, Literal

import typer

import virialdb
from virialdb.formats import parse_pressure, parse_temperatures

from ._options import (
    MOST_STATES,
    Components,
    Db,
    Files,
    Format,
    Mass,
    Method,
    Normalize,
    Other,
    OutputFormat,
    SetName,
    Strict,
    Substance,
    Temperatures,
    TMax,
    TMin,
    one_or_two,
    one_temperature,
)
from ._output import emit, frame_records, grid, line, print_long_csv, table

_BATCH = 500  # temperatures whose records are held at a time
_ANSWER = ("T_K", "B_cm3_mol", "u_cm3_mol", "dB_dT_cm3_mol_K", "phi0_cm3_mol", "in_range")


def b(
    substance: Substance,
    other: Other = None,
    *,
    temperature: Temperatures,
    method: Method = "recommended",
    set_name: SetName = None,
    k12: Annotated[float | None, typer.Option("--k12", help="A pair's Tsonopoulos binary constant.")] = None,
    strict: Strict = False,
    output: Format = OutputFormat.table,
    files: Files = None,
    db: Db = None,
) -> None:
    """B of a gas, or the cross coefficient of two."""
    T = parse_temperatures(temperature)
    store = virialdb.connect(db)
    curve = store.curve(*one_or_two(store, substance, other), method=method, set=set_name, k12=k12, strict=strict)
    records = curve.records(T)

    def as_table() -> None:
        low, high = curve.T_range
        span = f"{low:g} to {high:g} K" if low <= high else "no common range"
        methods = " and ".join(dict.fromkeys(record["method"] for record in records))
        line(f"{' + '.join(curve.substances)} by {methods} ({span})")
        table(_shown(T, compress(records, curve.has_meaning(T)), curve.has_meaning(T)), _ANSWER)
        line(f"Source: {curve.source}")
        for note in curve.notes:
            line(f"Note: {note}")

    emit(output, files, records, as_table)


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
    output: Format = OutputFormat.table,
    files: Files = None,
    db: Db = None,
) -> None:
    """B of a mixture, from its mole fractions."""
    T, composition = parse_temperatures(temperature), " ".join(components)
    pascals, store = {text: parse_pressure(text) for text in pressure or ()}, virialdb.connect(db)
    pressures: list[str | None] = [*pascals] or [None]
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
        for p in pressures:
            records = [
                {key: value for key, value in one.items() if key != "x"} for one in in_batches("none", shown, [p])
            ]
            if p == pressures[0]:
                table(_shown(T, iter(records), has_meaning), (*_ANSWER[:-1], "B_excess_cm3_mol", "in_range"))
            if p is not None and shown:
                _print_states(gas, pascals[p], records)
        if not shown:
            return
        line()
        _print_matrix(gas, shown[0])
        pairs = gas.records(shown[0])[0]["pairs"]
        for name, source in dict.fromkeys((pair["method"], pair["source"]) for pair in pairs):
            line(f"{name}: {source}")
        chosen = [pair for pair in pairs if pair["method"] == method or (set_name and pair["set"] == set_name)]
        for note in dict.fromkeys(note for pair in chosen for note in pair["notes"] if note not in pair["warnings"]):
            line(f"Note: {note}")

    if files and len(files) == 1 and files[0].suffix.lower() == ".csv":
        emit(output, files, in_batches("brief"))
    elif files or output is OutputFormat.json:
        emit(output, files, [record for p in pressures for record in gas.records(T, p)])
    elif output is OutputFormat.csv:
        print_long_csv(in_batches("brief"))
    else:
        as_table()


def _shown(T: list[float], records: Iterator[dict[str, Any]], has_meaning: Any) -> list[dict[str, Any]]:
    """A row for each temperature, from the records of those at which B has a meaning."""
    return [
        next(records) if is_shown else {"T_K": t, "B_cm3_mol": "no meaning", "in_range": False}
        for t, is_shown in zip(T, has_meaning, strict=True)
    ]


def _print_states(gas: virialdb.Mixture, p: float, records: list[dict[str, Any]]) -> None:
    line(f"\nAt {p:g} Pa")
    table(records, ("T_K", "Z", "density_mol_m3", "density_kg_m3", "H_residual_J_mol", "S_residual_J_mol_K"))
    line()
    table(records, ("T_K", "joule_thomson_K_Pa", "acoustic_virial_cm3_mol"))
    line("\nFugacity coefficients")
    grid(["T_K", *gas.components], [[r["T_K"], *r["fugacity_coefficients"].values()] for r in records])


def _print_matrix(gas: virialdb.Mixture, T: float) -> None:
    line(f"B_ij in cm3/mol at {T:g} K, with each entry's method")
    rows = [
        [name, x, *(f"{B:.2f} {method}" if B == B else "" for B, method in zip(values, methods, strict=True))]
        for name, x, values, methods in zip(gas.components, gas.x, gas.matrix(T), gas.methods, strict=True)
    ]
    grid(["", "x", *gas.components], rows)


def compare(
    substance: Substance,
    other: Other = None,
    against: Annotated[
        str | None,
        typer.Option(help="A method, a data set or 'measurements'. Default: the most authoritative that there is."),
    ] = None,
    t_min: TMin = None,
    t_max: TMax = None,
    output: Format = OutputFormat.table,
    files: Files = None,
    db: Db = None,
) -> None:
    """Rank every method by its deviation from a reference."""
    low, high = one_temperature(t_min), one_temperature(t_max)
    store = virialdb.connect(db)
    ranking = store.compare(*one_or_two(store, substance, other), against=against, t_min=low, t_max=high)
    records, about = frame_records(ranking), ranking.attrs

    def as_table() -> None:
        line(f"Against {about['against']}, {about['T_min_K']:g} to {about['T_max_K']:g} K")
        table(records, ("method", "n", "mean_abs_dev_cm3_mol", "max_abs_dev_cm3_mol", "n_in_range"), decimals=2)
        line(f"Reference: {about['source']}")

    emit(output, files, ranking, as_table)


def boyle(
    substance: Substance,
    other: Other = None,
    method: Annotated[str | None, typer.Option(help="One method. Default: each that can answer.")] = None,
    set_name: SetName = None,
    output: Format = OutputFormat.table,
    files: Files = None,
    db: Db = None,
) -> None:
    """The Boyle temperature and volume, and the Joule-Thomson inversion temperature."""
    store = virialdb.connect(db)
    names = one_or_two(store, substance, other)
    choices = [(method or "recommended", set_name)]
    if not (method or set_name):
        entries = store.show(*names)["methods"]
        choices = [(entry["method"], None if entry["is_default"] else entry["set"]) for entry in entries] or choices
    records = [store.curve(*names, method=name, set=chosen).landmarks() for name, chosen in choices]
    emit(output, files, records, lambda: table(records, [key for key in records[0] if key != "warnings"]))

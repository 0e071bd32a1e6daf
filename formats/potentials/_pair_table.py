"""A table of u(r), from two columns or a LAMMPS file, in angstrom and K."""

import math
import re
from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from virialdb.formats._numbers import is_number
from virialdb.formats.reading._text_rows import Row, text_rows

from ._files import mark_of, number_at, text_of
from ._lammps import is_lammps, read_lammps, stated_style
from ._model_units import (
    ENERGIES,
    LAMMPS_STYLES,
    LENGTHS,
    OTHER_ENERGY,
    OTHER_LENGTH,
    REDUCED,
    Unit,
    spelling,
    unit_named,
)
from ._records import Columns

_HEADING = re.compile(
    r"(?:r|distance|separation)(?![a-z])(.{0,40}?) (?:u|v|e|energy|potential|phi)(?:\(r\))?(?![a-z])(.{0,40})", re.I
)
_INFINITE = ("inf", "+inf", "infinity", "∞")


class TableOptions(NamedTuple):
    """What a user says of the file. `sigma` in angstrom and `epsilon` in K are for a table in reduced units."""

    section: str | None = None
    units: str | None = None
    r_unit: str | None = None
    u_unit: str | None = None
    sigma: float | None = None
    epsilon: float | None = None


class PairTable(NamedTuple):
    r: list[float]
    u: list[float]
    force: list[float] | None
    length: Unit | None
    energy: Unit | None
    """The file's units; None where nothing stated them, and ours were assumed."""


def read_pair_table(content: bytes, options: TableOptions) -> PairTable:
    text = text_of(content)
    length: Unit | None
    energy: Unit | None
    if is_lammps(text):
        columns, (length, energy) = read_lammps(text, options.section), _lammps_units(text, options)
    elif options.section is not None:
        raise ValueError("only a LAMMPS table has sections: leave out section")
    else:
        rows = text_rows(text)[0]
        first = next((row for row in rows if not row.is_comment and is_number(row.cells[0])), None)
        if first is None:
            raise ValueError("there are no rows of r and u in the file")
        columns = _two_columns([row for row in rows if row.line >= first.line and not row.is_comment])
        length, energy = _column_units([row for row in rows if row.line < first.line], *_given_units(options))
    _check_order(columns)
    to_angstrom, to_kelvin = length.size if length else 1.0, energy.size if energy else 1.0
    force = None if columns.force is None else [value * to_kelvin / to_angstrom for value in columns.force]
    return PairTable([r * to_angstrom for r in columns.r], [u * to_kelvin for u in columns.u], force, length, energy)


def _given_units(options: TableOptions) -> tuple[Unit | None, Unit | None]:
    style, r_unit, u_unit = options.units, options.r_unit, options.u_unit
    if style is not None and (r_unit or u_unit):
        raise ValueError("give units, or r_unit and u_unit, but not both")
    if style == REDUCED:
        if options.sigma is None or options.epsilon is None:
            raise ValueError(f"units={REDUCED} needs sigma in angstrom and epsilon in K")
        return (
            Unit(f"units of {options.sigma:g} angstrom", options.sigma),
            Unit(f"units of {options.epsilon:g} K", options.epsilon),
        )
    if options.sigma is not None or options.epsilon is not None:
        raise ValueError(f"sigma and epsilon are for a table in reduced units: give units={REDUCED} too")
    if style is not None:
        if style not in LAMMPS_STYLES:
            raise ValueError(f"units must be {', '.join(LAMMPS_STYLES)} or {REDUCED}, not {style!r:.40}")
        r_unit, u_unit = LAMMPS_STYLES[style]
    return unit_named(r_unit, LENGTHS, "r") if r_unit else None, unit_named(u_unit, ENERGIES, "u") if u_unit else None


def _lammps_units(text: str, options: TableOptions) -> tuple[Unit, Unit]:
    style, is_given = stated_style(text), options.units or options.r_unit or options.u_unit
    length, energy = _given_units(options if is_given else options._replace(units=style))
    if length is None or energy is None:
        raise ValueError(
            "a LAMMPS table is in the units of its simulation: "
            f"give units={', '.join(LAMMPS_STYLES)} or {REDUCED}; or r_unit and u_unit"
        )
    is_contradicted = style in LAMMPS_STYLES and (length.name, energy.name) != LAMMPS_STYLES[style]
    if is_contradicted or (style == REDUCED and is_given and options.units != REDUCED):
        raise ValueError(f"the file says that its units are {style}, which is not {length.name} and {energy.name}")
    return length, energy


def _two_columns(rows: Sequence[Row]) -> Columns:
    if odd := next((row for row in rows if len(row.cells) != 2), None):
        raise ValueError(f"line {odd.line}: expected r and u, but found {len(odd.cells)} values")
    mark = mark_of((row.line, cell) for row in rows for cell in row.cells)
    r = [number_at(row.line, "r", row.cells[0], mark) for row in rows]
    u = [
        math.inf if row.cells[1].lower() in _INFINITE else number_at(row.line, "u", row.cells[1], mark) for row in rows
    ]
    lines = [row.line for row in rows]
    return Columns(lines[::-1], r[::-1], u[::-1]) if r[0] > r[-1] else Columns(lines, r, u)


def _column_units(above: Sequence[Row], length: Unit | None, energy: Unit | None) -> tuple[Unit | None, Unit | None]:
    """Those given or in the heading. A unit that is mentioned anywhere else is not trusted, nor passed over."""
    texts = {row.line: " ".join(row.cells) for row in above}
    headings = [(line, found) for line, text in texts.items() if (found := _HEADING.fullmatch(text))]
    line, heading = headings[-1] if headings else (0, None)
    if stray := next((row for row in above if row.line > line and not row.is_comment), None):
        raise ValueError(
            f"line {stray.line} is neither two numbers nor a heading such as r/nm, u/(kJ/mol): put # before a remark"
        )
    if heading:
        length = _in_heading(line, "r", heading[1], LENGTHS, length)
        energy = _in_heading(line, "u", heading[2], ENERGIES, energy)
    for line, text in texts.items():
        for unit, pattern, option in ((length, OTHER_LENGTH, "r_unit"), (energy, OTHER_ENERGY, "u_unit")):
            if unit is None and (found := pattern.search(text)):
                raise ValueError(f"line {line} mentions {found[0]}, so the unit is in doubt: give {option}")
    return length, energy


def _in_heading(line: int, name: str, text: str, units: Mapping[str, Unit], given: Unit | None) -> Unit | None:
    if not (spelling(text) or "*" in text) or (given and spelling(text) not in units):
        return given
    try:
        stated = unit_named(text, units, name)
    except ValueError as error:
        raise ValueError(f"line {line}: {error}; or give units={REDUCED} with sigma and epsilon") from None
    if given and given != stated:
        raise ValueError(f"line {line} says that {name} is in {stated.name}, not {given.name}")
    return stated


def _check_order(columns: Columns) -> None:
    rows = list(zip(columns.lines, columns.r, columns.u, strict=True))
    for (_, r_before, u_before), (line, r, u) in pairwise(rows):
        if r < r_before:
            raise ValueError(f"line {line}: r is out of order")
        if u == math.inf and u_before < math.inf:
            raise ValueError(f"line {line}: u may be infinite only in the first rows, as a hard core")

"""From a file to values of known substances, and into the store: all or nothing."""

import os
import re
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache
from itertools import chain
from pathlib import Path
from typing import Any, NamedTuple

from virialdb.db._additions import add_row, source_id
from virialdb.db._datasets import add_points, dataset_names, stored_as, stored_values
from virialdb.db._records import NewPoint, Substance, half_width
from virialdb.formats._arguments import argument
from virialdb.formats._measurements import Reading, ReadOptions, Value
from virialdb.formats.reading._reader import read_measurements
from virialdb.formats.reading._remarks import NOT_MEASURED
from virialdb.lookup._blends import has_blend
from virialdb.methods._recipe import Request
from virialdb.methods._registry import DESCRIPTIONS, RECOMMENDED
from virialdb.substances._catalog import Catalog

from ._naming import check_other_text, is_gas, name_blocks, spell_out_names

File = str | os.PathLike[str] | bytes

_KINDS = ("measured", "recommended", "ab initio")


class Point(NamedTuple):
    """A value whose substances are known. With `second` it is B12, or with `x1` too a mixture's B."""

    value: Value
    first: Substance
    second: Substance | None = None
    x1: float | None = None

    @property
    def half_width(self) -> float | None:
        return half_width(self.value.u, self.value.coverage_factor)

    @property
    def quantity(self) -> str:
        return "B" if self.second is None else "B12" if self.x1 is None else "Bmix"


class PointsRead(NamedTuple):
    points: list[Point]
    notes: list[str]
    """What was understood and assumed."""
    warnings: list[str]
    """What may have been misread."""


@dataclass(frozen=True)
class Import:
    """What `Database.import_file` read and did.

    `records` has the keys of `virialdb import --format json`, in file order. `notes` say what was understood
    and assumed, `warnings` what looks wrong, and `datasets` names the data sets that were added.
    """

    records: list[dict[str, Any]]
    notes: list[str]
    warnings: list[str]
    datasets: list[str] = field(default_factory=list)


def read_points(
    catalog: Catalog, file: File, substance: str | None, other: str | None, options: ReadOptions | None
) -> PointsRead:
    """The file's values and the notes on it. Where the file names substances, those given pick its rows."""
    if options and options.x1 is not None and not 0 <= options.x1 <= 1:
        raise ValueError(f"x1 must lie between 0 and 1, not {options.x1:g}")
    reading, resolve = read_measurements(file, options), cache(catalog.resolve_single)
    name_blocks(catalog, reading)
    spell_out_names(catalog, reading)
    _leave_out_predictions(reading)
    _check_names(catalog, reading, (substance, other))
    given = [resolve(name) for name in (substance, other) if name]
    for gas in (part for text in reading.gases_in_headings for part in _gases_in(catalog, text)):
        if given and resolve(gas) not in given:
            raise ValueError(
                f"the heading of B names {resolve(gas).name}, not {given[0].name}: check {argument('substance')}"
            )
    by_heading = _by_heading(resolve, reading.fraction_of, given)
    points, notes = [], reading.notes
    for value in reading.values:
        try:
            named = [resolve(name) for name in (value.substance, value.substance2) if name]
            if len(named) == 1 and other and not substance:
                named += given
            if value.substance2 and not value.substance:
                raise ValueError("the substance is missing")
            point = _identify(value, named or by_heading or given)
            if reading.has_composition and point.quantity == "B12" and value.quantity == "B":
                raise ValueError(
                    f"the file gives a composition, but not for this value: give {argument('x1')}, or head B as B12"
                )
        except ValueError as error:
            raise ValueError(f"line {value.line}: {error}") from None
        if not (named and substance) or set(named) == set(given):
            points.append(point)
    if len(points) < len(reading.values):
        if not points:
            raise ValueError(f"the file has no rows for {' + '.join(one.name for one in given)}")
        notes.append(f"{len(reading.values) - len(points)} rows are for other substances, and are left out.")
    if any(point.quantity == "B12" and point.value.quantity == "B" for point in points):
        notes.append(
            "With two substances and no mole fraction, the values are taken as B12. "
            f"For a mixture's B, give {argument('x1')}."
        )
    if any(point.quantity == "Bmix" for point in points):
        notes.append("Values with a mole fraction are a mixture's B, not B12.")
    taken = {one.name for point in points for one in (point.first, point.second) if one}
    if any(value.substance for value in reading.values):  # the rows' own names outrank any other text
        return PointsRead(points, notes, reading.warnings)
    return PointsRead(points, notes, [*reading.warnings, *check_other_text(catalog, reading, taken)])


def _leave_out_predictions(reading: Reading) -> None:
    """By a column headed kind."""
    kinds = {value.kind for value in reading.values if value.kind and value.kind.lower() not in _KINDS}
    predicted = {kind for kind in kinds if NOT_MEASURED.search(kind)}
    if predicted:
        listed = ", ".join(map(repr, sorted(predicted)[:8]))
        reading.values = [value for value in reading.values if value.kind not in predicted]
        if not reading.values:
            raise ValueError(f"every value is of the kind {listed}: only {', '.join(_KINDS)} values are stored")
        reading.notes.append(f"Rows of the kind {listed} are left out, as they are not measurements.")
    if others := sorted(kinds - predicted):
        reading.notes.append(f"Rows of the kind {', '.join(map(repr, others[:8]))} are assumed to be measured.")


def _gases_in(catalog: Catalog, text: str) -> list[str]:
    """As in B(O2) or B12(Ar-N2). Empty for a unit or a remark."""
    parts = [text] if is_gas(catalog, text) else re.split(r" ?[-,+/] ?", text)
    return parts if all(len(part) > 1 and is_gas(catalog, part) for part in parts) else []


def _check_names(catalog: Catalog, reading: Reading, given: tuple[str | None, ...]) -> None:
    """Refuse a bad name before a good one has added its compound to the store."""
    for name in filter(None, (*given, *reading.fraction_of)):
        catalog.meaning(name)
    for value in reading.values:
        try:
            for name in filter(None, (value.substance, value.substance2)):
                catalog.meaning(name)
        except ValueError as error:
            raise ValueError(f"line {value.line}: {error}") from None


def _by_heading(resolve: Callable[[str], Substance], names: tuple[str, ...], given: list[Substance]) -> list[Substance]:
    """The substances in the order of their mole fraction columns, such as xAr and xKr."""
    named = [resolve(name) for name in names]
    if len(given) == 2 and not set(named) <= set(given):
        raise ValueError(
            f"the mole fractions are of {' and '.join(one.name for one in named)}, not of the substances given"
        )
    if len(given) == 1 and len(named) == 2 and given[0] not in named:
        raise ValueError(f"the mole fractions are of {' and '.join(one.name for one in named)}, not of {given[0].name}")
    return [*named, *(one for one in given if one not in named)][:2] if named else []


def _identify(value: Value, substances: list[Substance]) -> Point:
    if not substances:
        raise ValueError(f"no substance is named: give {argument('substance')}, or a column headed substance")
    first, second = substances[0], substances[-1]
    if value.quantity == "B11" or (value.x1 == 1 and value.quantity not in ("B12", "B22")):
        return Point(value, first)
    if len(substances) == 1 and (value.quantity != "B" or value.x1 is not None):
        raise ValueError(f"the values belong to two substances: give {argument('other')} too")
    if value.quantity == "B22" or first == second or (value.x1 == 0 and value.quantity != "B12"):
        return Point(value, second)
    if value.quantity == "Bmix" and value.x1 is None:
        raise ValueError(f"a mixture's B needs its composition: give {argument('x1')}, or a column headed x1")
    return Point(value, first, second, None if value.quantity == "B12" else value.x1)


def check_name(name: str, what: str) -> str:
    if not isinstance(name, str) or not 0 < len(name.strip()) <= 200 or not name.isprintable():
        raise ValueError(f"the name of a {what} must be 1 to 200 printable characters")
    return name.strip()


def store_points(
    catalog: Catalog, points: list[Point], file: File, name: str | None, citation: str | None, notes: list[str]
) -> list[str]:
    """Add the data sets that the store does not hold yet, and return their names."""
    file_name = "uploaded data" if isinstance(file, bytes) else Path(file).name
    groups: dict[tuple[str, str], list[Point]] = {}
    for point in points:
        kind = (point.value.kind or "").lower()
        label = check_name(name or point.value.dataset or Path(file_name).stem, "data set")
        groups.setdefault((label, kind if kind in _KINDS else "measured"), []).append(point)
    added: list[str] = []
    new_rows: list[dict[str, Any]] = []
    with catalog.store.write() as connection:
        reserved = {name for name, method in DESCRIPTIONS.items() if method.reserves_name}
        taken = dataset_names(connection) | reserved | {RECOMMENDED, "measurements"}  # all can be a reference
        held = stored_values(connection, {point.first.id for point in points})
        for (label, kind), members in groups.items():
            citations = {point.value.citation for point in members}
            source = citation or (citations.pop() if len(citations) == 1 else None) or f"Imported from {file_name}"
            rows = [_row(point, None if citation else source) for point in members]
            keys = [(row.substance_id, row.substance2_id, row.x1, row.t_k, row.b_cm3_mol) for row in rows]
            count = sum(key in held for key in keys)
            among = min((held.get(key, []) for key in keys), key=len)
            if existing := stored_as(connection, label, rows, sorted(among)):
                notes.append(f"Nothing was added for {label!r}: the data set {existing!r} holds these values already.")
                continue
            if name and label in taken and not added:
                raise ValueError(f"the name {label!r} is taken: choose another, or remove that data set")
            if count:
                notes.append(f"{count} of these values are in another data set too, and will count twice in a fit.")
            numbered = (f"{label} ({n})" for n in range(2, len(taken) + 2))
            free = next(one for one in chain([label], numbered) if one not in taken)
            dataset = add_row(
                connection, "datasets", {"name": free, "kind": kind, "source_id": source_id(connection, source)}
            )
            new_rows += [{**row._asdict(), "dataset_id": dataset} for row in rows]
            held |= {key: [] for key in keys if key not in held}
            taken.add(free)
            added.append(free)
        add_points(connection, new_rows)
    # Neither a mixture's B nor a blend's is weighed.
    if added and any(point.x1 is None and not has_blend(Request(point.first, point.second)) for point in points):
        notes.append("The recommended method and its uncertainty now take these values into account.")
    return added


def _row(point: Point, shared_source: str | None) -> NewPoint:
    value = point.value
    return NewPoint(
        substance_id=point.first.id,
        substance2_id=point.second.id if point.second else None,
        x1=point.x1,
        t_k=value.T,
        b_cm3_mol=value.B,
        u_cm3_mol=value.u,
        coverage_factor=value.coverage_factor,
        citation=value.citation if shared_source not in (None, value.citation) else None,
    )

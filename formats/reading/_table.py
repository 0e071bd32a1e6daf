"""From rows of cells to measurements."""

import re
from collections import Counter
from decimal import Decimal

from virialdb.formats._arguments import argument
from virialdb.formats._measurements import MOST_ROWS, Reading, ReadOptions, Value
from virialdb.formats._numbers import decimal_mark, is_blank, is_number, parse_number
from virialdb.formats._units import temperature_unit, to_kelvin, volume_unit

from ._headings import B_ROLES, units_in_text
from ._layout import Layout, find_layout
from ._remarks import NOT_MEASURED, coverage_in, unread_text
from ._text_rows import Row

_COMPOSITION = re.compile(r"\b[xyz][\w()]* ?= ?0?[.,]\d|equimolar|mole? ?%", re.IGNORECASE)
_TEXT_ROLES = {
    "substance": ("substance", "cas"),
    "substance2": ("substance2", "cas2"),
    **{name: (name,) for name in ("citation", "dataset", "kind")},
}


def read_table(rows: list[Row], options: ReadOptions, is_spaced: bool = False) -> Reading:
    layout = find_layout(rows, options, is_spaced)
    body = _data_rows(layout, is_spaced)
    body = _with_b(layout, body)
    numeric = [layout.columns[role] for role in ("T", "B", "u") if role in layout.columns] + layout.fractions
    cells = ((row.line, row.cells[place]) for row in body for place in numeric if place < len(row.cells))
    reader = _RowReader(layout, options, decimal_mark(cells, options.decimal))
    values = []
    for row in body:
        try:
            values.append(reader.value(row))
        except ValueError as error:
            raise ValueError(f"line {row.line}: {error}") from None
    gases = tuple(layout.headings[place].gas for place in layout.fractions if layout.headings[place].gas)
    _carry_names_down(values, layout.notes)
    has_composition = any(value.x1 is not None for value in values) or bool(_COMPOSITION.search(layout.preamble))
    notes = [*layout.notes, *dict.fromkeys(reader.notes)]
    heading, remarks = layout.headings[layout.columns["B"]].text, unread_text(layout, body)
    if NOT_MEASURED.search(heading.replace("_", " ").removeprefix("B")) and "kind" not in layout.columns:
        layout.warnings.append(f"{heading!r} may not be measured, but is taken to be: a column headed kind can say")
    return Reading(
        values,
        notes,
        gases,
        gases_in_headings=tuple(re.findall(r"(?<=[(\[])[A-Za-z][A-Za-z\d ,+/-]+(?=[)\]])", heading)),
        remarks=remarks,
        warnings=layout.warnings,
        has_composition=has_composition,
    )


def _with_b(layout: Layout, body: list[Row]) -> list[Row]:
    """The rows that have a B, without its footnote marks."""
    place, kept, gaps, marked = layout.columns["B"], [], [], []
    for row in body:
        cell = row.cells[place] if place < len(row.cells) else ""
        if is_blank(cell):
            gaps.append(str(row.line))
            continue
        if match := re.fullmatch(r"(.*\.\d+) ?(?:[a-c]|[*†‡]{1,2})", cell):
            marked.append(str(row.line))
            row = row._replace(cells=[*row.cells[:place], match[1], *row.cells[place + 1 :]])
        kept.append(row)
    if not kept:
        return body
    for lines, text in ((gaps, "Rows without B are left out"), (marked, "Footnote marks on B are passed over")):
        if lines:
            layout.notes.append(f"{text}: line {', '.join(lines[:8])}{', ...' * (len(lines) > 8)}.")
    return kept


def _carry_names_down(values: list[Value], notes: list[str]) -> None:
    blanks = [place for place, value in enumerate(values) if not value.substance]
    if len(blanks) in (0, len(values)):
        return
    for place in blanks:
        above, value = values[place - 1], values[place]
        if not place or value.substance2:
            raise ValueError(f"line {value.line}: the substance is missing: name it in every row")
        values[place] = value._replace(substance=above.substance, substance2=above.substance2)
    notes.append(f"{len(blanks)} rows name no substance: assumed that of the row above.")


def _data_rows(layout: Layout, is_spaced: bool) -> list[Row]:
    """The body without repeats of the header, or a closing remark."""
    body = [row for row in layout.body if not (layout.header and row.cells == layout.header.cells)]
    while len(body) > 1 and _is_remark(body[-1], is_spaced):
        layout.notes.append(f"Line {body.pop().line} is a remark, and is left out.")
    if not body:
        raise ValueError("the file has a header but no values")
    if len(body) > MOST_ROWS:
        raise ValueError(f"the file has over {MOST_ROWS:,} rows")
    usual = Counter(len(row.cells) for row in body).most_common(1)[0][0]
    width = len(layout.headings) if layout.header else usual
    for row in body:
        # Between commas an extra number may be a decimal comma; between spaces an empty cell cannot be seen.
        is_long = any(map(is_number, row.cells[width:])) and (layout.header or is_spaced)
        is_short = is_spaced and len(row.cells) < usual and is_number(body[0].cells[-1])
        if is_long or is_short:
            raise ValueError(f"line {row.line} has {len(row.cells)} cells where {width} are expected")
    return body


def _is_remark(row: Row, is_spaced: bool) -> bool:
    is_labelled = bool(re.match(r"(?i)(total|sum|mean|average|notes?|source|end)\b", row.cells[0]))
    is_one_text = sum(map(bool, row.cells)) == 1 or (is_spaced and len(row.cells) > 3)
    return is_labelled or (
        is_one_text and sum(map(is_number, row.cells)) < len(row.cells) / 3 and not row.cells[0][:1].isdigit()
    )


class _RowReader:
    def __init__(self, layout: Layout, options: ReadOptions, mark: str) -> None:
        self._layout, self._options, self._mark = layout, options, mark
        self._headings = {role: layout.headings[place] for role, place in layout.columns.items()}
        chosen = [f"{role} is {self._headings[role].text!r}" for role in ("T", "B", "u") if role in self._headings]
        self.notes = ["; ".join(chosen) + "."]
        if mark == ",":
            self.notes.append("The decimal mark is a comma.")
        t_in_title, b_in_title = units_in_text(layout.preamble)
        self._t_unit = self._unit("T", options.t_unit, t_in_title, "K")
        self._b_unit = self._unit("B", options.b_unit, b_in_title, "cm3/mol")
        u_heading = self._headings.get("u", self._headings["B"]).text
        self._coverage = coverage_in(u_heading) or coverage_in(layout.preamble)
        if self._coverage:
            self.notes.append(f"Uncertainties have the coverage factor k = {self._coverage:g}.")
        role = self._headings["B"].role
        self._quantity = role if role in B_ROLES else "B"
        if len(layout.fractions) > 2:
            raise ValueError("there are over two mole fractions: only binary mixtures can be imported")

    def _unit(self, role: str, option: str | None, in_title: str, default: str) -> str:
        if f"{role.lower()}_unit" in self._headings and not option:
            self.notes.append(f"Each row gives its unit of {role}.")
            return self._headings[role].unit
        for unit, origin in (
            (option, "as given"),
            (self._headings[role].unit, "from the header"),
            (in_title, "from the title"),
        ):
            if unit:
                self._understood(role, unit)
                self.notes.append(f"{role} is in {unit.strip('()[]')}, {origin}.")
                return unit
        self.notes.append(f"No unit is stated for {role}: assumed {default}.")
        return default

    @staticmethod
    def _understood(role: str, unit: str) -> None:
        if (temperature_unit if role == "T" else volume_unit)(unit) is None:
            known = "K, C or F" if role == "T" else "cm3/mol, dm3/mol, L/mol or m3/mol"
            option = argument(f"{role.lower()}_unit")
            raise ValueError(f"the unit of {role}, {unit!r}, is unclear: give {option} as {known}")

    def _cell(self, row: Row, place: int | None) -> str:
        return row.cells[place] if place is not None and place < len(row.cells) else ""

    def _number(self, row: Row, place: int, name: str) -> tuple[Decimal, Decimal | None]:
        cell = self._cell(row, place)
        number = parse_number(
            cell.removeprefix("±").strip() if name == "the uncertainty" and "±" in cell else cell, self._mark
        )
        if number is None:
            raise ValueError(f"{name} is missing" if not cell else f"{name} is {cell[:40]!r}, which is not a number")
        return number

    def _row_unit(self, row: Row, role: str, option: str | None, otherwise: str) -> str:
        unit = option or self._cell(row, self._layout.columns.get(f"{role.lower()}_unit")) or otherwise
        self._understood(role, unit)
        return unit

    def value(self, row: Row) -> Value:
        columns, options = self._layout.columns, self._options
        t_unit = temperature_unit(self._row_unit(row, "T", options.t_unit, self._t_unit)) or "K"
        size = volume_unit(self._row_unit(row, "B", options.b_unit, self._b_unit)) or Decimal(1)
        T = to_kelvin(self._number(row, columns["T"], "T")[0] * self._headings["T"].factor, t_unit)
        if not 0 < T <= 1e6:
            may_be_celsius = t_unit == "K" and -274 < T <= 0
            hint = f"; if it is in degrees Celsius, give {argument('t_unit', 'C')}" if may_be_celsius else ""
            raise ValueError(f"T is {T:g} K, which is impossible{hint}")
        B, attached = self._number(row, columns["B"], "B")
        size *= self._headings["B"].factor
        u = self._uncertainty(row, B * size, size) if "u" in columns else None
        u = attached * size if u is None and attached is not None else u
        if not all(abs(number) < 1e12 for number in (float(B * size), float(u or 0))):
            raise ValueError("B or its uncertainty is impossibly large")
        texts = {
            name: next(filter(None, (self._cell(row, columns.get(role)) for role in roles)), None)
            for name, roles in _TEXT_ROLES.items()
        }
        return Value(
            row.line,
            T,
            float(B * size),
            None if u is None else float(abs(u)),
            self._quantity,
            x1=self._fraction(row),
            coverage_factor=None if u is None else self._coverage_factor(row),
            **texts,
        )

    def _coverage_factor(self, row: Row) -> float | None:
        place = self._layout.columns.get("coverage")
        if place is None or is_blank(self._cell(row, place)):
            return self._coverage
        if (k := self._number(row, place, "the coverage factor")[0]) <= 0:
            raise ValueError("the coverage factor must be positive")
        return float(k)

    def _uncertainty(self, row: Row, B: Decimal, size: Decimal) -> Decimal | None:
        place, heading = self._layout.columns["u"], self._headings["u"]
        if is_blank(self._cell(row, place)):
            return None
        u, is_percentage = self._number_or_part(row, place, "the uncertainty")
        if is_percentage:
            return u * B
        if u < 0:
            self.notes.append("Some uncertainties are negative: their size is used.")
        if heading.unit and not self._options.b_unit:
            if (own_size := volume_unit(heading.unit)) is None:
                raise ValueError(
                    f"{heading.text!r} is not in a unit of B: give another {argument('u_column')}, or none"
                )
            return u * heading.factor * own_size
        # Without a power of ten of its own, it shares B's.
        return u * size if heading.factor == 1 else u * heading.factor * size / self._headings["B"].factor

    def _number_or_part(self, row: Row, place: int, name: str) -> tuple[Decimal, bool]:
        """The number, or a percentage as a part of one; and whether it was a percentage."""
        cell = self._cell(row, place)
        if cell.endswith("%") or "%" in self._layout.headings[place].unit:
            bare = type(cell)(cell.removesuffix("%").strip())  # a workbook's number keeps its type
            return self._number(Row(row.line, [bare]), 0, name)[0] / 100, True
        return self._number(row, place, name)[0], False

    def _fraction(self, row: Row) -> float | None:
        places = self._layout.fractions
        if all(is_blank(self._cell(row, place)) for place in places):
            return self._options.x1
        x = [self._number_or_part(row, place, "the mole fraction")[0] for place in places]
        if not all(0 <= one <= 1 for one in x) or (len(x) == 2 and abs(float(x[0] + x[1]) - 1) > 0.002):
            raise ValueError(f"the mole fractions, {' and '.join(map(str, x))}, must lie between 0 and 1 and sum to 1")
        return float(1 - x[0] if self._layout.headings[places[0]].role == "x2" else x[0])

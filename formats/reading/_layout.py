"""Find a table's header, and which column holds what."""

from dataclasses import dataclass, field
from statistics import median

from virialdb.formats._arguments import argument
from virialdb.formats._measurements import ReadOptions
from virialdb.formats._numbers import is_blank, is_number, parse_number
from virialdb.formats._units import is_unit

from ._headings import B_ROLES, Heading, parse_heading, spaced_headings
from ._text_rows import Row

_PREAMBLE_ROWS = 200


@dataclass
class Layout:
    headings: list[Heading]
    body: list[Row]
    preamble: str
    header: Row | None = None
    columns: dict[str, int] = field(default_factory=dict)
    """The place of each role's column."""
    fractions: list[int] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


def find_layout(rows: list[Row], options: ReadOptions, is_spaced: bool) -> Layout:
    numeric = next((i for i, row in enumerate(rows) if not row.is_comment and _is_data(row)), None)
    if numeric is not None and parse_heading(rows[numeric].cells[0]).role == "T":
        raise ValueError("temperatures that run across a row are not read: transpose the table, so that T is a column")
    if numeric is None and not rows:
        raise ValueError("the file is empty")
    above = rows[: len(rows) if numeric is None else numeric][-_PREAMBLE_ROWS:]
    start = (len(rows) if numeric is None else numeric) - len(above)
    width = 0 if numeric is None else len(rows[numeric].cells)
    parsed = [
        [parse_heading(text) for text in (spaced_headings(row.cells) if is_spaced else row.cells)] for row in above
    ]
    place = _header_place(above, parsed, options, width, is_spaced)
    preamble = " ".join(" ".join(row.cells) for row in above[:place])
    if numeric is None and place is None:
        raise ValueError("no table of numbers was found in the file")
    if place is None:
        layout = Layout([], [row for row in rows[numeric:] if not row.is_comment], preamble)
        _by_position(layout, options)
    else:
        layout = Layout(parsed[place], rows[start + place + 1 :], preamble, above[place])
        _take_units_row(layout, is_spaced)
        _by_heading(layout, options)
    if len({layout.columns.get(role, role) for role in ("T", "B", "u")}) < 3:
        raise ValueError("T, B and the uncertainty must be different columns")
    return layout


def _is_data(row: Row) -> bool:
    """Two numbers, and not a sentence that happens to hold them."""
    numbers = sum(map(is_number, row.cells))
    return numbers >= 2 and not (
        row.cells[0].lower().startswith(("table", "page", "fig")) or row.cells[0].endswith(":")
    )


def _header_place(
    above: list[Row], parsed: list[list[Heading]], options: ReadOptions, width: int, is_spaced: bool
) -> int | None:
    """The last row that names T and B; else the one just above the numbers, if it may be a header at all."""
    # "# B in dm3/mol, t in °C" states the units, not the order of the columns.
    places = [
        place
        for place in reversed(range(len(above)))
        if not (above[place].is_comment and parsed[place][0].role in B_ROLES and " in " in parsed[place][0].text)
    ]
    named = {text.casefold() for text in (options.t_column, options.b_column) if text}
    for place in places:
        roles = {heading.role for heading in parsed[place]}
        is_sentence = is_spaced and len(parsed[place]) > max(width, 2) + 1
        if not is_sentence and (
            ("T" in roles and roles & {*B_ROLES, "other"}) or named & {h.text.casefold() for h in parsed[place]}
        ):
            return place
    for place in places:
        if not all(is_unit(cell) or is_blank(cell) for cell in above[place].cells):
            is_known = any(heading.role in ("T", "other", *B_ROLES) for heading in parsed[place])
            fits = len(parsed[place]) == width
            return place if fits and (is_known or not (is_spaced or above[place].is_comment)) else None
    return None


def _take_units_row(layout: Layout, is_spaced: bool) -> None:
    while layout.body and not any(map(is_number, (row := layout.body[0]).cells)):
        units = _spaced_units(row.cells) if is_spaced else row.cells
        is_rule = all(set(cell) <= set("-=_: ") for cell in row.cells)
        if any(map(is_unit, units)) and layout.header and row.cells != layout.header.cells:
            places = list(range(len(layout.headings)))
            if is_spaced and len(units) != len(places):  # only the columns that have a unit show one
                places = [i for i, heading in enumerate(layout.headings) if heading.role in ("T", "u", *B_ROLES)]
            for place, unit in zip(places, units, strict=False):
                if not is_blank(unit.strip("[]()")):
                    layout.headings[place] = layout.headings[place]._replace(unit=unit)
        elif not (is_rule or row.is_comment):
            break
        layout.body.pop(0)
    layout.body = [row for row in layout.body if not row.is_comment]


def _spaced_units(words: list[str]) -> list[str]:
    units: list[str] = []
    for word in words:
        if units and not is_unit(units[-1]) and is_unit(f"{units[-1]} {word}"):
            units[-1] += f" {word}"
        else:
            units.append(word)
    return units


def _chosen(layout: Layout, given: str, option: str) -> int:
    texts = [heading.text.casefold() for heading in layout.headings]
    if texts.count(given.casefold()) == 1:
        return texts.index(given.casefold())
    if given.isdigit() and 1 <= int(given) <= len(texts):
        return int(given) - 1
    raise ValueError(f"{option} {given!r} is not one column: give a heading or a number from 1 to {len(texts)}")


def _apply_options(layout: Layout, options: ReadOptions) -> None:
    for role, given in (("T", options.t_column), ("B", options.b_column), ("u", options.u_column)):
        if given is not None and not (role == "u" and str(given).lower() == "none"):
            layout.columns[role] = _chosen(layout, str(given), argument(f"{role.lower()}_column"))


def _by_heading(layout: Layout, options: ReadOptions) -> None:
    headings, columns = layout.headings, layout.columns
    _apply_options(layout, options)
    listed = ", ".join(repr(heading.text) for heading in headings[:12])
    for role, accepted in (("T", ("T",)), ("B", B_ROLES)):
        if role in columns:
            continue
        found = [place for place, heading in enumerate(headings) if heading.role in accepted]
        measured = [
            place
            for place in found
            if not any(word in headings[place].text.lower() for word in ("calc", "fit", "model"))
        ]
        found = measured or found
        if len(found) != 1:
            problem = f"several columns could be {role}" if found else f"no column is headed as {role}"
            option = argument(f"{role.lower()}_column")
            raise ValueError(f"{problem} (the headings are {listed}): choose one with {option}")
        columns[role] = found[0]
    _find_uncertainty(layout, options)
    for place, heading in enumerate(headings):
        if heading.role == "mass_fraction":
            raise ValueError(f"{heading.text!r} is a mass fraction: give the composition as a mole fraction, x1")
        if heading.role == "unclear_fraction":
            if headings[columns["B"]].role != "B12" and options.x1 is None:
                raise ValueError(
                    f"{heading.text!r} looks like a composition: head it x1 if it is the first substance's mole "
                    "fraction, or head B as B12 if it is the cross coefficient"
                )
        elif heading.role in ("x", "x2") and place not in columns.values():
            layout.fractions.append(place)
        elif heading.role == "unit":  # it belongs to the column before it
            owner = "t_unit" if place - 1 == columns["T"] else "b_unit" if place > columns["B"] else ""
            columns.setdefault(owner or "t_unit", place)
        elif heading.role not in ("", "T", "u", "other", *B_ROLES):
            columns.setdefault(heading.role, place)
    used = {*columns.values(), *layout.fractions}
    if unused := [repr(heading.text) for place, heading in enumerate(headings) if place not in used and heading.text]:
        layout.notes.append(f"Not read: {', '.join(unused[:12])}{' and more' * (len(unused) > 12)}.")


def _find_uncertainty(layout: Layout, options: ReadOptions) -> None:
    """Of several, the one that follows B. A bare one that follows T is T's."""
    columns, found = layout.columns, [place for place, heading in enumerate(layout.headings) if heading.role == "u"]
    found = [
        p
        for p in found
        if not (columns["T"] == p - 1 and p < columns["B"] and "b" not in layout.headings[p].text.lower())
    ]
    several_quantities = sum(heading.role in (*B_ROLES, "other") for heading in layout.headings) > 1
    if len(found) > 1 or several_quantities:
        named = [p for p in found if len(found) == 1 and "b" in layout.headings[p].text.lower()]
        found = (
            [p for p in found if p == columns["B"] + 1]
            or named
            or [p for p in found if layout.headings[p].text == "u_cm3_mol"]
        )
    if found and options.u_column is None:
        columns["u"] = found[0]


def _by_position(layout: Layout, options: ReadOptions) -> None:
    first = layout.body[0].cells
    layout.headings = [Heading(f"column {place + 1}") for place in range(max(len(row.cells) for row in layout.body))]
    _apply_options(layout, options)
    columns, numeric = layout.columns, [place for place, cell in enumerate(first) if is_number(cell)]
    if "third virial" in layout.preamble.lower() and "B" not in columns:
        raise ValueError(
            f"the title speaks of the third virial coefficient, and there is no header: give {argument('b_column')}"
        )
    free = [place for place in numeric if place not in columns.values()]
    if len(numeric) > 3 and not {"T", "B"} <= columns.keys():
        raise ValueError(
            f"there are {len(numeric)} columns of numbers and no header: "
            f"give {argument('t_column')} and {argument('b_column')}"
        )
    guesses_u = len(numeric) == 3 and options.u_column is None and "B" not in columns
    for role in ("T", "B", *["u"] * guesses_u):
        if role not in columns and free:
            columns[role] = free.pop(0)
    if guesses_u:
        _check_third_column(layout)
        layout.warnings.append(
            f"The third column is assumed to be B's uncertainty. If it is not, give {argument('u_column', 'none')}."
        )
    for place, cell in enumerate(first):
        if is_unit(cell) and place - 1 in (columns["T"], columns["B"]):
            columns["t_unit" if place - 1 == columns["T"] else "b_unit"] = place
        elif cell and place < numeric[0]:
            columns.setdefault("substance2" if "substance" in columns else "substance", place)
    layout.notes.append("There is no header.")
    if unused := [str(place + 1) for place in range(len(layout.headings)) if place not in columns.values()]:
        layout.notes.append(f"Not read: column {', '.join(unused[:12])}{' and more' * (len(unused) > 12)}.")


def _check_third_column(layout: Layout) -> None:
    def sizes(role: str) -> list[float]:
        place = layout.columns[role]
        numbers = (
            parse_number(row.cells[place].replace(",", "."), ".") for row in layout.body if len(row.cells) > place
        )
        return [abs(float(number[0])) for number in numbers if number] or [0.0]

    place = layout.columns["u"]
    negatives = sum(
        cell.startswith(("-", "−")) and is_number(cell) for row in layout.body for cell in row.cells[place : place + 1]
    )
    is_signed = negatives >= max(min(2, len(layout.body)), len(layout.body) / 2)  # a stray sign is a slip
    if (
        is_signed
        or median(sizes("u")) > max(median(sizes("B")), 10)
        or max(sizes("T")) == len(layout.body) == sizes("T")[-1]
    ):
        raise ValueError(
            "there is no header, and the columns do not look like T, B and an uncertainty: "
            f"give {argument('t_column')}, {argument('b_column')} and {argument('u_column')} "
            f"(or {argument('u_column', 'none')})"
        )

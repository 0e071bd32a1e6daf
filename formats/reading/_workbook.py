"""Read and write xlsx workbooks."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from typing import Any

from openpyxl import Workbook, load_workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE

from virialdb.formats._arguments import argument
from virialdb.formats._measurements import MOST_COLUMNS, MOST_INFLATED_BYTES, MOST_ROWS, Reading, ReadOptions
from virialdb.formats._numbers import Stored, as_cell, is_hash_comment

from ._blocks import read_blocks
from ._text_rows import Row

_MOST_SHEET_ROWS = 1_048_576  # Excel's own limit
_MOST_CELLS = 3_000_000


def read_workbook(content: bytes, options: ReadOptions) -> Reading:
    sheets = _sheets(content, options.sheet)
    readings, errors = {}, []
    for name, rows in sheets.items():
        try:
            readings[name] = read_blocks(rows, options)
        except ValueError as error:
            # A sheet of notes is passed over; one with numbers in it is not.
            if len(sheets) == 1 or any(sum(isinstance(cell, Stored) for cell in row.cells) > 1 for row in rows):
                errors.append(f"sheet {name!r}: {error}")
    if len(readings) + len(errors) > 1:
        raise ValueError(
            f"several sheets hold numbers: choose one of {', '.join(map(repr, sheets))} with {argument('sheet')}"
        )
    if not readings:
        raise ValueError(errors[0] if errors else "no sheet holds a table of numbers")
    [(name, reading)] = readings.items()
    reading.notes.insert(0, f"Read the sheet {name!r}.")
    return reading


def _sheets(content: bytes, wanted: str | None) -> dict[str, list[Row]]:
    try:
        # zipfile never yields more than a member's declared size, so this bounds what is inflated.
        if sum(member.file_size for member in zipfile.ZipFile(io.BytesIO(content)).infolist()) > MOST_INFLATED_BYTES:
            raise OverflowError(f"the workbook inflates to over {MOST_INFLATED_BYTES >> 20} MB")
        with warnings.catch_warnings(action="ignore"):
            book = load_workbook(io.BytesIO(content), read_only=True, data_only=True)
            names = [
                sheet.title
                for sheet in book.worksheets
                if sheet.title == wanted or (not wanted and sheet.sheet_state == "visible")
            ]
            sheets = {name: _rows(book[name]) for name in names}
    except OverflowError as error:
        raise ValueError(str(error)) from None
    except Exception as error:  # openpyxl raises whatever the damage leads to
        raise ValueError(f"this is not a readable xlsx workbook ({type(error).__name__})") from None
    if not sheets:
        raise ValueError(f"there is no sheet {wanted!r}: choose one of {', '.join(map(repr, book.sheetnames))}")
    return sheets


def _rows(sheet: Any) -> list[Row]:
    sheet.reset_dimensions()  # the declared size is often wrong
    rows: list[Row] = []
    count = 0
    for line, values in enumerate(sheet.iter_rows(), start=1):
        count += len(values)
        if line > _MOST_SHEET_ROWS or len(rows) > MOST_ROWS + 1000 or count > _MOST_CELLS:
            raise OverflowError(f"the sheet {sheet.title!r} has over {MOST_ROWS:,} rows or {_MOST_CELLS:,} cells")
        cells = [_as_shown(cell) for cell in values[:MOST_COLUMNS]]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            is_comment = is_hash_comment(cells[0])
            rows.append(Row(line, [cells[0].lstrip("# "), *cells[1:]] if is_comment else cells, is_comment))
    return rows


def _as_shown(cell: Any) -> str:
    """A cell that shows 2% holds 0.02."""
    text = as_cell(cell.value)
    if isinstance(text, Stored) and "%" in re.sub(r'"[^"]*"|\\.', "", cell.number_format or ""):
        return Stored(f"{Decimal(text) * 100:f}%")
    return text


def to_xlsx(sheets: Mapping[str, Iterable[Sequence[Any]]]) -> bytes:
    """A workbook with these sheets of rows. Text is stored as text, never as a formula."""
    book = Workbook(write_only=True)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for number, row in enumerate(rows):
            if number >= _MOST_SHEET_ROWS:
                raise ValueError(f"a sheet holds at most {_MOST_SHEET_ROWS:,} rows: export CSV instead")
            sheet.append([_cell(sheet, value) for value in row])
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def _cell(sheet: Any, value: Any) -> Any:
    if isinstance(value, float):  # openpyxl would round to 16 digits
        cell = WriteOnlyCell(sheet, repr(value))
        cell.data_type = "n"
    elif isinstance(value, str):
        cell = WriteOnlyCell(sheet, ILLEGAL_CHARACTERS_RE.sub("", value))
        cell.data_type = "s"
        cell.quotePrefix = value.startswith(("=", "+", "-", "@"))  # so that editing the cell keeps it text
    else:
        return value
    return cell

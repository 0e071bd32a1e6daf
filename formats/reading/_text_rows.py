"""From the bytes of a text file to rows of cells."""

import codecs
import csv
import io
import re
from typing import NamedTuple

from virialdb.formats._arguments import argument
from virialdb.formats._measurements import MOST_COLUMNS, MOST_ROWS
from virialdb.formats._numbers import NO_ERROR_CELL, is_number
from virialdb.formats._units import is_unit

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SEPARATORS = {"tabs": "\t", "semicolons": ";", "commas": ",", "bars": "|", "spaces": " "}
_COMMENT = re.compile(rf'\s*"?{NO_ERROR_CELL}(#+|%+|!+|//+)')
_ESCAPE = re.compile(r"^'(?='*\s*[=+\-@])")  # what keeps text from being a spreadsheet's formula
_SAMPLE_LINES = 400
_LONGEST_LINE = 100_000


class Row(NamedTuple):
    line: int
    cells: list[str]
    is_comment: bool = False
    remark: str = ""
    """A comment at the end of the line."""


def decode(content: bytes, encoding: str | None) -> tuple[str, list[str]]:
    """The text with plain line ends, and a note if its encoding had to be assumed."""
    notes = []
    encoding = encoding or next((name for mark, name in _MARKS if content.startswith(mark)), None)
    if not encoding and content[:200].count(0) > len(content[:200]) // 3:
        encoding = "utf-16-le" if content[1:200:2].count(0) > content[0:200:2].count(0) else "utf-16-be"
    try:
        text = content.decode(encoding or "utf-8")
    except LookupError:
        raise ValueError(f"unknown encoding {encoding!r}") from None
    except UnicodeError as error:
        if encoding:
            raise ValueError(f"the file is not in {encoding}: {error}") from None
        text = content.decode("cp1252", errors="replace")
        notes.append(
            f"The file is not Unicode: assumed Windows-1252. If letters look wrong, give {argument('encoding')}."
        )
    text = text.lstrip("\ufeff").rstrip("\x1a\0")
    if "\0" in text:
        raise ValueError("this is not a text, xlsx or ThermoML file")
    return re.sub(r"\r*\n|\r|[\x0c\x85\u2028]", "\n", text).replace("\u200b", "").replace("\ufeff", ""), notes


def text_rows(text: str) -> tuple[list[Row], str]:
    """The rows that are not empty, and the name of the separator that makes most sense of them."""
    if text.count("\n") > 2 * MOST_ROWS + _SAMPLE_LINES:
        raise ValueError(f"the file has over {MOST_ROWS:,} rows")
    lines = text.split("\n")
    if len(max(lines, key=len)) > _LONGEST_LINE:
        raise ValueError(f"a line is over {_LONGEST_LINE:,} characters long: this is not a table")
    sample = [line[:2000] for line in lines if re.search(r"\d", line) and not _COMMENT.match(line)][:_SAMPLE_LINES]
    layout = max(_SEPARATORS, key=lambda name: _score(sample or lines[:1], _SEPARATORS[name]))
    rows = _spaced(lines) if layout == "spaces" else _delimited(lines, _SEPARATORS[layout])
    return [row for row in rows if any(row.cells)], layout


def _score(sample: list[str], separator: str) -> tuple[int, int, bool]:
    """Lines of two or more numbers count most; then that no number was left stuck to another."""
    numeric = stuck = 0
    for line in sample:
        cells = (
            _words(line)
            if separator == " "
            else [cell.strip() for cell in next(csv.reader([line], delimiter=separator))]
        )
        numeric += sum(map(is_number, cells)) >= 2
        stuck += sum(
            bool(re.fullmatch(r"[\d\s.,;|eE±+−-]*\d[\d\s.,;|eE±+−-]*", cell)) and not is_number(cell) for cell in cells
        )
    return numeric, -stuck, any(separator in line for line in sample)


def _delimited(lines: list[str], separator: str) -> list[Row]:
    # A comment is cut out before the csv module sees it, as a quotation mark in it would swallow the lines below.
    comments = {number: line for number, line in enumerate(lines, start=1) if _COMMENT.match(line)}
    rest = "\n".join("" if number in comments else line for number, line in enumerate(lines, start=1))
    reader, rows, start = csv.reader(io.StringIO(rest), delimiter=separator, skipinitialspace=True), [], 1
    try:
        for cells in reader:
            if start in comments:
                cells = next(csv.reader([comments[start]], delimiter=separator, skipinitialspace=True))
                cells[0] = _COMMENT.sub("", cells[0], count=1)
            elif reader.line_num > start and any(
                re.search(rf"\n[^\n]*\d\s*{re.escape(separator)}\s*\S?\d", c) for c in cells
            ):
                raise ValueError(f"line {start}: a quotation mark is not closed")
            rows.append(_row(start, [_ESCAPE.sub("", cell.strip()) for cell in cells], start in comments))
            start = reader.line_num + 1
    except csv.Error as error:
        raise ValueError(f"line {start}: {error}") from None
    return rows


def _spaced(lines: list[str]) -> list[Row]:
    rows = []
    for number, line in enumerate(lines, start=1):
        comment = _COMMENT.match(line)
        text, _, remark = (line[comment.end() :], "", "") if comment else line.partition(" #")
        words = _words(text)
        row = _row(number, _join_names(words) if sum(map(is_number, words)) >= 2 else words, bool(comment))
        rows.append(row._replace(remark=remark.strip("# ")) if remark else row)
    return rows


def _words(line: str) -> list[str]:
    joined = re.sub(r"(?<=\d)\s*(±|\+/-)\s*(?=[\d.])", r"\1", line)
    return [word.strip('"') for word in re.findall(r'"[^"]*"|\S+', joined)]


def _join_names(words: list[str]) -> list[str]:
    """In a row of data, neighbouring words are one name, as in carbon dioxide."""
    cells: list[str] = []
    for word in words:
        if cells and not any(is_number(text) or is_unit(text) for text in (cells[-1], word)):
            cells[-1] += f" {word}"
        else:
            cells.append(word)
    return cells


def _row(line: int, cells: list[str], is_comment: bool) -> Row:
    while cells and not cells[-1]:
        cells.pop()
    if len(cells) > MOST_COLUMNS and not is_comment:
        raise ValueError(f"line {line} has over {MOST_COLUMNS} columns")
    return Row(line, cells, is_comment)

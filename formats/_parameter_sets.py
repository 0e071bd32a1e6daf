"""The parameter sets of a sweep: a grid as it is typed, or a CSV file."""

import csv
import math
import os
from collections.abc import Iterable, Iterator
from decimal import Decimal, InvalidOperation
from itertools import product
from pathlib import Path

from ._numbers import is_hash_comment
from ._typed_input import parse_assignments, steps

MOST_SETS = 10_000_000
_MOST_VALUES = 1_000_000
_WORDS = ("damped", "file", "model", "combining", "section", "units", "r_unit", "u_unit")  # not numbers


class ParameterGrid:
    """Every combination of values, from texts like L_star=0:1:0.1 or Q2_star=0,1,2. Chains are parted by |.

    >>> list(ParameterGrid(["m=6", "n=12:14:2"]))
    [{'m': '6', 'n': '12'}, {'m': '6', 'n': '14'}]
    """

    def __init__(self, texts: Iterable[str]) -> None:
        self._values = {name: _values(name, text) for name, text in parse_assignments(texts).items()}
        if (count := math.prod(map(len, self._values.values()))) > MOST_SETS:
            raise ValueError(f"the grid has {count:,} sets: at most {MOST_SETS:,} are allowed")

    def __len__(self) -> int:
        return math.prod(map(len, self._values.values()))

    def __iter__(self) -> Iterator[dict[str, str]]:
        return (dict(zip(self._values, values, strict=True)) for values in product(*self._values.values()))


def _values(name: str, text: str) -> list[str]:
    if name == "groups":
        return text.split("|")
    if name in _WORDS:
        return text.split(",")
    values: list[str] = []
    for item in text.split(","):
        try:
            numbers = [Decimal(part) for part in item.split(":")]
        except InvalidOperation:
            numbers = []
        if len(numbers) not in (1, 3) or not all(n.is_finite() and abs(n.adjusted()) < 300 for n in numbers):
            raise ValueError(f"{name} must be a number, a list like 1,2 or a range like 0:1:0.1, not {text!r}")
        values += map(str, steps(item, numbers, _MOST_VALUES - len(values)))
    return values


class ParameterFile:
    """The rows of a CSV file whose header names parameters. It is read as it is used, so it may be of any size.

    An empty cell leaves that parameter at its default.
    """

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self._path = Path(path)
        self._count = sum(1 for _ in self)

    def __len__(self) -> int:
        return self._count

    def __iter__(self) -> Iterator[dict[str, str]]:
        with self._path.open("rb") as raw:
            encoding = "utf-16" if raw.read(2) in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig"
        with self._path.open(encoding=encoding, errors="replace", newline="") as file:
            lines = (line for line in file if line.strip(" \t\r\n,;") and not is_hash_comment(line))
            header = next(lines, "")
            separator = next((mark for mark in "\t;" if mark in header), ",")
            try:
                names = [name.strip() for name in next(csv.reader([header], delimiter=separator))]
                if len(set(filter(None, names))) < len(list(filter(None, names))):
                    raise ValueError(f"{self._path.name}: the header names a parameter twice")
                for number, cells in enumerate(csv.reader(lines, delimiter=separator), start=1):
                    if any(cell.strip() for cell in cells[len(names) :]):
                        raise ValueError(f"{self._path.name}: set {number} has more cells than the header")
                    row = {name: cell.strip() for name, cell in zip(names, cells, strict=False) if cell.strip()}
                    texts = {name: cell for name, cell in row.items() if name in ("groups", *_WORDS)}
                    yield {name: cell.replace(",", ".") for name, cell in row.items()} | texts
            except csv.Error as error:
                raise ValueError(f"{self._path.name} is not a CSV file: {error}") from None

"""The files of LAMMPS's pair_style table."""

import math
import re
from typing import NamedTuple

from virialdb.formats._measurements import MOST_ROWS

from ._files import code_lines, count_at, number_at
from ._records import Columns

_VALUES_AFTER = {"N": 1, "R": 2, "RSQ": 2, "BITMAP": 2, "FPRIME": 2}
_START = re.compile(rf"^[ \t]*(?:(?:{'|'.join(_VALUES_AFTER)})(?:[ \t]+\S+){{2}}[ \t]+)*N[ \t]+\d", re.M)


class _Section(NamedTuple):
    line: int
    settings: dict[str, list[str]]
    rows: list[tuple[int, str]]


def is_lammps(text: str) -> bool:
    return bool(_START.search(text))


def stated_style(text: str) -> str | None:
    """pair_write puts the simulation's units in the first line."""
    found = re.search(r"\bUNITS:\s*(\w+)", text.lstrip().partition("\n")[0])
    return found[1] if found else None


def read_lammps(text: str, keyword: str | None) -> Columns:
    sections = _sections(code_lines(text))
    if keyword is None and len(sections) > 1:
        raise ValueError(f"the file has {len(sections)} sections: give section=NAME, from {', '.join(sections):.300}")
    if keyword is not None and keyword not in sections:
        raise ValueError(f"the file has no section {keyword!r:.40}: it has {', '.join(sections):.300}")
    return _columns(sections[keyword or next(iter(sections))])


def _sections(lines: list[tuple[int, str]]) -> dict[str, _Section]:
    starts = [place for place, (_, text) in enumerate(lines) if place and _START.match(text)]
    if not starts or starts[0] != 1:
        raise ValueError(f"line {lines[0][0]}: a LAMMPS table begins with its keyword, and a line such as N 500 below")
    sections = {}
    for start, following in zip(starts, [*starts[1:], len(lines) + 1], strict=True):
        (named_at, title), (line, text) = lines[start - 1], lines[start]
        if (keyword := title.split()[0]) in sections:
            raise ValueError(f"line {named_at}: there are two sections named {keyword!r:.40}")
        sections[keyword] = _Section(line, _settings(line, text.split()), lines[start + 1 : following - 1])
    return sections


def _settings(line: int, words: list[str]) -> dict[str, list[str]]:
    settings: dict[str, list[str]] = {}
    while words:
        name, count = words[0], _VALUES_AFTER.get(words[0], 0)
        if not count or name in settings or len(words) <= count:
            raise ValueError(f"line {line}: {name!r:.40} is unknown, repeated, or lacks its values")
        settings[name], words = words[1 : count + 1], words[count + 1 :]
    return settings


def _columns(section: _Section) -> Columns:
    """FPRIME is not needed: the energy and the force at each row fix the curve between the rows."""
    line, settings, rows = section
    if "BITMAP" in settings:
        raise ValueError(f"line {line}: a BITMAP table is out of order, and is not read: write it with R or RSQ")
    if "R" in settings and "RSQ" in settings:
        raise ValueError(f"line {line}: give R or RSQ, not both")
    count = count_at(line, "N", settings["N"][0])
    if count != len(rows):
        raise ValueError(f"line {line}: N is {count}, but the section has {len(rows)} rows")
    if not 2 <= count <= MOST_ROWS:
        raise ValueError(f"line {line}: N must lie between 2 and {MOST_ROWS:,}")
    r, u, force = zip(*(_row(*row) for row in rows), strict=True)
    for name, power in (("R", 1), ("RSQ", 2)):
        if name in settings:  # then LAMMPS ignores the listed r
            low, high = (number_at(line, name, cell) ** power for cell in settings[name])
            r = tuple((low + (high - low) * i / (count - 1)) ** (1 / power) for i in range(count))
    return Columns([number for number, _ in rows], r, u, force)


def _row(line: int, text: str) -> tuple[float, float, float]:
    cells = text.split()
    if len(cells) != 4:
        raise ValueError(f"line {line}: expected an index, r, the energy and the force, but found {len(cells)} values")
    r = number_at(line, "r", cells[1])
    if cells[2].lower() in ("inf", "+inf"):
        return r, math.inf, math.inf
    return r, number_at(line, "the energy", cells[2]), number_at(line, "the force", cells[3])

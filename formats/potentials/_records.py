"""What the readers give."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple


class Site(NamedTuple):
    line: int
    values: Mapping[str, float]
    """By the names of `RigidSite`, and in its units."""


class Molecule(NamedTuple):
    sites: Sequence[Site]
    combining: str | None = None
    notes: tuple[str, ...] = ()


class Columns(NamedTuple):
    """A table of energies, in the file's own units."""

    lines: Sequence[int]
    r: Sequence[float]
    u: Sequence[float]
    force: Sequence[float] | None = None

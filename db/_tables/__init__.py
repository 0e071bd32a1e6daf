"""The tables. Alembic alone creates them; a test holds these models and the migrations together."""

# Importing a module declares its tables.
from . import _first_principles, _fits, _grids, _parameters, _substances, _sweeps  # noqa: F401
from ._base import Base

__all__ = ["TABLES", "Base"]

TABLES = Base.metadata.tables

"""The tables. Alembic alone creates them; a test holds these models and the migrations together."""

from . import _fits, _grids, _parameters, _substances, _sweeps  # noqa: F401  # importing one declares its tables
from ._base import Base

__all__ = ["TABLES", "Base"]

TABLES = Base.metadata.tables

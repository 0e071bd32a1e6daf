"""Second virial coefficients B(T) of gases and mixtures, with their source and range.

Start with `connect`. Every refusal of bad input is a `ValueError` whose message names the cause.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from ._database import Database, connect
    from ._errors import OutOfRangeError, OutOfRangeWarning, VirialWarning
    from .db._errors import StoreError
    from .fitting._result import Fit
    from .importing._points import Import
    from .lookup._curve import Curve
    from .lookup._custom import CustomModel
    from .lookup._mixture import Mixture
    from .lookup._third_curve import ThirdCurve
    from .methods._registry import METHODS
    from .papers._authors import PAPERS

__version__ = "0.1.0"

__all__ = [
    "METHODS",
    "PAPERS",
    "Curve",
    "CustomModel",
    "Database",
    "Fit",
    "Import",
    "Mixture",
    "OutOfRangeError",
    "OutOfRangeWarning",
    "StoreError",
    "ThirdCurve",
    "VirialWarning",
    "connect",
]

# Imported on first use, so that `virialdb.compute` and pool workers do not load the store's libraries.
_HOMES = {
    "METHODS": ".methods._registry",
    "PAPERS": ".papers._authors",
    "Curve": ".lookup._curve",
    "CustomModel": ".lookup._custom",
    "Database": "._database",
    "Fit": ".fitting._result",
    "Import": ".importing._points",
    "Mixture": ".lookup._mixture",
    "OutOfRangeError": "._errors",
    "OutOfRangeWarning": "._errors",
    "StoreError": ".db._errors",
    "ThirdCurve": ".lookup._third_curve",
    "VirialWarning": "._errors",
    "connect": "._database",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        if name not in _HOMES:
            raise AttributeError(f"module 'virialdb' has no attribute {name!r}")
        return getattr(import_module(_HOMES[name], __name__), name)

    def __dir__() -> list[str]:
        return list(__all__)

"""A pandas Series, in and out. Whoever holds one has imported pandas, so we never need to."""

import sys
from typing import Any


def is_series(value: object) -> bool:
    series = getattr(sys.modules.get("pandas"), "Series", None)
    return series is not None and isinstance(value, series)


def shared_index(T: Any, p: Any = None) -> Any:
    """The index of whichever is a Series, or None."""
    if not is_series(p):
        return T.index if is_series(T) else None
    if is_series(T) and not T.index.equals(p.index):
        raise ValueError(
            "T and p are Series with different indexes: align them, as with p.reindex(T.index), "
            "or give p.to_numpy() to pair them by position"
        )
    return p.index


def indexed(values: Any, name: str, T: Any, p: Any = None) -> Any:
    """The values as a Series of that name, if they answer a Series row for row."""
    index = shared_index(T, p)
    if index is None or values.shape != (len(index),):
        return values
    return sys.modules["pandas"].Series(values, index=index, name=name)


def has_names(series: Any) -> bool:
    """False if its labels only number its rows."""
    return not all(isinstance(label, int) for label in series.index.tolist())


def amounts_by_name(series: Any) -> dict[Any, Any]:
    if not has_names(series):
        raise ValueError("a Series that is a composition needs the components' names as its index")
    if not series.index.is_unique:
        raise ValueError(f"{series.index[series.index.duplicated()][0]!r} stands twice in the composition's index")
    if series.hasnans:
        raise ValueError(f"the fraction of {series.index[series.isna()][0]} is missing: give 0, or drop it")
    return dict(zip(series.index.tolist(), series.tolist(), strict=True))

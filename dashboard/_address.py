"""Boxes whose value lives in the page's address.

Streamlit's own binding writes a choice's label there, and knows one default for ever. These write its name, which
stays when a label is reworded, and follow a default that changes.
"""

import math
from collections.abc import Callable, Iterable, Mapping
from typing import Any

import streamlit as st

_SHOWN_DIGITS = 6
_HEADROOM = 1.25


def choice(label: str, titles: Mapping[str, str], key: str, resets: Iterable[str] = (), **more: Any) -> str:
    """One of the names, by default the first. Choosing another drops the keys `resets` from the address."""
    asked = st.query_params.get(key, "")
    st.session_state[key] = asked if asked in titles else next(iter(titles))
    changed = _writer(key, key, dict.fromkeys(resets))
    return str(st.selectbox(label, list(titles), format_func=titles.__getitem__, key=key, on_change=changed, **more))


def span(label: str, limits: tuple[int, int], start: tuple[int, int], key: str) -> tuple[int, int]:
    asked = [_finite(text) for text in st.query_params.get_all(key)]
    ends = [round(end) for end in asked if end is not None]
    low, high = sorted(min(max(end, limits[0]), limits[1]) for end in (ends if len(ends) == 2 else start))
    st.session_state[key] = low, high
    st.slider(label, *limits, step=10, key=key, on_change=_writer(key, key, {}))
    return low, high


def text(label: str, start: str, key: str, also: Mapping[str, str], hint: str | None) -> str | None:
    """Like the two below, it is None until it is changed, and then writes `also` into the address too."""
    st.session_state[key] = st.query_params.get(key, start)
    st.text_input(label, key=key, help=hint, on_change=_writer(key, key, also))
    return st.query_params.get(key)


def flag(label: str, start: bool, key: str, also: Mapping[str, str], hint: str | None) -> bool | None:
    asked = {"true": True, "false": False}.get(st.query_params.get(key, "").lower())
    st.session_state[key] = start if asked is None else asked
    st.checkbox(label, key=key, help=hint, on_change=_writer(key, key, also))
    return asked


def number(
    label: str, start: float, key: str, also: Mapping[str, str], hint: str | None, usual: Any = None
) -> float | None:
    """A box for the exact value, and a slider over its `usual` span, which widens to take the value in."""
    asked, box = _finite(st.query_params.get(key, "")), f"{key} exactly"
    start = float(f"{start:.{_SHOWN_DIGITS}g}")
    value = st.session_state[box] = start if asked is None else asked
    with st.container(gap="xsmall"):
        step = usual.step if usual else None
        st.number_input(label, step=step, format="%g", key=box, help=hint, on_change=_writer(box, key, also))
        if usual:
            low = usual.low if min(start, value) >= 0 else -usual.high
            limits = min(low, start, value), max(usual.high, round(_HEADROOM * start, 1), value)
            st.session_state[key] = value
            how: dict[str, Any] = {"step": step, "format": "%g", "label_visibility": "collapsed"}
            st.slider(label, *limits, key=key, on_change=_writer(key, key, also), **how)
    return asked


def _writer(widget: str, key: str, also: Mapping[str, str | None]) -> Callable[[], None]:
    def write() -> None:
        for name in [name for name, value in also.items() if value is None and name in st.query_params]:
            del st.query_params[name]
        kept = {name: value for name, value in also.items() if value is not None}
        st.query_params.update({**kept, key: st.session_state[widget]})

    return write


def _finite(typed: str) -> float | None:
    try:
        value = float(typed)
    except ValueError:
        return None
    return value if math.isfinite(value) else None

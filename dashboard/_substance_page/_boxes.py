"""What the visitor chooses. All of it stands in the address."""

from collections.abc import Callable, Mapping
from typing import Any

import streamlit as st

from virialdb.dashboard._widgets import IN_ADDRESS, WITH_A_UNIT, database, one_temperature
from virialdb.methods._registry import title_of

from ._view import View

_FIRST_GAS = "CO2"
_ANY_NAME = (
    "Pick from the list, or type any of some 6,500 compounds and press Enter: "
    "a name, a formula, a CAS number, or a blend such as R410A or natural-gas"
)


def substances(first: Any, second: Any) -> tuple[str, ...]:
    labels = _stored_substances()
    with first:
        name = _choice("Substance", "substance", labels, _FIRST_GAS, _forget_reference, help=_ANY_NAME)
    with second:
        other = _choice(
            "Second substance, for a cross coefficient",
            "other",
            labels,
            None,
            _forget_reference,
            placeholder="None",
            help="The cross coefficient B₁₂ is the part of a mixture's B that comes from two unlike molecules",
        )
    return tuple(text for text in (name or _FIRST_GAS, other) if text)


def choose_comparison(view: View) -> None:
    """Fill in the rest of the view."""
    references = {name: title_of(name) for name in view.about["references"]}
    slow = dict.fromkeys(title_of(entry["method"]) for entry in view.about["methods"] if entry["is_slow"])
    with st.container(horizontal=True, vertical_alignment="bottom"):
        default = next(iter(references), None)
        hint = "What the methods are ranked against: a method, all measurements, or one data set"
        view.against = _choice("Reference", "against", references, default, None, is_open=False, help=hint, width=250)
        limits = [
            st.text_input(label, key=key, bind=IN_ADDRESS, placeholder="automatic", help=WITH_A_UNIT, width=150).strip()
            for label, key in (("From T / K", "t_min"), ("To T / K", "t_max"))
        ]
        view.every_method = st.toggle("Draw every method", key="every", bind=IN_ADDRESS)
        if slow:
            hint = f"{', '.join(slow)}: each curve takes seconds the first time"
            view.with_slow = st.toggle("Add the slow methods", key="slow", bind=IN_ADDRESS, help=hint)
    t_min, t_max = (one_temperature(text) if text else None for text in limits)
    if t_min and t_max and t_min > t_max:
        raise ValueError(f"the lowest temperature, {t_min:g} K, is above the highest, {t_max:g} K")
    view.t_min, view.t_max = t_min, t_max


def _stored_substances() -> dict[str, str]:
    """With the formula, so that it can be searched for. Names that begin with a digit come last."""
    labels = {}
    for row in sorted(database().search(), key=lambda row: (row["substance"][0].isdigit(), row["substance"].lower())):
        name, formula = row["substance"], row["formula"]
        labels[formula if formula == _FIRST_GAS else name] = f"{name} ({formula})" if formula else name
    return labels | {"natural-gas": "natural-gas"}  # a blend has no row


def _choice(
    label: str,
    key: str,
    labels: Mapping[str, str],
    default: str | None,
    on_change: Callable[[], None] | None,
    is_open: bool = True,
    **looks: Any,
) -> str | None:
    """A list whose value stands in the address. Streamlit's own binding would put the label there instead."""
    if key not in st.session_state:
        asked = st.query_params.get(key, "")
        st.session_state[key] = asked if asked in labels or (is_open and asked.strip()) else default
    chosen = st.selectbox(
        label,
        list(labels),
        None if default is None else 0,
        lambda value: labels.get(value, value),
        key,
        on_change=on_change or "rerun",
        accept_new_options=is_open,
        filter_mode="contains",
        **looks,
    )
    if chosen in (None, default):
        st.query_params.pop(key, None)
    elif st.query_params.get(key) != chosen:
        st.query_params[key] = str(chosen)
    return chosen if chosen and chosen.strip() else None


def _forget_reference() -> None:
    """One substance's reference and temperatures mean nothing for the next."""
    st.query_params.pop("against", None)
    st.session_state.pop("against", None)
    st.session_state.update(t_min="", t_max="", slow=False)

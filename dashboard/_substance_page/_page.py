"""The page's order. Its parts are filled as they are ready, the answer first."""

from typing import Any

import pandas as pd
import streamlit as st

from virialdb.dashboard._widgets import (
    ask_if_celsius,
    cautions,
    database,
    errors_as_sentences,
    link,
    one_temperature,
    python_lines,
    temperature_box,
)

from . import _answer, _boxes, _plots, _sources, _tables
from ._view import View

_INTRODUCTION = (
    "**virialdb** gives the second virial coefficient B, which says how far a gas departs from the ideal: "
    f"Z = *pV*/*RT* = 1 + B/*V* + C/*V*² + …, with *V* the molar volume. New here? See the {link('manual', 'manual')}."
)


def show() -> None:
    st.markdown(_INTRODUCTION, unsafe_allow_html=True)
    boxes = st.columns([3, 3, 2])
    names, temperature = _boxes.substances(boxes[0], boxes[1]), temperature_box(boxes[2])
    with errors_as_sentences():
        with st.spinner("Looking it up"):
            view = View(names, one_temperature(temperature), database().show(*names))
        cautions(view.about["warnings"])
        has_answer = False
        with errors_as_sentences():
            if view.curve.has_meaning(view.T):
                _answer.show(view)
                has_answer = True
            else:
                ask_if_celsius(view.T)
        if has_answer:
            _beneath_the_answer(view)
        else:
            _sources.constants(view)
            _sources.measurements(view)
            _sources.methods(view)
    with st.expander("All stored substances, with their methods and data"):
        _sources.stored_substances()


def _beneath_the_answer(view: View) -> None:
    left, right = st.columns(2, gap="medium")
    with st.container(), errors_as_sentences():
        _boxes.choose_comparison(view)
    ranked, table, by_method, constants, measurements, sources = st.tabs(
        ["Ranking", "Table to download", "Each method's value", "Constants", "Measurements", "Sources"]
    )
    with left, errors_as_sentences():
        _plots.curve(view)
    options: dict[str, Any] = {"against": view.against, "t_min": view.t_min, "t_max": view.t_max, "T": view.T}
    if len(view.methods) < len(view.about["methods"]):
        options["quick"] = True
    ranking: pd.DataFrame | None = None
    with right, errors_as_sentences():
        with st.spinner("Computing the curves that are not stored yet"):
            ranking = database().compare(*view.names, **options)
        _plots.deviations(view, ranking)
    with ranked:
        if ranking is None:
            st.caption("There is no ranking for this reference and these temperatures.")
        else:
            _tables.ranking(view, ranking)
    for tab, fill in (
        (table, _tables.at_round_temperatures),
        (by_method, _tables.by_method),
        (constants, _sources.constants),
        (measurements, _sources.measurements),
        (sources, _sources.methods),
    ):
        with tab, errors_as_sentences():
            fill(view)
    arguments = ", ".join(map(repr, view.names))
    keywords = "".join(f", {key}={value!r}" for key, value in options.items() if value is not None)
    third = [f"db.third_curve({view.names[0]!r}).C({view.T!r})"] if view.third_curve else []
    python_lines(f"db.curve({arguments}).B({view.T!r})", *third, f"db.compare({arguments}{keywords})")

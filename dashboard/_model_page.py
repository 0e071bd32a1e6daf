"""A potential and its B(T), redrawn as sliders move."""

from itertools import cycle
from typing import Any

import numpy as np
import pandas as pd
import streamlit as st

import virialdb
from virialdb.methods._registry import MODEL_TO_EXPLORE, potential, potentials

from . import _charts, _own_model
from ._widgets import IN_ADDRESS, chart, database, errors_as_sentences, first, python_lines

_RTOL = 1e-4  # finer than a chart can show


def show() -> None:
    controls, results = st.columns([1, 3], gap="large")
    with controls:
        name = st.selectbox("Potential", first(MODEL_TO_EXPLORE, potentials()), key="model", bind=IN_ADDRESS)
    if potential(name).takes_file:
        _own_model.show(name, controls, results)
        return
    with controls:
        parameters = _parameters(name)
        low, high = st.slider("T / K", 50, 2000, (250, 1000), 10, key="span", bind=IN_ADDRESS)
    with results, errors_as_sentences():
        model = database().model(name, parameters)
        left, right = st.columns(2, gap="medium")
        with left:
            _energy(model, low)
        with right, errors_as_sentences(), st.spinner("Integrating"):
            st.markdown("**B(T)**")
            values = pd.DataFrame(model.records(np.geomspace(low, high, 80), _RTOL))
            figure = _charts.figure(_charts.T_AXIS, _charts.B_AXIS)
            _charts.add_line(figure, values.T_K, values.B_cm3_mol, name, _charts.method_color(name))
            chart(figure, values, "virial")
            [points] = model.table("boyle", rtol=_RTOL)
            st.markdown(
                f"Boyle temperature **{points['T_boyle_K']:.4g} K** · inversion **{points['T_inversion_K']:.4g} K**"
            )
        python_lines(f"db.model({name!r}, {parameters!r}).records([{low}, {high}])")


def _parameters(name: str) -> dict[str, Any]:
    values: dict[str, Any] = {}
    for one in potential(name).parameters:
        label = one.caption.replace("*", r"\*")
        if one.kind == "groups":
            values[one.name] = st.text_input(label, one.example, key=one.name, bind=IN_ADDRESS, help=one.hint)
        elif one.kind == "flag":
            values[one.name] = st.checkbox(label, bool(one.example), key=one.name, bind=IN_ADDRESS)
        elif one.usual:
            label = f"{label}; {one.hint}" if one.hint else label
            values[one.name] = st.slider(label, *one.usual, format="%g", key=f"{name}_{one.name}", bind=IN_ADDRESS)
    return values


def _energy(model: virialdb.CustomModel, T: float) -> None:
    energies = pd.DataFrame(model.table("energy"))
    figure = _charts.figure("r / Å", "u/k / K")
    curves = energies.drop(columns="r_angstrom")
    if len(curves.columns) > 1:
        st.markdown("**The potential in nine orientations**")
        for column, color in zip(curves, cycle(_charts.SERIES_COLORS), strict=False):
            _charts.add_line(figure, energies.r_angstrom, curves[column], column.split("_")[1], color, width=1.2)
        energies["psi_K"] = [row["psi_K"] for row in model.table("effective", T)]
        _charts.add_line(figure, energies.r_angstrom, energies.psi_K, f"effective at {T} K", "#7A7A7A", width=3.5)
    else:
        st.markdown("**The spherical part of the potential**")
        _charts.add_line(figure, energies.r_angstrom, curves.u_K, model.name, _charts.method_color(model.name))
    depth = -float(curves.min().min())
    _charts.frame_y(figure, [-depth, 0.6 * depth])
    chart(figure, energies, "potential")

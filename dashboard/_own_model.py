"""On the Model page: a model from an uploaded file or a stored set, beside the real gas."""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import streamlit as st

import virialdb
from virialdb.methods._registry import RECOMMENDED, potential

from . import _charts, _drawing
from ._limits import bounded_integrals
from ._widgets import IN_ADDRESS, cautions, chart, database, errors_as_sentences, literal, python_lines

_RTOL = 1e-3  # as fine as a chart can show
_POINTS = 80
_MOST_MEGABYTES = 1


class _Choice(NamedTuple):
    """The upload or the stored set."""

    label: str
    content: bytes | None = None
    substance: str | None = None
    set_name: str | None = None


def show(name: str, controls: Any, results: Any) -> None:
    with controls:
        choice = _choose(name)
        own = choice.substance if choice else None
        gas = st.text_input("Real gas to compare with", key="gas", bind=IN_ADDRESS, placeholder=own or "such as water")
        low, high = st.slider("T / K", 50, 2000, (300, 1000), 10, key="own_span", bind=IN_ADDRESS)
        values = _parameters(name)
    with results, errors_as_sentences(), bounded_integrals():
        if choice is None:
            st.info("Upload a file to see its B(T). Nothing is stored.")
            return
        upload = {} if choice.content is None else {"file": choice.content}
        model = database().model(name, values | upload, substance=own, set=choice.set_name, workers=1)
        left, right = st.columns(2, gap="medium")
        with left:
            _picture(model)
        with right, errors_as_sentences(), st.spinner("Integrating"):
            _virial(model, choice.label, gas.strip() or own, np.geomspace(low, high, _POINTS))
        for note in model.notes:
            st.caption(literal(f"{note}."))
        stored = f", substance={own!r}, set={choice.set_name!r}" if own else ""
        typed = values if own else {"file": choice.label, **values}
        python_lines(f"db.model({name!r}, {typed!r}{stored}).records([{low}, {high}])")


def _choose(name: str) -> _Choice | None:
    """The name of an upload is only ever a label."""
    method, stored = potential(name), {}
    upload = st.file_uploader(
        method.by_name["file"].hint or "File", max_upload_size=_MOST_MEGABYTES, key=f"{name}_file"
    )
    if upload is not None:
        return _Choice(upload.name, upload.getvalue())
    for table in method.stored_in:
        sets = database().sql(f"select distinct substance, set_name from {table}_parameters order by 1 desc, 2")
        for substance, set_name in sets.itertuples(index=False):
            stored[f"{substance}: {set_name}"] = _Choice(set_name, None, substance, set_name)
    if not stored:
        return None
    return stored[st.selectbox("Or a stored model", list(stored), key="set", bind=IN_ADDRESS)]


def _parameters(name: str) -> dict[str, Any]:
    """Those that are set. The file is not among them, so no text from a page can name one."""
    values: dict[str, Any] = {}
    for one in potential(name).parameters:
        box: dict[str, Any] = {"key": f"{name}_{one.name}", "bind": IN_ADDRESS, "help": one.hint}
        if one.choices:
            values[one.name] = st.selectbox(one.caption, one.choices, None, placeholder="automatic", **box)
        elif one.kind == "text":
            values[one.name] = st.text_input(one.caption, **box).strip() or None
        elif one.usual:
            value = st.slider(one.caption, *one.usual, format="%g", **box)
            values[one.name] = None if value == one.usual.example else value
        elif one.kind == "number":
            values[one.name] = st.number_input(one.caption, value=None, format="%g", **box)
    return {key: value for key, value in values.items() if value is not None}


def _picture(model: virialdb.CustomModel) -> None:
    parameters = pd.DataFrame(model.table("parameters")).drop(columns="warnings", errors="ignore")
    if _drawing.has_sites(parameters):
        st.markdown("**The molecule.** Drag to turn it.")
        chart(_drawing.molecule(parameters), parameters, "sites")
        return
    st.markdown("**The potential**")
    energies, figure = pd.DataFrame(model.table("energy")), _charts.figure("r / Å", "u/k / K")
    _charts.add_line(figure, energies.r_angstrom, energies.u_K, model.name, _charts.method_color(model.name))
    if (depth := -energies.u_K.min()) > 0:
        _charts.frame_y(figure, [-depth, 0.6 * depth])
    chart(figure, energies, "potential")


def _virial(model: virialdb.CustomModel, label: str, gas: str | None, T: Any) -> None:
    st.markdown("**B(T)**")
    records = model.records(T, _RTOL)
    values = pd.DataFrame(records).drop(columns=["notes", "warnings"], errors="ignore")
    figure, caption = _charts.figure(_charts.T_AXIS, _charts.B_AXIS), ""
    _charts.add_line(figure, T, values.B_cm3_mol, label, _charts.method_color(model.name))
    summary = f"At {T[0]:g} K the model has B = {values.B_cm3_mol[0]:.4g} cm³/mol"
    warnings = list(records[0].get("warnings", ()))
    if gas:
        with errors_as_sentences():
            real = database().curve(gas)
            values["B_real_cm3_mol"] = np.where(real.has_meaning(T), real.B(T), np.nan)
            name, color = f"real {real.substances[0]}", _charts.method_color(RECOMMENDED)
            _charts.add_line(figure, T, values.B_real_cm3_mol, name, color, real.in_range(T))
            data = database().measurements(gas)
            _charts.add_measurements(figure, data[data.T_K.between(T[0], T[-1])])
            if real.in_range(T[0]):
                summary += f", and {name} has {real.B(T[0]):.4g}"
            caption = f"The real gas is by {real.method}; dashes are extrapolation. {real.source}."
            warnings += real.warnings
    chart(figure, values, "virial", caption)
    st.markdown(literal(f"{summary}."))
    cautions(warnings)

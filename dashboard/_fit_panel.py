"""Choose a model, fit it, and save it."""

from typing import Any

import pandas as pd
import streamlit as st

import virialdb
from virialdb.formats import ReadOptions, parse_assignments, parse_bounds
from virialdb.methods._registry import (
    DESCRIPTIONS,
    MODEL_TO_FIT,
    RECOMMENDED,
    fittable,
    pair_constants,
    potentials,
    title_of,
)

from . import _charts
from ._limits import SHARED_FIT_SECONDS, bounded_integrals, is_shared
from ._widgets import (
    chart,
    database,
    download,
    errors_as_sentences,
    first,
    literal,
    options_argument,
    python_lines,
    static_table,
)

_UPLOAD, _STORED = "The uploaded file", "The stored measurements"
_TO_SCALE = "For a force field: the stored set whose σ and ε the fit scales"
_PROCEDURES: dict[str, dict[str, Any]] = {
    "Least squares, weighted": {},
    "Least squares, unweighted": {"objective": "unweighted"},
    "Logarithmic (De Rocco)": {"objective": "log"},
    "Search over (m, n) (Kalyani)": {"search": True},
    "Epsilon from B near 273 K (Menduiña)": {"one_point": 273.15},
}


def show(names: list[str], content: bytes | None, file_name: str | None, options: ReadOptions) -> None:
    st.subheader("Fit a model", anchor=False)
    st.markdown("Find the parameters with which a model best follows your file, or the values in the store.")
    with st.form("fit", border=False):
        boxes = st.columns(4)
        typed = boxes[0].text_input("Substances, joined by +", " + ".join(names) or "CO2")
        model = boxes[1].selectbox("Model", first(MODEL_TO_FIT, fittable()), format_func=_title)
        values = [_UPLOAD, _STORED] if content else [_STORED]
        standards = [name for name, method in DESCRIPTIONS.items() if method.is_standard]
        origin = boxes[2].selectbox("Fit to", [*values, RECOMMENDED, *standards], format_func=title_of)
        procedure = boxes[3].selectbox("Procedure", list(_PROCEDURES))
        below = st.columns(4, vertical_alignment="bottom")
        fix = below[0].text_input("Fixed", placeholder="such as m=6 n=12", help="Parameters that keep these values")
        bounds = below[1].text_input("Bounds", placeholder="such as dipole=0:3", help="The lowest and highest values")
        stored = below[2].text_input("Stored molecule to scale", placeholder="such as TIP4P", help=_TO_SCALE).strip()
        robust = below[3].checkbox("Robust to outliers")
        pressed = st.form_submit_button("Fit", type="primary")
    if pressed:
        st.session_state.pop("fit result", None)
        substances = [name.strip() for name in typed.split("+")]
        given = {"fix": parse_assignments(fix.split()), "bounds": parse_bounds(bounds.split()), "robust": robust}
        choices: dict[str, Any] = {key: value for key, value in given.items() if value} | _PROCEDURES[procedure]
        choices |= {"set": stored} if stored else {}
        choices |= {} if origin in (_UPLOAD, _STORED) else {"reference": origin}
        with st.spinner("Fitting from several starts"), bounded_integrals():
            data, seconds = content if origin == _UPLOAD else None, SHARED_FIT_SECONDS if is_shared() else None
            fit = database().fit(substances, model, data=data, options=options, timeout=seconds, workers=1, **choices)
            record = fit.record()
        shown = "".join(f", {key}={value!r}" for key, value in choices.items())
        shown += f", data={file_name!r}{options_argument(options)}" if origin == _UPLOAD else ""
        st.session_state["fit result"] = fit, record, f"db.fit({substances!r}, {model!r}{shown})"
    if "fit result" in st.session_state:
        _result(*st.session_state["fit result"])


def _title(model: str) -> str:
    if owner := pair_constants().get(model):
        return f"Pair constant {model} ({owner.title})"
    return title_of(model)


def _caption(name: str) -> str:
    """A parameter's name, as it is typed, with its unit. Those of a pair's two gases have a suffix."""
    units = {one.name: one.unit for method in potentials().values() for one in method.parameters}
    unit = units.get(name) or units.get(name.rstrip("_12"))
    return f"{name} ({unit})" if unit else name


def _result(fit: virialdb.Fit, record: dict[str, Any], call: str) -> None:
    st.markdown(f"**rms deviation {fit.rms_cm3_mol:.3g} cm³/mol** over {fit.n} values")
    for warning in fit.warnings:
        st.warning(literal(warning))
    left, right = st.columns([2, 3], gap="large")
    with left:
        errors = {name: "unknown" if error is None else f"{error:.2g}" for name, error in fit.standard_errors.items()}
        rows = [
            (_caption(name), f"{v:.6g}" if isinstance(v, float) else v, errors.get(name, "fixed"))
            for name, v in fit.parameters.items()
        ]
        static_table(pd.DataFrame(rows, columns=["Parameter", "Value", "Standard error"]))
        st.caption("Correlations. Near ±1, the values cannot tell two parameters apart.")
        static_table(pd.DataFrame(fit.correlations, dtype=float).round(4), index=True)
        if not database().read_only:
            _offer_to_save(fit)
        download(record, "fit", "Download JSON", "json")
    with right:
        residuals, figure = pd.DataFrame(fit.residuals), _charts.figure(_charts.T_AXIS, "measured − fitted / (cm³/mol)")
        for place, (_, band) in enumerate(pd.DataFrame(record["band"]).groupby("system")):
            width = band.u_cm3_mol.astype(float).fillna(0)
            _charts.add_band(
                figure, band.T_K, -width, width, "95% confidence band" + (f" {place + 1}" if place else "")
            )
        _charts.add_measurements(figure, residuals.assign(kind="measured", source=residuals.system), "residual_cm3_mol")
        chart(figure, residuals, "residuals")
    python_lines(call)


def _offer_to_save(fit: virialdb.Fit) -> None:
    name = st.text_input("Name to save the fit under")
    if st.button("Save", disabled=not name):
        with errors_as_sentences():
            fit.save(name)
            st.success(literal(f"Saved as the set {name}."))

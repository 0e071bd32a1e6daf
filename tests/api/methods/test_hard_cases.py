"""Kinds of gas and pair for which the default answer is easily wrong. B is in cm3/mol."""

import math

import numpy as np
import pyaga8
import pytest
from CoolProp import CoolProp

import plausibility
import virialdb
from support import sqlite

pytestmark = pytest.mark.filterwarnings("ignore::virialdb.VirialWarning")

MMHG = 133.322
R = 8.314462


def coolprop(fluids, T):
    """B of a fluid, or the B12 of CoolProp's mixture model at equal mole fractions."""
    if len(fluids) == 1:
        return 1e6 * CoolProp.PropsSI("Bvirial", "T", T, "Dmolar", 1e-8, fluids[0])
    mixed = 1e6 * CoolProp.PropsSI("Bvirial", "T|gas", T, "Dmolar", 1e-8, "&".join(f"{one}[0.5]" for one in fluids))
    return 2 * mixed - (coolprop(fluids[:1], T) + coolprop(fluids[1:], T)) / 2


def covers(curve, T, B, its_u=0.0):
    return abs(curve.B(T) - B) <= math.hypot(curve.u(T), its_u)


def test_a_sample_of_all_compounds_and_common_pairs_is_plausible(db):
    faults = {names: plausibility.fault(db, names) for names in plausibility.sample(60)}
    assert {names: text for names, text in faults.items() if text not in (None, plausibility.REFUSED)} == {}
    assert list(faults.values()).count(None) > 110


@pytest.mark.parametrize("name", ["2,6-dimethylphenol", "1-dodecanol", "1-octadecanol", "glycerol", "radon"])
def test_b_is_negative_and_rising_below_the_critical_point(db, name):
    curve, T = db.curve(name), db.show(name)["Tc_K"] * np.linspace(0.51, 1, 50)
    assert curve.in_range(T).all()
    assert (curve.B(T) < 0).all()
    assert (curve.dB_dT(T) > 0).all()


def test_the_dipole_of_an_alcohol_is_known(db):
    assert -2400 < db.curve("2-pentanol").B(331) < -2100  # by estimates that know its dipole


def test_an_estimated_dipole_is_said_and_widens_the_interval(db, store):
    estimated = db.curve("3-octanol")
    assert "dipole of 3-octanol" in " ".join(estimated.notes)
    wide = estimated.u(450)
    sqlite(store, "update stored_substances set dipole_is_estimated = false")
    assert db.curve("3-octanol").u(450) < 0.9 * wide


@pytest.mark.parametrize("T", [333.15, 400, 450])
def test_acetic_acid_follows_its_measured_dimerisation(db, T):
    K = 10 ** (3164 / T - 10.4184) / MMHG  # Ritter and Simons (1945)
    curve = db.curve("acetic acid")
    assert curve.method == "hayden-oconnell"
    assert curve.B(T) == pytest.approx(-1e6 * R * T * K, rel=0.11)
    assert covers(curve, T, -1e6 * R * T * K)


@pytest.mark.parametrize(
    "names", [("formic acid",), ("trifluoroacetic acid",), ("hexanoic acid",), ("acetic acid", "propanoic acid")]
)
def test_other_acids_form_dimers_too_and_tsonopoulos_says_that_it_lacks_them(db, names):
    with pytest.warns(virialdb.VirialWarning, match="forms dimers"):
        plain = db.curve(*names, method="tsonopoulos")
    assert db.curve(*names).B(400) < 10 * plain.B(400) < 0


def test_a_solvating_pair_is_answered_by_hayden_and_oconnell(shared_db):
    curve = shared_db.curve("acetone", "chloroform")
    assert curve.method == "hayden-oconnell"
    assert curve.B(333.15) == pytest.approx(-1327, rel=0.03)  # tests/reference, with slightly other constants


def test_the_interval_of_ethanol_shows_what_was_measured(shared_db):
    assert shared_db.curve("ethanol").B(350) == pytest.approx(-1030, rel=0.05)  # the stored series of 1984 and 1992
    assert covers(shared_db.curve("ethanol"), 313.15, -2134, 100)  # Kretschmer and Wiebe (1954)
    assert covers(shared_db.curve("ethanol", method="eos"), 313.15, -2134, 100)


def test_a_polynomial_is_not_used_beyond_its_range(shared_db):
    assert shared_db.curve("acetylene", method="correlation").T_range == (200, 270)
    assert shared_db.curve("acetylene").B(313.2) == pytest.approx(-133, abs=15)  # Bottomley and others (1958)


def test_the_interval_shows_a_published_fit_that_disagrees(shared_db):
    curve, fit = shared_db.curve("acetylene"), shared_db.curve("acetylene", method="correlation")
    assert covers(curve, 220, fit.B(220), 0.1 * abs(fit.B(220)))


@pytest.mark.parametrize(("fluids", "T"), [(("R32", "R1234yf"), 273), (("Propane", "R134a"), 300)])
def test_refrigerant_pairs_take_their_mixture_model(shared_db, fluids, T):
    curve = shared_db.curve(*fluids)
    assert curve.B(T) == pytest.approx(coolprop(fluids, T), rel=1e-5)
    assert curve.u(T) < 60
    assert curve.warnings == ()


def test_a_mixture_model_that_measurements_contradict_is_not_taken(shared_db):
    curve, data = shared_db.curve("helium", "methane"), shared_db.measurements("helium", "methane")
    assert abs(coolprop(("Helium", "Methane"), 300) - curve.B(300)) > 10
    assert curve.B(data.T_K).tolist() == pytest.approx(data.B_cm3_mol.tolist(), abs=1)


@pytest.mark.parametrize("x", [{"methane": 1.0}, {"methane": 0.7, "propane": 0.1, "nitrogen": 0.15, "water": 0.05}])
def test_aga8_gives_the_standards_own_compressibility_at_low_density(shared_db, x):
    composition, gas = pyaga8.Composition(), pyaga8.Detail()
    for name, fraction in x.items():
        setattr(composition, name, fraction)
    gas.set_composition(composition)
    gas.temperature, gas.d = 320.0, 1e-5
    gas.calc_properties()
    assert shared_db.mixture(x, method="aga8").B(320) == pytest.approx(1e3 * (gas.z - 1) / gas.d, rel=1e-5)


def test_aga8_has_all_21_components_and_refuses_others(shared_db):
    components = [row["substance"] for row in shared_db.search() if "aga8" in row["methods"] and row["formula"]]
    assert len(components) == 21
    for name in components:  # a name that pointed at the wrong component would be far off
        T, own = 450, shared_db.curve(name, method="eos").B(450)
        assert shared_db.curve(name, method="aga8").B(T) == pytest.approx(own, rel=0.35, abs=8), name
    with pytest.raises(ValueError, match="only the 21 components of natural gas, and not xenon"):
        shared_db.curve("methane", "xenon", method="aga8")


@pytest.mark.parametrize(
    ("names", "T"),
    [
        (("orthohydrogen", "parahydrogen"), 20),
        (("hydrogen", "parahydrogen"), 300),
        (("orthodeuterium", "paradeuterium"), 25),
        (("hydrogen", "deuterium"), 25),
        (("water", "deuterium oxide"), 400),
        (("helium", "helium-3"), 100),
    ],
)
def test_isotopic_and_spin_pairs_lie_between_their_pure_gases(db, names, T):
    low, high = sorted(db.curve(name).B(T) for name in names)
    pair = db.curve(*names)
    assert pair.in_range(T)
    assert low - 1e-4 <= pair.B(T) <= high + 1e-4


def test_ortho_with_parahydrogen(shared_db):
    assert shared_db.curve("orthohydrogen", "parahydrogen").B(20) == pytest.approx(-141, abs=1)


def test_a_spin_isomer_meets_other_gases_as_the_ordinary_one_does(shared_db):
    assert shared_db.curve("parahydrogen", "N2").B(300) == pytest.approx(shared_db.curve("H2", "N2").B(300), rel=1e-5)


@pytest.mark.parametrize(
    ("name", "T", "B"),
    [
        ("He", 273.16, 11.928088),
        ("helium-3", 273.16, 12.028842),
        ("Ne", 273.16, 11.019902),
        ("Ar", 273.16, -21.040422),
        ("N2", 270, -11.00),
    ],
)
def test_the_interval_is_narrow_and_holds_the_value_from_first_principles(db, name, T, B):
    """Atoms: Harvey and Garberoglio, Metrologia 62 (2025). Nitrogen: Hellmann, Mol. Phys. 111 (2013) 387."""
    curve = db.curve(name)
    assert covers(curve, T, B)
    assert curve.u(T) < (0.3 if name == "N2" else 1)


@pytest.mark.parametrize(("T", "B"), [(7, -29.783209), (30, 5.536937), (4, -62.311), (10, -16.2)])
def test_helium_3_in_the_cold(db, T, B):
    """Harvey and Garberoglio, Metrologia 62 (2025)."""
    curve = db.curve("helium-3")
    assert curve.in_range(T)
    assert covers(curve, T, B)
    assert abs(curve.B(T) - B) < abs(db.curve("helium").B(T) - B)


def test_the_hydrogens_follow_their_masses(db):
    assert db.curve("T2").B(25) < db.curve("D2").B(25) < db.curve("HD").B(25) < db.curve("H2").B(25)


@pytest.mark.parametrize(
    "name", ["acetonitrile", "tert-butanol", "pyridine", "CCl4", "ethyl acetate", "MEK", "1-butanol"]
)
def test_the_end_of_a_polynomial_does_not_steer_the_curve_far_beyond_it(shared_db, name):
    curve, T = shared_db.curve(name), 1.3 * shared_db.curve(name, method="correlation").T_range[1]
    assert curve.in_range(T)
    assert curve.B(T) == pytest.approx(shared_db.curve(name, method="tsonopoulos").B(T), rel=0.2)


@pytest.mark.parametrize("gas", ["oxygen", "argon", "propane"])
def test_a_constant_that_was_fitted_to_the_pair_beats_predictions(shared_db, gas):
    assert shared_db.curve("water", gas).B(320) == pytest.approx(
        shared_db.curve("water", gas, method="tsonopoulos").B(320), rel=0.1
    )


def test_a_dilute_acid_is_warned_of_though_z_is_near_1(shared_db):
    gas = shared_db.mixture({"acetic acid": 0.005, "N2": 0.995})
    assert "acetic acid is dimers" in " ".join(gas.records(298.15, 1e5)[0]["warnings"])
    assert gas.records(500, 1e5)[0]["warnings"] == []


def test_values_of_another_gas_do_not_move_the_answer(db):
    before = db.curve("1-heptanol").records(450)[0]
    db.import_file(b"T,B\n350,11.6\n400,11.4\n450,11.2", "1-heptanol", force=True)
    after = db.curve("1-heptanol").records(450)[0]
    assert (after["B_cm3_mol"], after["u_cm3_mol"]) == pytest.approx((before["B_cm3_mol"], before["u_cm3_mol"]))
    assert "3 stored values are left out" in db.show("1-heptanol")["reason"]


def test_an_acid_is_compared_against_the_method_that_knows_its_dimers(shared_db):
    assert shared_db.compare("acetic acid").attrs["against"] == "hayden-oconnell"


def test_mercury_is_answered_with_a_warning(db):
    with pytest.warns(virialdb.VirialWarning, match="may associate or not be molecular"):
        assert db.curve("mercury").B(1000) < 0

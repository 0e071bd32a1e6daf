import numpy as np
import pandas as pd
import pytest

import virialdb
from support import run, run_json
from virialdb.compute import (
    HFD,
    Group,
    GroupChain,
    LennardJones,
    Mie,
    PolarMie,
    SphericalShell,
    TwoCenterLJQ,
    second_virial,
)

pytestmark = pytest.mark.filterwarnings("ignore::virialdb.VirialWarning")

T = np.linspace(200, 900, 30)
CH2, CH3 = Group("CH2", 3.7, 135.0), Group("CH3", 4.0, 140.0)


def table(model, T=T, other=None, **columns):
    return pd.DataFrame({"T": T, "B": second_virial(model, T, 1e-8, other).B, **columns})


@pytest.mark.parametrize(
    ("name", "truth", "fixed", "fitted"),
    [
        ("lj", LennardJones(3.6, 170), [], ["sigma", "epsilon"]),
        ("mie", Mie(6, 20, 3.5, 240), ["m"], ["n", "sigma", "epsilon"]),
        ("mie", Mie(7, 28, 3.5, 300), ["m", "n"], ["sigma", "epsilon"]),
        ("2cljq", TwoCenterLJQ(3.1, 110, 2.0, 4.0), ["length", "quadrupole"], ["sigma", "epsilon"]),
        ("2cljq", TwoCenterLJQ(3.1, 110, 2.0, 4.0), ["length"], ["sigma", "epsilon", "quadrupole"]),
        ("shell", SphericalShell(2.8, 4.5, 450, dipole=1.5), ["diameter", "dipole"], ["r0", "epsilon"]),
        ("shell", SphericalShell(1.5, 4.2, 300), [], ["diameter", "r0", "epsilon"]),
        (
            "hfd",
            HFD(3.8, 200, 0.6, 0.2, 0.05, 1.9),
            ["theta_star", "kappa", "alpha_star", "c6_star"],
            ["sigma", "epsilon"],
        ),
        ("fitted", PolarMie(18, 3.6, 220, 0, 3, 40), ["quadrupole", "molar_mass"], ["sigma", "epsilon"]),
    ],
)
def test_known_parameters_are_recovered(shared_db, name, truth, fixed, fitted):
    fit = shared_db.fit("N2O", name, data=table(truth), fix={key: getattr(truth, key) for key in fixed})
    assert set(fit.standard_errors) == set(fitted)
    assert {key: fit.parameters[key] for key in fitted} == pytest.approx(
        {key: getattr(truth, key) for key in fitted}, rel=1e-3
    )
    assert fit.rms_cm3_mol < 1e-3


@pytest.mark.parametrize("name", ["group", "group-converged"])
def test_groups_shared_between_molecules_are_recovered_and_saved(db, name):
    chains = {"ethane": ((CH3, CH3), 1.69), "propane": ((CH3, CH2, CH3), 1.37)}
    models = {gas: GroupChain(*chain, nine_point=name == "group") for gas, chain in chains.items()}
    fit = db.fit(
        list(chains), name, data=pd.concat(table(model, T[2::3], substance=gas) for gas, model in models.items())
    )
    assert fit.parameters == pytest.approx(
        {"CH3.sigma": 4, "CH3.epsilon": 140, "CH2.sigma": 3.7, "CH2.epsilon": 135}, rel=1e-3
    )
    fit.save("mine")
    expected = second_virial(models["ethane"], 400, other=models["propane"]).B
    assert db.curve("ethane", "propane", method=name, set="mine").B(400.0) == pytest.approx(expected, rel=1e-4)
    assert db.model("group", {"groups": "CH3"}).potential.groups[0].sigma == 4.101


def test_standard_errors_and_the_band_are_right_over_repeated_noise(shared_db):
    truth, u, random = LennardJones(3.6, 170), np.linspace(2, 0.5, len(T)), np.random.default_rng(5)
    clean, z, inside = table(truth, u=u), [], []
    for _ in range(120):
        fit = shared_db.fit("krypton", "lj", data=clean.assign(B=clean.B + random.normal(0, u)))
        z.append(
            [(fit.parameters[key] - getattr(truth, key)) / fit.standard_errors[key] for key in ("sigma", "epsilon")]
        )
        [band] = fit.band(T[10])
        inside.append(abs(band["B_cm3_mol"] - clean.B[10]) <= band["u_cm3_mol"])
    # Three standard deviations of each statistic, for 120 repeats.
    assert np.std(z, axis=0) == pytest.approx([1, 1], abs=0.2)
    assert np.mean(z, axis=0) == pytest.approx([0, 0], abs=0.28)
    assert np.mean(inside) == pytest.approx(0.95, abs=0.06)
    assert np.corrcoef(np.transpose(z))[0, 1] == pytest.approx(fit.correlations["sigma"]["epsilon"], abs=0.1)


def test_a_robust_fit_ignores_a_wild_point(shared_db):
    data = table(LennardJones(3.6, 170))
    data["B"] += np.random.default_rng(6).normal(0, 0.1, len(T)) + 60 * (data.index == 3)
    plain, robust = (
        shared_db.fit("krypton", "lj", data=data, robust=choice).parameters["epsilon"] for choice in (False, True)
    )
    assert abs(robust - 170) < min(0.3, abs(plain - 170) / 5)


def test_what_the_data_do_not_determine_is_said(shared_db):
    with pytest.warns(virialdb.VirialWarning, match="do not determine"):
        assert {"m", "n"} & set(shared_db.fit("krypton", "mie", data=table(Mie(6, 20, 3.5, 240), T[5:12])).undetermined)
    assert shared_db.fit("CO2", "lj").undetermined == []


def test_a_bound_holds_and_is_said(shared_db):
    with pytest.warns(virialdb.VirialWarning, match="sigma ended at a bound"):
        fit = shared_db.fit("krypton", "lj", data=table(LennardJones(3.6, 170)), bounds={"sigma": (None, 3.4)})
    assert fit.parameters["sigma"] == pytest.approx(3.4)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"data": table(LennardJones(3.6, 170), T[:2])}, "too few points"),
        ({"data": table(LennardJones(3.6, 170), np.full(9, 300.0))}, "too few points"),
        ({"data": table(LennardJones(3.6, 170)), "objective": "log"}, "negative"),
        ({"reference": "eos", "fix": {"width": 1}}, "not a parameter"),
        ({"reference": "eos", "fix": {"sigma": 3, "epsilon": 100}}, "nothing to fit"),
        ({"reference": "eos", "fix": {"sigma": -3}}, "sigma must lie"),
        ({"reference": "eos", "bounds": {"sigma": (4, 3)}}, "no room"),
        ({}, "reference='eos'"),
    ],
)
def test_impossible_fits_are_refused(shared_db, arguments, cause):
    with pytest.raises(ValueError, match=cause):
        shared_db.fit("krypton", "lj", **arguments)


def test_de_roccos_objective_reaches_the_independent_refit(shared_db):
    even = np.linspace(273.15, 623.15, 15)
    data = pd.DataFrame({"T": even, "B": shared_db.curve("methyl chloride", method="eos").B(even)})
    fit = shared_db.fit("methyl chloride", "shell", data=data, fix={"diameter": 2.8, "dipole": 1.86}, objective="log")
    assert (round(fit.parameters["epsilon"]), round(fit.parameters["r0"], 3)) == (533, 4.776)
    assert fit.record()["sum_of_squares"] / 14 == pytest.approx(1.1e-3, abs=5e-5)


def test_kalyanis_search_finds_the_exponents(shared_db):
    fit = shared_db.fit("krypton", "mie", data=table(Mie(7, 24, 3.5, 300)), search=True)
    assert (fit.parameters["m"], fit.parameters["n"], round(fit.parameters["epsilon"], 2)) == (7, 24, 300)


def test_kalyanis_search_on_a_binary_mixture(db):
    first, second, x = Mie(6, 18, 3.3, 160), Mie(6, 18, 3.6, 220), np.resize([0.2, 0.5, 0.8], len(T))
    B = x**2 * table(first).B + 2 * x * (1 - x) * table(first, other=second).B + (1 - x) ** 2 * table(second).B
    db.import_file(
        pd.DataFrame({"T": T, "B": B, "x1": x}).to_csv(index=False).encode(), "argon", "krypton", name="mine"
    )
    fit = db.fit(["krypton", "argon"], "mie", dataset="mine", search=True, fix={"m": 6})
    assert [fit.parameters[key] for key in ("n", "argon.epsilon", "krypton.sigma")] == pytest.approx(
        [18, 160, 3.6], rel=1e-4
    )
    fit.save("pair")
    assert db.mixture({"argon": 0.2, "krypton": 0.8}, method="mie", set="pair").B(T[0]) == pytest.approx(B[0], rel=1e-4)


def test_menduinas_one_point_epsilon(shared_db):
    fit = shared_db.fit("xenon", "2cljq", data=b"T,B\n273.15,-155.5127\n400,-70\n", one_point=273.15)
    assert (fit.n, fit.parameters["sigma"], round(fit.parameters["epsilon"], 3)) == (1, 4.099, 224.5)


def test_k12_is_recovered_and_saved(db):
    data = pd.DataFrame({"T": T, "B12": db.curve("argon", "xenon", k12=0.07).B(T)})
    fit = db.fit(["argon", "xenon"], "k12", data=data)
    assert fit.parameters["k12"] == pytest.approx(0.07, abs=1e-6)
    fit.save("mine")
    assert db.curve("xenon", "argon", method="tsonopoulos", set="mine").B(T) == pytest.approx(data.B12, abs=1e-3)


def test_a_saved_fit_shows_everywhere_and_overwrites_nothing(any_db):
    published = any_db.curve("CO2", method="2cljq").B(300.0)
    fit = any_db.fit("CO2", "2cljq", fix={"length": 2.3572, "sigma": 2.946})
    fit.save("mine")
    for taken in ("mine", "menduina"):
        with pytest.raises(ValueError, match="choose another name"):
            fit.save(taken)
    assert any_db.curve("CO2", method="2cljq").B(300.0) == published
    assert fit.parameters["quadrupole"] < 0
    assert any_db.curve("CO2", method="2cljq", set="mine").T_range == (217, 448.15)
    assert "2cljq:mine" in set(any_db.compare("CO2").method)
    assert (
        any_db.mixture({"CO2": 0.5, "xenon": 0.5}, method="2cljq", set="mine").records(300)[0]["pairs"][0]["set"]
        == "mine"
    )
    assert len(any_db.sql("select * from two_center_parameters where set_name = 'mine'")) == 1
    assert any_db.sql("select objective from fits").objective.tolist() == ["weighted"] * 2
    assert len(any_db.sql("select * from fit_points")) == fit.n
    grids = "select * from b2_grid where set_name like '%mine%'"
    assert not any_db.sql(grids).empty
    any_db.remove("fit", "mine")
    assert any_db.sql(grids).empty


def test_the_command(store):
    fit = run_json(
        "fit", "oxygen", "--model", "mie", "--reference", "lj", "--fix", "m=6", "--bound", "n=9:", "--save", "again"
    )
    assert [fit["parameters"][key] for key in ("m", "n", "sigma")] == pytest.approx([6, 12, 3.703], rel=1e-3)
    assert (fit["n"], set(fit["standard_errors"])) == (50, {"n", "sigma", "epsilon"})
    assert "mie --set again" in run("show", "oxygen").stdout
    assert "Correlations" in run("fit", "CO2", "--model", "lj").stdout


def test_a_fit_is_given_up_at_its_time_limit(shared_db):
    with pytest.raises(ValueError, match="time limit of 0 s"):
        shared_db.fit("CO2", "lj", timeout=0)


@pytest.mark.parametrize("pair", [("methane", "ethane"), ("SiF4", "ethane")])
def test_saving_a_fit_changes_no_default_answer(db, pair):
    def answers():
        return [db.curve(*pair, method=method).records(300) for method in ("recommended", "tsonopoulos")]

    before = answers()
    db.fit(pair, "k12", data=b"T,B12\n280,-125\n300,-110\n320,-97").save("trial")
    db.fit("ethane", "fitted", reference="eos", t_min=300, t_max=400).save("other trial")
    assert answers() == before
    assert db.curve(*pair, set="trial").T_range == (280, 320)


def test_a_gas_without_values_gets_no_parameters(shared_db):
    with pytest.raises(ValueError, match="no values for krypton"):
        shared_db.fit(["argon", "krypton"], "lj")

"""What the scripts make today is what is stored. After a newer chemicals or CoolProp, run `make seeds`."""

import shlex
from itertools import zip_longest

import pytest

from make_seeds import equations, handbook, potentials, publications, pure_properties
from make_seeds.__main__ import main, scripts
from make_seeds._adjustments import adjustment_row, measured_pairs
from make_seeds._seed_files import read
from support import run_json


def stored(file, **cells):
    [row] = [row for row in read(file) if cells.items() <= row.items()]
    return row


def numbers(row, *columns):
    return [float(row[column]) for column in columns]


@pytest.fixture(scope="module")
def fluids():
    return equations.fluids()


@pytest.fixture(scope="module")
def models(fluids):
    return {f"{one.first.name}&{one.second.name}": one for one in equations.mixture_models(fluids)}


def test_every_pure_equation_regenerates(fluids):
    made = [row for fluid in fluids for row in equations.fluid_rows(fluid)]
    assert made == [row for row in read("coolprop/eos.csv") if not row["substance2"]]


@pytest.mark.parametrize("pair", ["R32&R1234yf", "n-Propane&R134a", "n-Butane&Methane", "Water&Oxygen", "R32&R134a"])
def test_a_mixture_model_regenerates(models, pair):
    assert equations.pair_row(models[pair]) == stored("coolprop/eos.csv", fluid=pair)


def test_a_pair_with_nothing_fitted_or_a_misshapen_b12_has_no_set(models):
    assert "n-Butane&Helium" not in models
    assert equations.pair_row(models["n-Decane&Nitrogen"]) is None


def test_every_citation_regenerates():
    _, *papers = read("coolprop/sources.csv")
    assert papers == [equations.source_row(row["key"]) for row in papers]
    assert stored("coolprop/sources.csv", key="Wagner-JPCRD-2002")["citation"].startswith("Wagner, Pruß, J. Phys.")


def test_every_bibtex_row_regenerates():
    assert publications.rows() == read(publications.TABLE)


def test_every_crc_polynomial_regenerates():
    assert handbook.rows() == read("crc_handbook/power.csv")


def test_every_substances_rows_of_the_handbooks_regenerate():
    assert pure_properties.handbook_rows() == read("chemicals/coefficients.csv")


@pytest.mark.parametrize("fluid", ["Argon", "Water", "R410A"])
def test_a_fluids_series_regenerate(fluid):
    kept = [row for row in read("coolprop/coefficients.csv") if row["fluid"] == fluid]
    for made, row in zip(pure_properties.series_rows(fluid), kept, strict=True):
        assert numbers(made, "T_min_K", "T_max_K") == pytest.approx(numbers(row, "T_min_K", "T_max_K"))
        terms = zip_longest(made["coefficients"].split(), row["coefficients"].split(), fillvalue="0")
        assert max(abs(float(new) - float(old)) for new, old in terms) < 1e-7


def test_a_sample_of_the_potentials_regenerates():
    sample = [one for one in potentials.fluids() if one.name in ("argon", "carbon monoxide", "1-butene", "R32")]
    assert len(sample) == 4
    with potentials.store_without_potentials() as db:
        for fluid in sample:
            made, kept = potentials.potential_row(db, fluid), stored("virialdb/polar_mie.csv", substance=fluid.name)
            columns = [name for name in kept if name not in ("method", "substance", "name", "source", "note")]
            assert numbers(made, *columns) == pytest.approx(numbers(kept, *columns), rel=1e-3)


@pytest.mark.parametrize("name", ["1-butene", "nitrogen", "water"])
def test_the_command_in_a_potentials_note_gives_it(store, name):
    row = stored("virialdb/polar_mie.csv", substance=name)
    command = shlex.split(row["note"].partition(": virialdb ")[2])
    fit = run_json(*command, "--db", store)
    found = [fit["parameters"]["sigma"], fit["parameters"]["epsilon"]]
    assert found == pytest.approx(numbers(row, "sigma_angstrom", "epsilon_K"), rel=1e-3)


def test_every_adjustment_regenerates():
    sets, measured = {row["substance"]: row for row in read("virialdb/polar_mie.csv")}, measured_pairs()
    kept = {(row["substance"], row["substance2"]): row for row in read("virialdb/binary.csv")}
    assert kept.keys() == {pair for pair in measured if set(pair) <= sets.keys()}
    for (first, second), row in kept.items():
        made = adjustment_row(sets[first], sets[second], measured[first, second])
        assert numbers(made, "k12", "l12") == pytest.approx(numbers(row, "k12", "l12"), abs=2e-4)


def test_scripts_run_in_order_of_need_and_an_unknown_script_is_refused(capsys):
    assert list(scripts())[:2] == ["substances", "equations"]
    assert list(scripts())[-1] == "potentials"
    with pytest.raises(SystemExit):
        main(["nonsense"])
    assert "there is no script 'nonsense'" in capsys.readouterr().err

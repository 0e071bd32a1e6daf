import math
from itertools import pairwise

import numpy as np
import pytest
from scipy.integrate import quad

from own_files import ARGON, argon_energy, argon_force
from virialdb.compute import CentralPotential, LennardJones, Mie, TabulatedPotential, second_virial

B0 = 2 * math.pi / 3 * 0.602214076
T = np.array([40.0, 90.0, 300.0, 409.5, 3000.0])


def holds(result, exact, rtol=None):
    assert (np.abs(result.B - exact) <= result.error + 1e-13 * np.abs(exact)).all()
    if rtol:
        assert (result.error <= rtol * np.maximum(np.abs(exact), 25)).all()


def by_quad(energy, core, T, last=np.inf):
    pieces = [core, 3.0, 4.0, 6.0, 8.0, last]
    shells = [
        quad(lambda r: -math.expm1(-energy(r) / T) * r * r, *ends, epsabs=1e-11, epsrel=1e-12)[0]
        for ends in pairwise(pieces)
    ]
    return B0 * (core**3 + 3 * sum(shells))


@pytest.mark.parametrize("rtol", [1e-3, 1e-6, 1e-9])
@pytest.mark.parametrize(("m", "n"), [(6, 12), (3.3, 9), (4, 8), (12, 100)])
def test_a_function_gives_the_mie_series_within_its_error(m, n, rtol):
    mie = Mie(m, n, **ARGON)
    result, exact = second_virial(CentralPotential(mie.energy, 3.4), T, rtol), second_virial(mie, T)
    holds(result, exact.B, rtol)
    assert result.dB_dT == pytest.approx(exact.dB_dT, rel=30 * rtol)
    assert result.d2B_dT2 == pytest.approx(exact.d2B_dT2, rel=30 * rtol)


def well(reach):
    return lambda r: np.where(r < 3.1, np.inf, np.where(r < 3.1 * reach, -90.0, 0.0))


def exact_well(reach):
    return B0 * 3.1**3 * (1 - (reach**3 - 1) * np.expm1(90 / T))


@pytest.mark.parametrize("reach", [1, 1.00001, 1.01, 1.5, 1.7321, 4])
@pytest.mark.parametrize("is_declared", [False, True])
def test_hard_spheres_and_square_wells(reach, is_declared):
    declared = {"core": 3.1, "breaks": [3.1 * reach]} if is_declared else {}
    model = CentralPotential(well(reach), 3.4, **declared)
    holds(second_virial(model, T, 1e-9), exact_well(reach), 1e-9)
    assert model.core == pytest.approx(3.1, rel=1e-13)
    if reach > 1.001:
        assert model.breaks == pytest.approx([3.1 * reach], rel=1e-13)


@pytest.mark.parametrize("half_width", [6e-4, 2e-3, 4e-3])
@pytest.mark.parametrize("slope", [0, 30])
def test_a_narrow_well_without_steps_is_not_missed(half_width, slope):
    for middle in np.linspace(1.6, 1.66, 13):

        def energy(r, middle=middle):
            return slope * r**-6 - 2 * np.maximum(1 - np.abs(r - middle) / half_width, 0)

        pieces = pairwise([1, middle - half_width, middle, middle + half_width, 8, np.inf])
        shells = [quad(lambda r: -math.expm1(-energy(r)) * r * r, *ends, epsabs=1e-13, epsrel=1e-12) for ends in pieces]
        holds(second_virial(CentralPotential(energy, 1, core=1), 1), B0 * (1 + 3 * sum(one[0] for one in shells)))


def test_a_cutoff_is_found_as_a_step():
    model = CentralPotential(lambda r: argon_energy(r) * (r < 8.5125), 3.4)
    assert model.breaks == pytest.approx([8.5125])
    assert second_virial(model, 300, 1e-9).B == pytest.approx(by_quad(argon_energy, 1, 300, 8.5125), rel=1e-8)


def test_a_function_of_one_number_serves():
    def energy(r):
        return math.inf if r < 3.1 else -90 if r < 4.65 else 0

    holds(second_virial(CentralPotential(energy, 3), T), exact_well(1.5))


def test_a_soft_potential_has_no_core():
    model = CentralPotential(lambda r: 500 * np.exp(-((r / 3) ** 2)), 3)
    series = sum((-1) ** (k + 1) * (500 / 300) ** k / math.factorial(k) / k**1.5 for k in range(1, 40))
    assert model.core == 0
    assert second_virial(model, 300, 1e-9).B == pytest.approx(0.602214076 / 2 * (9 * math.pi) ** 1.5 * series, rel=1e-9)


def exp_6(r):
    return 123.2 / (1 - 6 / 14) * (6 / 14 * np.exp(14 * (1 - r / 3.866)) - (3.866 / r) ** 6)


def test_exp_6_is_hard_within_its_barrier():
    model, r = CentralPotential(exp_6, 3.4), np.linspace(0.3, 40, 8000)
    assert model.core == pytest.approx(0.2032 * 3.866, rel=3e-3)  # where its slope is zero
    assert second_virial(model, 300, 1e-9).B == pytest.approx(by_quad(exp_6, 1, 300), rel=1e-8)
    holds(second_virial(TabulatedPotential(r, exp_6(r), tail=6), 300), by_quad(exp_6, 1, 300))
    with pytest.raises(ValueError, match="depends on what lies within"):
        second_virial(model, 1e6)


def test_rounding_noise_in_a_damping_function_is_within_the_core():
    def damped(r):
        damping = 1 - np.exp(-4 * r) * sum((4 * r) ** k / math.factorial(k) for k in range(11))
        return 8e7 * np.exp(-3.6 * r) - damping * 5e7 / r**10

    assert second_virial(CentralPotential(damped, 3.4), 300).B == pytest.approx(by_quad(damped, 1, 300), rel=1e-6)


def test_the_quantum_correction_is_that_of_the_other_models():
    exact, r = second_virial(LennardJones(**ARGON, molar_mass=4.0), T, 1e-9), np.linspace(2.0, 40, 3000)
    result = second_virial(CentralPotential(argon_energy, 3.4, molar_mass=4.0), T)
    assert result.B == pytest.approx(exact.B, rel=1e-6, abs=1e-5)
    assert result.dB_dT == pytest.approx(exact.dB_dT, rel=1e-5)
    table = TabulatedPotential(r, argon_energy(r), tail=6, molar_mass=4.0)
    holds(second_virial(table, T), exact.B)


@pytest.mark.parametrize(
    ("energy", "options", "message"),
    [
        ("4 * r**-12", {}, "never evaluated"),
        (lambda r: argon_energy(r) - 1 / r**3, {}, r"only as r\^-3.00"),
        (lambda r: argon_energy(r) + 2, {}, "does not converge"),
        (lambda r: r**4, {}, "should have faded"),
        (lambda r: -100 / r**6, {}, "no barrier"),
        (lambda r: np.where(r < 3.3, np.nan, argon_energy(r)), {}, "NaN at r = 3.29"),
        (lambda r: np.where(r > 20, np.nan, argon_energy(r)), {}, "nan at r"),
        (lambda r: argon_energy(r)[:, None], {}, "one u for each r"),
        (lambda r: argon_energy(r) + 0j, {}, "real numbers"),
        (lambda r: None, {}, "real numbers"),
        (well(1.5), {"molar_mass": 4}, "needs a smooth u"),
        (well(1), {"molar_mass": 4}, "needs a soft wall"),
        (argon_energy, {"breaks": 3}, "list of distances"),
    ],
)
def test_what_has_no_answer_is_refused(energy, options, message):
    with pytest.raises(ValueError, match=message):
        second_virial(CentralPotential(energy, 3.4, **options), 300)


@pytest.mark.parametrize("rows", [30, 77, 200, 1000, 20_000])
@pytest.mark.parametrize("first", [0.3, 2.2])
@pytest.mark.parametrize("has_force", [False, True])
def test_a_tables_error_covers_its_interpolation(rows, first, has_force):
    r = np.linspace(first, 20, rows)
    table = TabulatedPotential(r, argon_energy(r), argon_force(r) if has_force else None, tail=6)
    result, exact = second_virial(table, T), second_virial(LennardJones(**ARGON), T).B
    of_tail = np.abs(table.end_effects(T).outer)
    assert (np.abs(result.B - exact) <= result.error + of_tail).all()
    if rows >= 1000:
        assert result.B == pytest.approx(exact, rel=2e-5, abs=3e-4)


def test_a_step_in_a_table_is_exact_if_its_r_is_repeated_and_else_within_the_error():
    exact = TabulatedPotential([3.1, 4.65, 4.65, 6], [-90, -90, 0, 0])
    assert second_virial(exact, T).B == pytest.approx(exact_well(1.5), rel=1e-9)
    for rows in range(100, 110):
        r = np.linspace(2, 8, rows)
        holds(second_virial(TabulatedPotential(r, np.minimum(well(1.5)(r), 1e10)), T), exact_well(1.5))


def test_the_effect_of_a_cut_is_estimated():
    r = np.linspace(2.4, 2.5 * 3.405, 500)
    table = TabulatedPotential(r, argon_energy(r))
    lost = second_virial(LennardJones(**ARGON), 300).B - second_virial(table, 300).B
    assert table.end_effects(300).outer == pytest.approx(lost, rel=0.01)
    with pytest.raises(ValueError, match="temperature"):
        table.end_effects(-300)


@pytest.mark.parametrize(
    ("columns", "message"),
    [
        (([3, 4, 5], [1, 0, 0]), "at least 4 rows"),
        (([3, 4, 5, 6], [1, 0, 0]), "equally long"),
        (([3, 5, 4, 6], [1, 0, 0, 0]), "must rise"),
        (([3, 4, 5, 6], [1, np.nan, 0, 0]), "r = 4 is not finite"),
        (([3, 4, 5, 6], [9, 6, 3, 0], [-3, -3, -3, -3]), "not -du/dr"),
        (([3e-10, 4e-10, 5e-10, 6e-10], [9, -6, -3, 0]), "unit of r"),
    ],
)
def test_a_bad_table_is_refused(columns, message):
    with pytest.raises(ValueError, match=message):
        TabulatedPotential(*columns)

"""Rigid molecules against values that were found in other ways."""

import itertools
import math
from functools import cache

import numpy as np
import pytest
from force_fields import force_field
from scipy.integrate import quad
from scipy.spatial.transform import Rotation

from support import SIGMA3, reference
from virialdb.compute import ConvergenceError, Mie, RigidMolecule, RigidSite, TwoCenterLJQ, second_virial
from virialdb.compute._effort import parts_run_by, passes_within

ROWS = [row.values[0] for row in reference("rigid")]
RECOMPUTED = [row for row in reference("rigid") if row.values[0].kind == "recomputed"]
E_ANGSTROM = 4.80320471  # in debye


@cache
def computed(model, model2, rtol):
    """All of a model's temperatures in one pass."""
    T = sorted({row.T_K for row in ROWS if (row.model, row.model2) == (model, model2)})
    result = second_virial(force_field(model), T, rtol, force_field(model2 or model))
    return dict(zip(T, zip(result.B, result.error, strict=True), strict=True))


@pytest.mark.xdist_group("rigid")
class TestCheckValues:
    @pytest.mark.parametrize("row", RECOMPUTED)
    def test_b_is_within_the_tolerance(self, row):
        B, _ = computed(row.model, row.model2, 1e-4)[row.T_K]
        assert abs(B - row.B_cm3_mol) <= 1e-4 * abs(row.B_cm3_mol) + row.error

    @pytest.mark.parametrize("rtol", [1e-2, 1e-3, 1e-4])
    @pytest.mark.parametrize("row", RECOMPUTED)
    def test_the_error_estimate_is_above_the_true_error(self, row, rtol):
        B, error = computed(row.model, row.model2, rtol)[row.T_K]
        assert abs(B - row.B_cm3_mol) <= error + row.error

    @pytest.mark.parametrize("row", [row for row in ROWS if row.kind == "published"], ids=lambda row: row.model)
    def test_published_values(self, row):
        B, _ = computed(row.model, row.model2, 1e-4)[row.T_K]
        assert B == pytest.approx(row.B_cm3_mol, rel=0.01, abs=row.error)


def as_rigid(model, turn):
    axis = turn.apply([0, 0, 1])
    angles = {"theta": math.degrees(math.acos(axis[2])), "phi": math.degrees(math.atan2(axis[1], axis[0]))}
    ends = [RigidSite(*(3 + side * model.length / 2 * axis), model.sigma, model.epsilon) for side in (1, -1)]
    return RigidMolecule([*ends, RigidSite(3, 3, 3, dipole=model.dipole, quadrupole=model.quadrupole, **angles)])


CO2 = TwoCenterLJQ(2.946, 123.0, 2.3572, -4.5)
POLAR = TwoCenterLJQ(3.4, 150.0, 1.7, 2.5, 1.6)
HOLLOW = TwoCenterLJQ(3.0, 100.0, 3.0, 3.5)  # crossed, their centres can meet


@pytest.mark.parametrize(("one", "two"), [(CO2, CO2), (POLAR, POLAR), (HOLLOW, HOLLOW), (CO2, POLAR)])
@pytest.mark.parametrize("rtol", [1e-3, 1e-5, 1e-7])
def test_a_two_centre_molecule_equals_2cljq(one, two, rtol):
    T, turn = np.array([220, 300, 600]), Rotation.from_rotvec([0.3, -1.1, 0.7])
    expected = second_virial(one, T, 1e-8, two)
    found = second_virial(as_rigid(one, turn), T, rtol, as_rigid(two, turn))
    assert (np.abs(found.B - expected.B) <= found.error + expected.error).all()
    assert (found.error <= rtol * np.maximum(np.abs(found.B), 30)).all()
    assert found.dB_dT == pytest.approx(expected.dB_dT, rel=10 * rtol)
    assert found.d2B_dT2 == pytest.approx(expected.d2B_dT2, rel=30 * rtol)


@pytest.mark.parametrize(("m", "n"), [(6, 12), (3.5, 14), (4, 12), (5.055, 26.408), (7, 50)])
def test_one_site_is_the_mie_series(m, n):
    T = [100, 300, 1000]
    found = second_virial(RigidMolecule([RigidSite(5, 6, 7, 3.5, 120, n, m)]), T, 1e-7)
    assert found.B == pytest.approx(second_virial(Mie(m, n, 3.5, 120), T, 1e-10).B, rel=1e-7, abs=3e-6)


def test_unlike_exponents_combine_as_in_ms2():
    one, two = (RigidMolecule([RigidSite(0, 0, 0, *site)]) for site in ((3, 100, 12, 6), (4, 144, 19, 15)))
    expected = second_virial(Mie(9, 15, 3.5, 120), 200).B
    assert second_virial(one, 200, other=two).B == pytest.approx(expected, rel=2e-6)


def test_a_soft_site_is_hard_within_six_tenths_of_sigma():
    outside, _ = quad(lambda r: -math.expm1(-4 * (r**-12 - r**-6) / 500) * r * r, 0.6, np.inf, epsabs=1e-10)
    found = second_virial(RigidMolecule([RigidSite(sigma=3, epsilon=1)]), 500, 1e-3)
    assert abs(found.B - 2 * math.pi * 27 * SIGMA3 * (0.6**3 / 3 + outside)) <= found.error


SMALL = 2e-3  # in angstrom
CLUSTERS = {
    "charge": [(0, 0.3)],
    "dipole": [(z, z * 1.2 / (2 * E_ANGSTROM * SMALL**2)) for z in (SMALL, -SMALL)],
    "quadrupole": [(z, 2 / (2 * E_ANGSTROM * (9 * SMALL) ** 2)) for z in (9 * SMALL, -9 * SMALL)],
}
CLUSTERS["quadrupole"].append((0, -2 * CLUSTERS["quadrupole"][0][1]))
MOMENTS = {"charge": 0.3, "dipole": 1.2, "quadrupole": 2}


@pytest.mark.parametrize(("first", "second"), list(itertools.product(MOMENTS, repeat=2)))
def test_each_multipole_energy_is_that_of_a_cluster_of_charges(first, second):
    place, axis = np.array([0.4, -0.2, 0.6]), np.array([0.5, 0.5, math.sqrt(0.5)])
    turns, core = Rotation.from_rotvec([[0.2, 0.9, -0.4], [-1.3, 0.1, 0.8]]), RigidSite(sigma=1, epsilon=1e-9)
    molecules, charges = [], []
    for kind, turn, z in zip((first, second), turns, (0, 5), strict=True):
        balance = -MOMENTS[kind] if kind == "charge" else 0
        site = RigidSite(*place, theta=45, phi=45, **{kind: MOMENTS[kind]})
        molecules.append(RigidMolecule([core, site, RigidSite(charge=balance)]))
        points = [(place + offset * axis, q) for offset, q in CLUSTERS[kind]] + [(np.zeros(3), balance)]
        charges.append([(turn.apply(point) + np.array([0, 0, z]), q) for point, q in points])
    expected = 167100.947 * math.fsum(p * q / math.dist(a, b) for (a, p), (b, q) in itertools.product(*charges))
    assert molecules[0].energy(5, *turns.as_matrix(), molecules[1]) == pytest.approx(expected, rel=2e-4)


def test_shielding_is_the_mean_of_two_diameters():
    one, two = (RigidMolecule([RigidSite(sigma=3, epsilon=100, dipole=1, shielding=d)]) for d in (3, 5))
    assert np.isinf(one.energy([3.99, 4.01], other=two)).tolist() == [True, False]


def test_a_rounding_residue_of_charge_is_taken_off():
    oxygen, *hydrogens = force_field("SPC/E").sites[1:]
    rounded = RigidMolecule([force_field("SPC/E").sites[0], RigidSite(charge=oxygen.charge + 1e-5), *hydrogens])
    assert rounded.net_charge == pytest.approx(1e-5)
    assert second_virial(rounded, 773, 1e-4).B == pytest.approx(-86.548, abs=0.01)


def test_the_parts_of_a_pass_may_run_elsewhere():
    counts = []

    def backwards(work, parts, seconds):
        counts.append(len(parts))
        return [work(part) for part in parts[::-1]][::-1]

    with parts_run_by(backwards):
        elsewhere = second_virial(force_field("SPC/E"), 773, 1e-3)
    assert max(counts) > 1
    assert elsewhere == second_virial(force_field("SPC/E"), 773, 1e-3)


CORE = RigidSite(sigma=3, epsilon=100)
BARE = RigidMolecule([CORE, RigidSite(2.2, charge=0.4), RigidSite(-2.2, charge=-0.4)])


@pytest.mark.parametrize(
    ("attempt", "cause"),
    [
        (lambda: RigidMolecule([CORE, RigidSite(charge=1)]), "sum to 1 e: an ion"),
        (lambda: RigidMolecule([RigidSite(dipole=1)]), "needs a Mie site"),
        (lambda: RigidMolecule([CORE] * 101), "at most 100 sites"),
        (lambda: RigidMolecule([]), "list of RigidSite"),
        (lambda: RigidMolecule("water.pm"), "list of RigidSite"),
        (lambda: RigidMolecule([CORE], "kong"), "lorentz-berthelot or geometric"),
        (lambda: RigidMolecule([CORE, RigidSite(116, charge=0)]), "are the lengths in angstrom"),
        (lambda: RigidSite(sigma=3), "both sigma and epsilon"),
        (lambda: RigidSite(sigma=3, epsilon=-1), "epsilon must lie between"),
        (lambda: RigidSite(math.nan), "x must lie between"),
        (lambda: RigidSite(n=6, m=12), "n must exceed m"),
        (lambda: second_virial(force_field("EPM2"), 300, other=force_field("SPC/E")), "the pair's is unknown"),
        (lambda: second_virial(force_field("SPC/E"), 300, other=CO2), "no combining rule"),
        (lambda: second_virial(force_field("SPC/E"), 20, 1e-3), "far too cold"),
        (lambda: second_virial(force_field("SPC/E"), 300, 1e-9), "at least 1e-08"),
        (lambda: second_virial(BARE, 300, 1e-3), "has no floor"),
        (lambda: BARE.energy(4, np.eye(2)), "rotation matrix"),
    ],
)
def test_refusals_name_their_cause(attempt, cause):
    with pytest.raises(ValueError, match=cause):
        attempt()


def test_too_much_work_is_refused_with_what_was_reached():
    with passes_within(0.05), pytest.raises(ConvergenceError, match=r"it reached \de-0\d"):
        second_virial(force_field("methanol"), 300, 1e-5)

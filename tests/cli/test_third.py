"""`virialdb model --show third`."""

import pytest

from support import run, run_json
from virialdb.compute import LennardJones, third_virial

pytestmark = pytest.mark.usefixtures("store")

ARGON = ("model", "lj", "sigma=3.4", "epsilon=120", "-T", 300)
THIRD = (*ARGON, "--show", "third")
A, B, C = LennardJones(3.4, 120), LennardJones(4.1, 225), LennardJones(3.6, 170)


def test_reduced_units_and_the_note():
    [record] = run_json("model", "lj", "-T", 2, "--show", "third")
    assert record["C_over_b0_squared"] == pytest.approx(0.43703, abs=8e-5)  # Singh and Kofke
    assert record["error_over_sigma6"] <= 1e-5 * record["C_over_sigma6"]
    assert "pairwise additive" in record["notes"][0]
    assert "pairwise additive" in run(*THIRD).stdout


def test_c9():
    [record] = run_json(*THIRD, "--c9", 5e5)
    assert record["C_cm6_mol2"] == pytest.approx(third_virial(A, 300, c9=5e5).C)
    assert "Axilrod" in record["notes"][0]


def test_unlike_triples():
    pair = (*THIRD, "--other", "sigma=4.1 epsilon=225")
    records = run_json(*pair) + run_json(*pair, "--other2", "sigma=3.6 epsilon=170")
    expected = {"C112": (A, B), "C122": (B, B), "C123": (B, C)}
    assert {record["triple"]: record["C_cm6_mol2"] for record in records} == pytest.approx(
        {name: third_virial(A, 300, others=others).C for name, others in expected.items()}
    )


@pytest.mark.parametrize(
    ("arguments", "reason"),
    [
        ((*ARGON, "--c9", 1), "go with --show third"),
        ((*THIRD, "--other2", "sigma=3 epsilon=99"), "needs a second"),
        ((*THIRD, "--other", "sigma=3 epsilon=99", "--c9", 1), "their own c9"),
        ((*THIRD, "--other", "sigma=3 epsilon=99", "--other2", ""), "all three"),
        (("model", "lj", "--show", "third"), "at least one temperature"),
    ],
)
def test_refusals(arguments, reason):
    done = run(*arguments)
    assert done.returncode
    assert reason in " ".join(done.stderr.split())

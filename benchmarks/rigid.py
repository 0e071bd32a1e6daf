"""The integrator for rigid molecules, against plain Monte Carlo and against itself."""

import sys
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from timing import Row, best

from virialdb.compute import second_virial

sys.path.append(str(Path(__file__).parents[1] / "tests"))
from force_fields import force_field

T = np.linspace(300, 1000, 200)
AT_300_K = {"SPC/E": -9125.870, "CCl4": -1417.548, "methanol": -3036.735}  # tests/reference/rigid.csv
BATCH, BATCHES = 20_000, 500


def random_turns(random: np.random.Generator, points: np.ndarray) -> np.ndarray:
    """The points, turned by random unit quaternions: indexed by point, coordinate and sample."""
    quaternions = random.standard_normal((4, BATCH))
    w, x, y, z = quaternions / np.sqrt((quaternions**2).sum(axis=0))
    along_x = np.array([1 - 2 * (y * y + z * z), 2 * (x * y + w * z), 2 * (x * z - w * y)])
    along_z = np.array([2 * (x * z + w * y), 2 * (y * z - w * x), 1 - 2 * (x * x + y * y)])
    return np.array([a * along_x + c * along_z for a, _, c in points])  # water lies in the plane y = 0


def monte_carlo_seconds() -> float:
    """For a standard error of 1e-3 in B of SPC/E at 300 K, scaled from a short run."""
    mie, *charges = force_field("SPC/E").sites
    points, q = np.array([(site.x, site.y, site.z) for site in charges]), [site.charge for site in charges]
    random, core, samples = np.random.default_rng(0), 0.6 * mie.sigma, []
    start = time.perf_counter()
    for _ in range(BATCHES):
        t = random.random(BATCH)
        r = core + core * t / (1 - t)
        first, second = random_turns(random, points), random_turns(random, points)
        second[:, 2] += r
        field = sum(
            167100.947 * q[i] * q[j] / np.sqrt(((first[i] - second[j]) ** 2).sum(axis=0))
            for i in range(3)
            for j in range(3)
        )
        sixth = (mie.sigma / r) ** 6
        # Far away the field's own average, which is zero, is taken out: its variance would be infinite.
        mayer = np.expm1(-(field + 4 * mie.epsilon * sixth * (sixth - 1)) / 300) + np.where(r > 6, field / 300, 0)
        samples.append(-2 * np.pi * 0.602214076 * (mayer * r * r * core / (1 - t) ** 2 - core**3 / 3))
    seconds, values = time.perf_counter() - start, np.concatenate(samples)
    standard_error = values.std() / np.sqrt(len(values))
    if abs(values.mean() - AT_300_K["SPC/E"]) > 4 * standard_error:
        raise AssertionError("the Monte Carlo peer is wrong")
    return seconds * (standard_error / (1e-3 * AT_300_K["SPC/E"])) ** 2


def rows() -> Iterator[Row]:
    def timed(name: str) -> tuple[float, float]:
        error = abs(second_virial(force_field(name), T, 1e-4).B[0] / AT_300_K[name] - 1)
        return best(lambda: second_virial(force_field(name), T, 1e-4), repeat=3), error

    water, error = timed("SPC/E")
    yield Row("SPC/E, 200 T, 1e-4 / Monte Carlo, 1 T, 1e-3", water, monte_carlo_seconds(), 500, error, 1e-4)
    for name, target in (("CCl4", 1), ("methanol", 0.1)):
        seconds, error = timed(name)
        yield Row(f"{name} likewise / SPC/E", seconds, water, target, error, 1e-4)

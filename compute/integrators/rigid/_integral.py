"""B of two rigid molecules, refined until an error estimate meets the tolerance."""

import math
from collections.abc import Callable, Sequence

import numpy as np

from virialdb.compute._checks import Array
from virialdb.compute._effort import most_seconds
from virialdb.compute._model import ConvergenceError
from virialdb.compute.integrators._bins import ERROR_FLOOR
from virialdb.compute.integrators._passes import change, discretisation_error, probe_temperatures

from ._body import Point
from ._pair import Pair, Resolution

_ORDERS = (7, 11, 15, 19, 23, 29, 35, 41, 47, 53, 65, 77, 89, 107, 131, 161, 197, 241, 295, 361)
_PILOT_PAIRS = 100
_MOST_PILOT_REFINEMENTS = 8
_THERMAL_SHIFT = 0.05  # in angstrom: moving a site by d to make a molecule symmetric changes B by (d/this)^2 at most
_TIGHTEST_RTOL = 1e-8
SLACK = 3
DEBUG = False


def integrate(
    first: Sequence[Point], second: Sequence[Point], geometric: bool, T: Array, rtol: float, scale: float
) -> Array:
    """Rows B, T dB/dT, T^2 d2B/dT2 and error, in cm3/mol, with error <= rtol * max(|B|, scale)."""
    if rtol < _TIGHTEST_RTOL:
        raise ValueError(f"rtol must be at least {_TIGHTEST_RTOL:g} for rigid molecules, not {rtol:g}")
    pair = Pair(first, second, geometric, T, 0.3 * _THERMAL_SHIFT * math.sqrt(min(rtol, 1e-3)))
    probes = probe_temperatures(float(T.min()), float(T.max()))
    floor = ERROR_FLOOR + (max(body.shape.shift for body in pair.bodies) / _THERMAL_SHIFT) ** 2
    _, twists, step = _pilot(pair, probes, rtol, scale)
    history, error = [], np.full(len(probes), np.inf)
    for order in _ORDERS:
        resolution = Resolution(order, twists, step)
        if pair.seconds(resolution) > most_seconds():
            break
        spectrum = pair.spectrum(resolution)
        history.append(spectrum.virial(probes))
        # Every variable moves in every pass, so that the changes between passes show its error too.
        step *= 0.8 if pair.spheres == 2 else 0.96
        twists += 0 if pair.spheres else 1 + twists // 20
        if len(history) < 3:
            continue
        error = discretisation_error(history, np.maximum(np.abs(history[-1][0]), scale)) + floor
        if DEBUG:
            print(resolution, pair.seconds(resolution), error.max(), error.argmax(), history[-1][0][[0, -1]])
        if error.max() <= rtol:
            rows = spectrum.virial(T)
            return np.vstack([rows, np.interp(T, probes, error) * np.maximum(np.abs(rows[0]), scale)])
    raise ConvergenceError(
        f"the integral did not converge to rtol = {rtol:g} at T = {probes[np.argmax(error)]:g} "
        f"(it reached {error.max():.0e}): raise rtol or narrow the temperatures"
    )


def _pilot(pair: Pair, probes: Array, rtol: float, scale: float) -> Resolution:
    """Radii and twists that are fine enough for a few orientations. Over many, their errors partly cancel."""
    order = next((order for order in _ORDERS[:5] if pair.view_pairs(order) >= _PILOT_PAIRS), _ORDERS[5])
    step = 14 * pair.wall_width / (math.log(1 / rtol) + 2)
    resolution = Resolution(order, 1 if pair.spheres else 7, step)
    sums = pair.spectrum(resolution).virial(probes)
    finer: list[Callable[[Resolution], Resolution]] = [lambda at: at._replace(step=0.82 * at.step)]
    if not pair.spheres:
        finer.append(lambda at: at._replace(twists=(at.twists + 1 + at.twists // 5) | 1))
    for refine in finer:
        for _ in range(_MOST_PILOT_REFINEMENTS):
            fine = pair.spectrum(refine(resolution)).virial(probes)
            if np.all(change(fine, sums) <= SLACK * rtol * np.maximum(np.abs(fine[0]), scale)):
                break
            resolution, sums = refine(resolution), fine
    return resolution

"""Physics and numerics, with no database: build a model and pass it to `second_virial` or `third_virial`."""

from ._model import ConvergenceError, VirialResult, second_virial
from .curves._inverse import epsilon_from_B
from .curves._landmarks import boyle_temperature, inversion_temperature
from .integrators.third._virial import ThirdVirialResult, third_virial
from .potentials._function import CentralPotential
from .potentials._group import Group, GroupChain
from .potentials._hfd import HFD
from .potentials._mie import LennardJones, Mie
from .potentials._mie_fits import mie_polynomials
from .potentials._polar_mie import PolarMie
from .potentials._profiles import effective_energy, orientation_energies
from .potentials._rigid import RigidMolecule, RigidSite
from .potentials._shell import SphericalShell
from .potentials._tabulated import TabulatedPotential
from .potentials._two_center import TwoCenterLJQ
from .potentials._two_center_fits import two_center_correlation

__all__ = [
    "HFD",
    "CentralPotential",
    "ConvergenceError",
    "Group",
    "GroupChain",
    "LennardJones",
    "Mie",
    "PolarMie",
    "RigidMolecule",
    "RigidSite",
    "SphericalShell",
    "TabulatedPotential",
    "ThirdVirialResult",
    "TwoCenterLJQ",
    "VirialResult",
    "boyle_temperature",
    "effective_energy",
    "epsilon_from_B",
    "inversion_temperature",
    "mie_polynomials",
    "orientation_energies",
    "second_virial",
    "third_virial",
    "two_center_correlation",
]

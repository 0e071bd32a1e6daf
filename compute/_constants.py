"""Physical constants, in the units of the package: K, angstrom, cm3/mol, debye, 1e-26 esu cm2."""

import math

AVOGADRO = 6.02214076e23
BOLTZMANN_ERG_K = 1.380649e-16
PLANCK_ERG_S = 6.62607015e-27
GAS_CONSTANT = AVOGADRO * BOLTZMANN_ERG_K * 1e-7
"""In J/(mol K)."""

CM3_MOL_PER_A3 = AVOGADRO * 1e-24
"""One cubic angstrom per molecule, in cm3/mol."""

UNIT_B0 = 2 * math.pi / 3 * CM3_MOL_PER_A3
"""B in cm3/mol of hard spheres one angstrom across: b0 = UNIT_B0 * sigma^3."""

# Multipole energies u/k in K at a distance of one angstrom.
DIPOLE_DIPOLE_K = 1e-36 / 1e-24 / BOLTZMANN_ERG_K
DIPOLE_QUADRUPOLE_K = 1e-44 / 1e-32 / BOLTZMANN_ERG_K
QUADRUPOLE_QUADRUPOLE_K = 1e-52 / 1e-40 / BOLTZMANN_ERG_K

ELEMENTARY_CHARGE = 1.602176634e-19 * 299792458e1 / 1e-10
"""In debye per angstrom, which is 1e-10 esu."""

"""Small files of molecules and potentials, written for the tests."""

import numpy as np

# SPC/E water, whose B at 500 K is -411.945 cm3/mol by an independent quadrature.
WATER_PM = """# three charges on one Lennard-Jones site
NSiteTypes = 2

SiteType = LJ126
NSites = 1
x = 0
y = 0
z = 0
sigma = 3.16555789
epsilon = 78.19743
mass = 16

SiteType = Charge
NSites = 3
x = 0
y = 0
z = 0
charge = -0.8476
mass = 0
shielding = 0.1

x = 0.81649043
y = 0
z = 0.57735897
charge = 0.4238
mass = 1

x = -0.81649043
y = 0
z = 0.57735897
charge = 0.4238
mass = 1

NRotAxes = auto
"""

# Two sites and a quadrupole, which is also the method 2cljq.
CO2_CSV = """x,y,z,sigma,epsilon,quadrupole,theta
0,0,1.1786,2.946,123,,
0,0,-1.1786,2.946,123,,
0,0,0,,,-4.5,0
"""
CO2 = {"sigma": 2.946, "epsilon": 123.0, "length": 2.3572, "quadrupole": -4.5}
ARGON = {"sigma": 3.405, "epsilon": 119.8}


def argon_energy(r):
    return 4 * 119.8 * ((3.405 / r) ** 12 - (3.405 / r) ** 6)


def argon_force(r):
    return 24 * 119.8 / r * (2 * (3.405 / r) ** 12 - (3.405 / r) ** 6)


def argon_columns(first=2.4, last=60.0, rows=3000, length=1.0, energy=1.0, heading=""):
    r = np.linspace(first, last, rows)
    return heading + "".join(f"{x / length:.10g} {argon_energy(x) / energy:.10g}\n" for x in r)


def argon_lammps(spacing="R", rows=300, sign=1):
    """In real units, from 2.4 to 15 angstrom. Where the spacing is given, the listed r are wrong on purpose."""
    r = np.sqrt(np.linspace(2.4**2, 15**2, rows)) if spacing == "RSQ" else np.linspace(2.4, 15, rows)
    kcal = 4184 / 8.314462618
    lines = (
        f"{i} {0 if spacing else x:.12g} {argon_energy(x) / kcal:.12g} {sign * argon_force(x) / kcal:.12g}\n"
        for i, x in enumerate(r, start=1)
    )
    return f"AR\nN {rows} {f'{spacing} 2.4 15' if spacing else ''} FPRIME 0 0\n\n{''.join(lines)}"

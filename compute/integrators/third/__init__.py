"""The third virial coefficient, with no sampling. Private.

Offers `third_virial` (`_virial`), and to the potentials the two ways to describe a pair, `RadialPair` and `AxialPair`
(`_pairs`). Three spheres are integrated over their triangle's sides (`_spheres`), and rods in Fourier space (`_rods`).
"""

"""The integrator for rigid molecules of any shape. Private.

Offers `integrate` (`_integral`, which loads Numba) for two of `Body` (`_body`). Other energies can be averaged with
`find_shape` (`_symmetry`) and `Views` and `view_pairs` (`_orientations`).
"""

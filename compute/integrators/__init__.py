"""Quadrature and its compiled loops, which know no named model. Private.

Offers the potentials `integrate` for linear molecules (`_linear`, which loads Numba) with their `Molecule`
(`_sites`), `central_pass` and `converge` for spherical ones (`_central`), and `quantum_correction`. For first
principles it offers `series_virial` (`_wigner_kirkwood`), `exact_virial` (`_beth_uhlenbeck`, which loads SciPy) and
`site_virial` (`_site_site`). A user's own u(r) is examined by `_survey` and integrated by `resolve` (`_adaptive`).
Molecules of any shape are in `rigid`, and the third virial coefficient is in `third`.
"""

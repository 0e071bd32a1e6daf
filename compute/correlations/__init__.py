"""B(T) and C(T) that are given as such. Private.

Offers closed forms, reference equations and tables, the joining and summing of curves, C of gases and their
mixtures, and the heat capacities, vapour pressures and sublimation pressures of pure substances.
"""

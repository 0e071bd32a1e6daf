"""What follows from any B(T). Private: `virialdb.compute` exports what is public.

Offers grids and their interpolation, the mixing rule, the dilute gas, the gas with C and with dimers, the Boyle and
inversion points, and the depth that gives a known B.
"""

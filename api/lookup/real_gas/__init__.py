"""A mixture at working pressure, by B and C. Private. Offers `RealGas` (`_gas`)."""

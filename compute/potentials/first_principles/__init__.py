"""Published first-principles potentials of atoms and small molecules. Private.

Offers `HeliumPair` (`_helium`) and `TangToenniesPair` (`_tang_toennies`), which are each an `AtomPair` (`_atoms`);
`SiteSiteMolecule` (`_molecules`); and `Kept` (`_kept`), which answers for any of them from a series.
"""

"""Published first-principles potentials of atoms and small molecules. Private."""

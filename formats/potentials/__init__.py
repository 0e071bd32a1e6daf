"""From the bytes of a file to a molecule's sites or a table of energies. Private.

Offers `content_of` and `uploads_only` (`_files`), `read_molecule` (`_sites`) and `read_pair_table` (`_pair_table`).
"""

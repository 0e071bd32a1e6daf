"""Fill grids and sweeps: in this process, on a pool or on a cluster. Private.

Offers `grids_covering` (`_grids`), `precompute`, `run_sweep` (`_sweep`) and `executor_for` (`_cluster`).
`spread_over` (`_spreading`) shares out one large integral. `_recommended_rows` keeps the view `recommended_grid`.
The two `_worker` modules run in other processes, and import nothing of the store.
"""

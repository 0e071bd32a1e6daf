"""Grids of the third virial coefficient, and their view `c3_grid`."""

import sqlalchemy as sa
from alembic import op

revision = "0010"
down_revision = "0009"

_C3_GRID = """
    SELECT s.name AS substance, s.cas, g.method, p.t_k AS T_K, p.c_cm6_mol2 AS C_cm6_mol2, p.u_cm6_mol2,
        p.dc_dt_cm6_mol2_k AS dC_dT_cm6_mol2_K, p.d2c_dt2_cm6_mol2_k2 AS d2C_dT2_cm6_mol2_K2,
        p.t_k BETWEEN g.valid_from_k AND g.valid_to_k AS in_range, g.source
    FROM third_grid_points p
    JOIN third_grids g ON g.id = p.grid_id
    JOIN stored_substances s ON s.id = g.substance_id"""


def upgrade() -> None:
    op.create_table(
        "third_grids",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("slot", sa.Text(), nullable=False),
        sa.Column("model", sa.Text(), nullable=False),
        sa.Column("parameters", sa.Text(), nullable=False),
        sa.Column("rtol", sa.Double(), nullable=False),
        sa.Column("integrator_version", sa.Text(), nullable=False),
        sa.Column("method", sa.Text(), nullable=False),
        sa.Column("substance_id", sa.Integer(), nullable=False),
        sa.Column("source", sa.Text(), nullable=False),
        sa.Column("valid_from_k", sa.Double(), nullable=False),
        sa.Column("valid_to_k", sa.Double(), nullable=False),
        sa.CheckConstraint("rtol > 0", name=op.f("ck_third_grids_rtol")),
        sa.ForeignKeyConstraint(
            ["substance_id"], ["stored_substances.id"], name=op.f("fk_third_grids_substance_id"), ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_third_grids")),
        sa.UniqueConstraint("slot", name=op.f("uq_third_grids_slot")),
    )
    op.create_table(
        "third_grid_points",
        sa.Column("grid_id", sa.Integer(), nullable=False),
        sa.Column("t_k", sa.Double(), nullable=False),
        sa.Column("c_cm6_mol2", sa.Double(), nullable=False),
        sa.Column("dc_dt_cm6_mol2_k", sa.Double(), nullable=False),
        sa.Column("d2c_dt2_cm6_mol2_k2", sa.Double(), nullable=False),
        sa.Column("u_cm6_mol2", sa.Double(), nullable=True),
        sa.CheckConstraint("t_k > 0", name=op.f("ck_third_grid_points_temperature")),
        sa.ForeignKeyConstraint(
            ["grid_id"], ["third_grids.id"], name=op.f("fk_third_grid_points_grid_id"), ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("grid_id", "t_k", name=op.f("pk_third_grid_points")),
        sqlite_with_rowid=False,
    )
    op.execute(f"CREATE VIEW c3_grid AS {_C3_GRID}")

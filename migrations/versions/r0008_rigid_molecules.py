"""The sites of rigid molecules, and sweeps over a scale on them."""

import sqlalchemy as sa
from alembic import op

from virialdb.migrations.versions import r0001_first_schema as first
from virialdb.migrations.versions import r0002_sweeps as second

revision = "0008"
down_revision = "0007"

_POSITION = ("x_angstrom", "y_angstrom", "z_angstrom")
_CARRIED = (
    *("sigma_angstrom", "epsilon_k", "n", "m", "charge_e", "dipole_debye", "quadrupole_1e26_esu_cm2"),
    *("theta_deg", "phi_deg", "shielding_angstrom"),
)
_SITE = "(SELECT count(*) FROM rigid_rows e WHERE e.set_id = r.set_id AND e.id <= r.id) AS site"
_SWEPT = ", p.molar_mass_g_mol, p.molecule, p.sigma_scale, p.epsilon_scale FROM"


def upgrade() -> None:
    op.create_table(
        "rigid_rows",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("set_id", sa.Integer(), nullable=False),
        *(sa.Column(name, sa.Double(), nullable=False) for name in _POSITION),
        *(sa.Column(name, sa.Double(), nullable=True) for name in _CARRIED),
        sa.Column("combining", sa.Text(), nullable=False),
        sa.Column("seed_key", sa.Text(), nullable=True),
        sa.CheckConstraint("combining IN ('lorentz-berthelot', 'geometric')", name=op.f("ck_rigid_rows_combining")),
        sa.CheckConstraint("sigma_angstrom > 0 AND epsilon_k > 0 AND m > 3 AND n > m", name=op.f("ck_rigid_rows_mie")),
        sa.ForeignKeyConstraint(
            ["set_id"], ["parameter_sets.id"], name=op.f("fk_rigid_rows_set_id"), ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_rigid_rows")),
        sa.UniqueConstraint("seed_key", name=op.f("uq_rigid_rows_seed_key")),
    )
    op.create_index(op.f("ix_rigid_rows_set_id"), "rigid_rows", ["set_id"])
    columns = ", ".join(f"r.{name}" for name in (*_POSITION, *_CARRIED, "combining"))
    columns = columns.replace("r.epsilon_k", "r.epsilon_k AS epsilon_K")
    view = first._parameter_view("rigid_rows", f"{_SITE}, {columns}")
    op.execute(f"CREATE VIEW rigid_parameters AS {view.replace('JOIN substances', 'JOIN stored_substances')}")

    op.add_column("sweep_sets", sa.Column("molecule", sa.Text(), nullable=True))
    for name in ("sigma_scale", "epsilon_scale"):
        op.add_column("sweep_sets", sa.Column(name, sa.Double(), nullable=True))
    op.execute("DROP VIEW sweep_results")
    op.execute(f"CREATE VIEW sweep_results AS {second._VIEWS['sweep_results'].replace('FROM', _SWEPT, 1)}")

"""First-principles potentials: of helium, of other pairs of atoms, and of molecules."""

from collections.abc import Iterable, Mapping
from typing import Any

import sqlalchemy as sa
from alembic import op

from virialdb.migrations.versions import r0001_first_schema as first

revision = "0009"
down_revision = "0008"

# As the views spell them. The tables have them in lower case.
_C9 = "C9_K_angstrom9"
_UNCERTAINTY = ("u_energy", "u_floor_cm3_mol")
_ATOM_PAIR = (
    *("A_K", "a1_per_angstrom", "a2_per_angstrom2", "a_m1_angstrom", "a_m2_angstrom2", "d1", "d2_per_angstrom", "d3"),
    *("b_per_angstrom", *(f"C{n}_K_angstrom{n}" for n in range(6, 17, 2)), "w1_per_angstrom", "w2_per_angstrom2"),
    *("r_switch_angstrom", "mass_u", "mass2_u", *_UNCERTAINTY),
)
_SHORT = ("A_short_K_angstrom", "a_short_per_angstrom")
_SITE = ("x_angstrom", "y_angstrom", "z_angstrom", "q_sqrt_K_angstrom")
_SITE_PAIR = ("A_K", "alpha_per_angstrom", "b_per_angstrom", "C6_K_angstrom6", "C8_K_angstrom8")
_MOLECULE = ("mass_u", "inertia_u_angstrom2", _C9, *_UNCERTAINTY)
_IS_UNCERTAIN = "u_energy > 0 AND u_floor_cm3_mol > 0"


def upgrade() -> None:
    _create_table(
        "helium_rows",
        [
            *_columns(("component", "kind"), sa.Text, nullable=False),
            *_columns(("coefficient_au", "decay_au"), sa.Double, nullable=False),
            *_columns(("power",), sa.Integer, nullable=False),
            *_columns(("mass_u", _C9), sa.Double, nullable=True),
        ],
        {"positive": "mass_u > 0"},
    )
    _create_table(
        "atom_pair_rows",
        [*_columns(_ATOM_PAIR, sa.Double, nullable=False), *_columns((*_SHORT, _C9), sa.Double, nullable=True)],
        {"positive": f"mass_u > 0 AND mass2_u > 0 AND {_IS_UNCERTAIN}"},
    )
    _create_table(
        "site_site_rows",
        [
            *_columns(("site_type",), sa.Text, nullable=False),
            *_columns(("site_type2", "quantum_correction"), sa.Text, nullable=True),
            *_columns((*_SITE, *_SITE_PAIR, *_MOLECULE), sa.Double, nullable=True),
        ],
        {
            "correction": "quantum_correction IN ('wigner-kirkwood', 'feynman-hibbs')",
            "positive": f"mass_u > 0 AND inertia_u_angstrom2 > 0 AND {_IS_UNCERTAIN}",
        },
    )

    terms = _of("r", ("component", "kind", "coefficient_au", "power", "decay_au"))
    _create_view("helium_parameters", "helium_rows", f"{terms}, {_of('f', ('mass_u', _C9))}", _first_row("helium_rows"))
    pair = f"{first._PARTNER}, {_of('r', (*_ATOM_PAIR, *_SHORT, _C9))}"
    _create_view("atom_pair_parameters", "atom_pair_rows", pair, first._PARTNER_JOIN)
    sites = f"{_of('r', ('site_type', *_SITE))}, {_of('f', ('quantum_correction', *_MOLECULE))}"
    only_sites = f"{_first_row('site_site_rows')} WHERE r.site_type2 IS NULL"
    _create_view("molecule_site_parameters", "site_site_rows", sites, only_sites)
    site_pairs = _of("r", ("site_type", "site_type2", *_SITE_PAIR))
    _create_view("site_pair_parameters", "site_site_rows", site_pairs, "WHERE r.site_type2 IS NOT NULL")


def _columns(names: Iterable[str], kind: Any, nullable: bool) -> list[sa.Column[Any]]:
    return [sa.Column(name.lower(), kind(), nullable=nullable) for name in names]


def _create_table(table: str, columns: list[sa.Column[Any]], checks: Mapping[str, str]) -> None:
    op.create_table(
        table,
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("set_id", sa.Integer(), nullable=False),
        *columns,
        sa.Column("seed_key", sa.Text(), nullable=True),
        *(sa.CheckConstraint(condition, name=op.f(f"ck_{table}_{name}")) for name, condition in checks.items()),
        sa.ForeignKeyConstraint(["set_id"], ["parameter_sets.id"], name=op.f(f"fk_{table}_set_id"), ondelete="CASCADE"),
        sa.PrimaryKeyConstraint("id", name=op.f(f"pk_{table}")),
        sa.UniqueConstraint("seed_key", name=op.f(f"uq_{table}_seed_key")),
    )
    op.create_index(op.f(f"ix_{table}_set_id"), table, ["set_id"])


def _of(row: str, names: Iterable[str]) -> str:
    return ", ".join(f"{row}.{name.lower()} AS {name}" for name in names)


def _first_row(table: str) -> str:
    """It alone has what belongs to the whole set."""
    return f"JOIN {table} f ON f.set_id = r.set_id AND f.mass_u IS NOT NULL"


def _create_view(name: str, table: str, columns: str, joins: str) -> None:
    view = first._parameter_view(table, columns, joins)
    op.execute(f"CREATE VIEW {name} AS {view.replace('JOIN substances', 'JOIN stored_substances')}")

"""Potentials from first principles, with their quantum effects."""

from typing import TYPE_CHECKING

from virialdb._errors import NoParametersError

from ._method import Method
from ._recipe import Recipe, Request

if TYPE_CHECKING:
    from virialdb.substances._catalog import Catalog


class AbInitio(Method):
    name = "ab-initio"
    label = "A first-principles potential, with quantum effects"
    color = "#332288"

    def recipe(self, catalog: "Catalog", request: Request) -> Recipe:
        raise NoParametersError(f"{self.name} has no potential for {request.label}")

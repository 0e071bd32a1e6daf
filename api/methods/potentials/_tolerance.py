"""The tolerance of B where a user states none."""

from virialdb.compute._model import Model


class _Unstated(float):
    """It reads as the tolerance of most models, but can be told from the same number given on purpose."""


USUAL_RTOL: float = _Unstated(1e-6)


def rtol_for(model: Model | type[Model], rtol: float) -> float:
    return model._usual_rtol if isinstance(rtol, _Unstated) else rtol

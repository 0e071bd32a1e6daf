"""A value with the digits that its uncertainty supports."""

import math


def with_uncertainty(value: float, u: float | None) -> tuple[str, str]:
    """The value, rounded at the second digit of `u`, and those two digits. Without a `u`, five digits and nothing.

    >>> with_uncertainty(11.81938, 0.00024), with_uncertainty(-75812.3, 14203), with_uncertainty(-42.123456, None)
    (('11.81938', '0.00024'), ('-76000', '14000'), ('-42.123', ''))
    """
    if not (u and 0 < u < math.inf and math.isfinite(value)):
        return f"{value:.5g}" if abs(value) < 1e5 else f"{value:.4e}", ""
    places = 1 - math.floor(math.log10(float(f"{u:.2g}")))
    if max(abs(value), u) >= 1e12:
        return f"{round(value, places):.6g}", f"{u:.2g}"
    return f"{round(value, places):z.{max(places, 0)}f}", f"{round(u, places):.{max(places, 0)}f}"

"""A call with an early and a late notice."""

import math
from collections.abc import Iterator

import numpy as np

from rtpdesk.arrays import Floats
from rtpdesk.model.formatting import quantity
from rtpdesk.solvers.calls import DoubleCall, black
from rtpdesk.studies.charts import Axis, Marker, Plot, Series
from rtpdesk.studies.result import Check, Field, Figure, Result, ResultTable, agreement


def double_call(call: DoubleCall, currency: str) -> Result:
    premium, threshold, late_only = call.premium(), call.threshold(), call.late_only()
    early_only = float(black(call.forward, call.early_strike, call.early_sigma))
    when = f"Call early if the forward price is then above {quantity(threshold, '$/MWh', currency)}."
    fields = (
        Field("notice", "Notice", ["Early only", "Late only", "Either"]),
        Field("premium", "Premium", [early_only, late_only, premium], "$/MWh"),
    )
    return Result(
        status="optimal",
        conclusion=f"The double call is worth {quantity(premium, '$/MWh', currency)}. "
        + (when if math.isfinite(threshold) else "It never pays to call early, as the early strike is not lower."),
        figures=(
            Figure("double_call_premium", "Double call", premium, "$/MWh", "Its premium, undiscounted.", True),
            Figure(
                "early_threshold",
                "Call early above",
                threshold,
                "$/MWh",
                "The forward price at the early notice.",
                True,
            ),
        ),
        sheets=(ResultTable("notices", "Notices", "What each right to call is worth.", fields),),
        charts=(_regions(call, threshold),),
        checks=tuple(_checks(call, premium, threshold)),
    )


def _regions(call: DoubleCall, threshold: float) -> Plot:
    seen = threshold < 10 * max(call.forward, call.late_strike)
    forward = np.union1d(
        np.linspace(0, 1.6 * max(call.forward, call.late_strike, threshold if seen else 0), 200), [threshold] * seen
    )
    early, waiting = np.maximum(forward - call.early_strike, 0), black(forward, call.late_strike, call.late_sigma)
    series = (
        Series("Wait", forward, np.where(forward <= threshold, waiting, np.nan)),
        Series("Call early", forward, np.where(forward >= threshold, early, np.nan), colour=1),
        Series("", forward, np.where(forward >= threshold, waiting, np.nan), "dashed"),
        Series("", forward, np.where(forward <= threshold, early, np.nan), "dashed", 1),
    )
    axes = Axis("Forward price at the early notice", "$/MWh"), Axis("Value", "$/MWh")
    return Plot("When to call early", *axes, series, (Marker("Call early above", "x", threshold),) * seen)


def _checks(call: DoubleCall, premium: float, threshold: float) -> Iterator[Check]:
    """Sums the holder's better choice over a fine grid, with Black's formula written afresh."""
    normal = np.vectorize(lambda z: math.erfc(-z / math.sqrt(2)) / 2)

    def waiting(forward: Floats) -> Floats:
        if not call.late_sigma or not call.late_strike:
            return np.asarray(np.maximum(forward - call.late_strike, 0))
        z = np.log(forward / call.late_strike) / call.late_sigma
        return np.asarray(
            forward * normal(z + call.late_sigma / 2) - call.late_strike * normal(z - call.late_sigma / 2)
        )

    z = np.linspace(-9, 9 + call.early_sigma, 40_001)
    forward, weight = call.forward * np.exp(call.early_sigma * z - call.early_sigma**2 / 2), np.exp(-z * z / 2)
    summed = float(np.average(np.maximum(forward - call.early_strike, waiting(forward)), weights=weight))
    yield agreement("The double call adds up", "reported", premium, "summed on a grid", summed, 1e-6 * call.forward)
    if 0 < threshold < math.inf:
        value = float(waiting(np.array([threshold]))[0])
        yield agreement(
            "At the threshold, calling equals waiting",
            "calling",
            threshold - call.early_strike,
            "waiting",
            value,
            1e-9 * threshold,
        )

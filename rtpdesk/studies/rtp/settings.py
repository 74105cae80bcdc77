"""The settings of the real-time price study."""

from dataclasses import dataclass

from rtpdesk.model.columns import Choice, Flag, Number
from rtpdesk.studies.loads import respond_setting
from rtpdesk.studies.settings import days_setting, setting, time_limit_setting

METHODS = Choice({"lp": "Exact prices", "mip": "Least-cost whole units", "greedy": "Prices that whole units follow"})


@dataclass(frozen=True)
class Settings:
    method: str = setting(
        "Method",
        METHODS,
        "Exact prices (the linear programme) let a unit or load be committed in part. Least-cost whole units (the "
        "integer optimum) finds the cheapest all-or-nothing plan, whose prices may not cover its costs. Prices that "
        "whole units follow (the greedy method) raises prices until enough units choose to run.",
        default="lp",
    )
    derate: bool = setting(
        "Allow for outages", Flag(), "Reduce each unit's capacity by its outage rate.", default=False
    )
    respond: bool = respond_setting()
    accuracy: float = setting(
        "Accuracy on curves",
        Number(minimum=1e-6, maximum=1),
        "How far a load may be from its demand curve, as a fraction of its stated demand.",
        default=1e-4,
        group="More",
    )
    days: str | None = days_setting()
    step: float | None = setting(
        "Price step",
        Number(above=0),
        "How much the greedy method raises a price at a time.",
        unit="$/MWh",
        blank="to suit the costs",
        group="More",
        only_with=("method", ("greedy",)),
    )
    partial_annual: bool = setting(
        "Partial annual commitment",
        Flag(),
        "Take annual commitments and subscriptions from the exact prices, fractions included.",
        default=False,
        group="More",
        only_with=("method", ("greedy",)),
    )
    gap: float | None = setting(
        "Gap",
        Number(minimum=0, maximum=1),
        "Finish once the cost is proved to be within this fraction of the least possible.",
        blank="exact; 0.0001 for whole units",
        group="More",
        only_with=("method", ("lp", "mip")),
    )
    time_limit: float = time_limit_setting("After this long, finish with the best plan found.")

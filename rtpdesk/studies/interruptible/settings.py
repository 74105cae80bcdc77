"""The settings of the interruptible contracts study."""

from dataclasses import dataclass

from rtpdesk.model.columns import Choice, Number, NumberList
from rtpdesk.studies.availability.settings import StaircaseSettings
from rtpdesk.studies.settings import days_setting, setting


@dataclass(frozen=True)
class Settings(StaircaseSettings):
    """The staircase is used only where there are no contingencies."""

    demand: str = setting(
        "Demand",
        Choice({"peak": "At the system peak", "average": "Average"}),
        "Which value to take where a load follows a profile.",
        default="peak",
    )
    fuel_cost: float = setting(
        "Fuel cost", Number(minimum=0), "For contingencies that have none of their own.", unit="$/MWh", default=0.0
    )
    shifts: str | None = setting(
        "Demand shifts",
        NumberList(minimum=0),
        "Extra need, as fractions of demand, that occurs independently of supply. "
        "Each is paired with every contingency.",
        blank="none",
        group="More",
    )
    shift_probabilities: str | None = setting(
        "Their chances",
        NumberList(minimum=0),
        "The chance of each demand shift. They sum to 1.",
        blank="none",
        group="More",
    )
    trials: float = setting(
        "Trial rounds",
        Number(minimum=1, maximum=10_000, whole=True),
        "Rounds of trial prices to draw against the exact ones.",
        default=200.0,
        group="More",
    )
    days: str | None = days_setting()

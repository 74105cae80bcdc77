"""The settings of the priority service study."""

from dataclasses import dataclass

from rtpdesk.model.columns import Choice, Number, ProfileName
from rtpdesk.studies.settings import days_setting, setting

TARGETS = Choice({"menu": "As in the menu", "contingencies": "From the contingencies", "prices": "From prices"})


@dataclass(frozen=True)
class Settings:
    event_hours: float = setting(
        "Interruption length", Number(above=0, maximum=8760), "How long each lasts.", unit="h", default=1.0
    )
    target: str = setting(
        "Relief target",
        TARGETS,
        "From the contingencies: the shortfall that occurs so often. From prices: the load whose outage cost is below "
        "the price so often.",
        default="menu",
    )
    prices: str | None = setting(
        "Prices",
        ProfileName(),
        "The wholesale prices to derive the target from.",
        blank="real-time prices",
        only_with=("target", ("prices",)),
    )
    avoided_cost: float | None = setting(
        "Avoided capacity cost",
        Number(minimum=0),
        "What a dependable kW of relief saves each year.",
        unit="$/kW",
        blank="none",
        group="More",
    )
    revenue_target: float | None = setting(
        "Revenue target",
        Number(),
        "Every charge moves by the same amount, to raise this in a year.",
        unit="$",
        blank="none",
        group="More",
    )
    cutoff: float | None = setting(
        "Lowest valuation served",
        Number(minimum=0),
        "Every charge moves by the same amount, so that loads with a lower outage cost take no contract and no power.",
        unit="$/MWh",
        blank="serve all",
        group="More",
    )
    tiers: float = setting(
        "Tiers in the short menu",
        Number(minimum=1, maximum=20, whole=True),
        "The size of the best short menu to show.",
        default=3.0,
        group="More",
    )
    days: str | None = days_setting()

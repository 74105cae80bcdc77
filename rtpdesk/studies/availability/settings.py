"""The settings of the availability study."""

from dataclasses import dataclass

from rtpdesk.model.columns import Number
from rtpdesk.studies.settings import days_setting, setting


@dataclass(frozen=True)
class StaircaseSettings:
    steps: float = setting(
        "Steps", Number(minimum=1, maximum=100, whole=True), "How many levels of reliability to sell.", default=4.0
    )
    firm_reliability: float = setting(
        "Firm reliability",
        Number(above=0, maximum=1),
        "The least chance of supply for the first step, as a fraction.",
        default=0.999,
    )
    grid_mw: float | None = setting(
        "Grid",
        Number(minimum=1e-6),
        "Capacities are rounded down to a multiple of this.",
        unit="MW",
        blank="to suit the units",
        group="More",
    )


@dataclass(frozen=True)
class Settings(StaircaseSettings):
    days: str | None = days_setting()

"""The settings of the tariff study."""

from dataclasses import dataclass

from rtpdesk.model.columns import Flag, Number, NumberOrProfile, Text
from rtpdesk.studies.loads import respond_setting
from rtpdesk.studies.settings import days_setting, gap_setting, setting, time_limit_setting


@dataclass(frozen=True)
class Settings:
    price: float | str | None = setting(
        "Price",
        NumberOrProfile(minimum=0),
        "A flat price, or a profile, to evaluate.",
        unit="$/MWh",
        blank="use the rates",
    )
    design: bool = setting(
        "Design tariffs", Flag(), "Search for flat, time-of-use and critical-peak tariffs.", default=False
    )
    revenue_target: float | None = setting(
        "Revenue target",
        Number(above=0),
        "What designs and reconciled prices must raise.",
        unit="$",
        blank="as the main tariff",
    )
    tariff: str | None = setting(
        "Main tariff", Text(), "The tariff in Rates that the headline figures are for.", blank="the first", group="More"
    )
    bands: float = setting(
        "Bands", Number(minimum=1, maximum=8, whole=True), "Runs of hours in each season.", default=3.0, group="More"
    )
    seasons: str = setting(
        "Seasons", Text(), "Months, with semicolons between seasons.", default="Jun-Sep; Oct-May", group="More"
    )
    critical_days: float = setting(
        "Critical days", Number(above=0), "The most days with a critical-peak price.", default=12.0, group="More"
    )
    lost_load: float = setting(
        "Value of lost load",
        Number(above=0),
        "The cost of load that cannot be served.",
        unit="$/MWh",
        default=10_000.0,
        group="More",
    )
    per_kwh: bool = setting(
        "Show prices per kWh",
        Flag(),
        "In place of per MWh, in the charts and the tariff sheet.",
        default=False,
        group="More",
    )
    respond: bool = respond_setting("More")
    gap: float | None = gap_setting("How near to the least each supply cost is proved.", "to suit the size")
    time_limit: float = time_limit_setting("For each tariff's supply.", 60.0)
    days: str | None = days_setting()

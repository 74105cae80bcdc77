"""The settings of the day-ahead market study."""

from dataclasses import dataclass

from rtpdesk.model.columns import Flag
from rtpdesk.studies.loads import respond_setting
from rtpdesk.studies.settings import days_setting, gap_setting, setting, time_limit_setting


@dataclass(frozen=True)
class Settings:
    schedule: bool = setting(
        "Schedule and uplift", Flag(), "Without them, only prices are found, which is quicker.", default=True
    )
    days: str | None = days_setting("")
    chained: bool = setting(
        "Chain the days",
        Flag(),
        "Each day begins where the last one ended, and not from the initial state.",
        default=False,
    )
    dispatchable: bool = setting(
        "Dispatchable rule too",
        Flag(),
        "Also settle at prices with units running in part. It is slow.",
        default=False,
        group="More",
    )
    respond: bool = respond_setting("More")
    gap: float | None = gap_setting(
        "Search until the schedule is proved this near the least cost. For prices only, it is their gap.",
        "0.001; 0.000001 for prices",
    )
    time_limit: float = time_limit_setting("For each day.")

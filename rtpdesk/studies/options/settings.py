"""The settings of the call options study."""

from dataclasses import dataclass

from rtpdesk.model.columns import Number, NumberList, ProfileName
from rtpdesk.studies.settings import days_setting, setting

DOUBLE_CALL = ("forward", "early_sigma", "late_sigma", "early_strike", "late_strike")
_SIGMA, _STRIKE = Number(minimum=0, maximum=10), Number(minimum=0)


@dataclass(frozen=True)
class Settings:
    prices: str | None = setting("Prices", ProfileName(), "The profile of wholesale prices.", blank="real-time prices")
    strikes: str | None = setting(
        "Strikes", NumberList(), "The prices above which to call.", unit="$/MWh", blank="to suit the prices"
    )
    forward: float | None = setting(
        "Forward price",
        Number(above=0),
        "Today's price for the hour of delivery.",
        unit="$/MWh",
        blank="no double call",
        group="More",
    )
    early_strike: float | None = setting(
        "Early strike", _STRIKE, "Paid if the call comes at the early notice.", unit="$/MWh", group="More"
    )
    late_strike: float | None = setting(
        "Late strike", _STRIKE, "Paid if the call comes at delivery.", unit="$/MWh", group="More"
    )
    early_sigma: float | None = setting(
        "Volatility to the early notice",
        _SIGMA,
        "The standard deviation of the log of the forward price up to then.",
        group="More",
    )
    late_sigma: float | None = setting(
        "Volatility after it", _SIGMA, "The same, from the early notice to delivery.", group="More"
    )
    days: str | None = days_setting()

"""The settings of the convex hull price study."""

from dataclasses import dataclass

from rtpdesk.model.columns import Choice, Flag, Number
from rtpdesk.studies.loads import respond_setting
from rtpdesk.studies.settings import days_setting, setting


@dataclass(frozen=True)
class Settings:
    method: str = setting(
        "Method",
        Choice({"exact": "Exact prices", "subgradient": "Price exchange"}),
        "The exchange (the subgradient method) announces a price, hears supply and demand, and adjusts it.",
        default="exact",
    )
    schedule: bool = setting(
        "Schedules and uplift", Flag(), "Without them, only prices are found, which is quicker.", default=True
    )
    respond: bool = respond_setting()
    days: str | None = days_setting()
    iterations: float = setting(
        "Iterations",
        Number(minimum=0, maximum=10_000, whole=True),
        "How often the exchange adjusts each price.",
        default=100.0,
        group="More",
    )
    start_price: float | None = setting(
        "Starting price",
        Number(above=0),
        "The exchange's first price.",
        unit="$/MWh",
        blank="to suit the data",
        group="More",
    )
    step: float | None = setting(
        "Step",
        Number(above=0),
        "The k-th adjustment is this over k, in price for each MW of imbalance.",
        blank="to suit the data",
        group="More",
    )
    noise: float = setting(
        "Noise",
        Number(minimum=0, maximum=1),
        "The standard deviation of responsive demand, as a fraction of it.",
        default=0.0,
        group="More",
    )
    seed: float = setting(
        "Seed", Number(minimum=0, whole=True), "The same seed gives the same noise.", default=0.0, group="More"
    )

"""Every table and column that a project can hold."""

from dataclasses import dataclass
from functools import cached_property

from rtpdesk.model.columns import Choice, Column, Flag, Number, NumberOrProfile, Reference, Text
from rtpdesk.model.spans import Hours, Months


@dataclass(frozen=True)
class TableSpec:
    name: str
    label: str
    row_noun: str
    help: str
    columns: tuple[Column, ...]
    key: tuple[str, ...] = ("name",)
    """The columns that name a row in a message."""
    unique: bool = True
    series: bool = False
    """Whether further columns are named series of numbers."""

    @cached_property
    def declared(self) -> dict[str, Column]:
        return {column.name: column for column in self.columns}

    def column(self, name: str) -> Column:
        """The declaration of any column. An unknown one is kept as text."""
        if name in self.declared:
            return self.declared[name]
        if self.series:
            return Column(name, name, Number(), "A profile: one value for each period.")
        return Column(name, name, Text(), "A column of your own. It is kept, and no study reads it.")


AMOUNT = Number(minimum=0)
POSITIVE = Number(above=0)
FRACTION = Number(minimum=0, maximum=1)
AMOUNT_OR_PROFILE = NumberOrProfile(minimum=0)
CURVES = Choice({"linear": "Linear", "exponential": "Exponential", "isoelastic": "Constant elasticity"})

_NAME = Column("name", "Name", Text(), "A name that no other row has.", required=True)
_BUS = Column("bus", "Bus", Text(), "Where it joins the network.", group="Network")
_UNIT = Column("unit", "Unit", Reference("units"), "The unit that this row belongs to.", required=True)

# The declarations read as tables, one column to an entry.
# fmt: off
UNITS = TableSpec("units", "Units", "unit", "Power plants and purchases that supply the load.", (
    _NAME,
    Column("count", "Count", Number(minimum=0, maximum=1e6, whole=True),
           "How many identical units there are. Every other column is for one of them.", default=1.0),
    Column("capacity_mw", "Capacity", AMOUNT_OR_PROFILE,
           "The most that one unit can supply.", "MW", required=True),
    Column("energy_cost", "Energy cost", NumberOrProfile(),
           "Fuel and other running cost. Cost steps replace it.", "$/MWh", default=0.0),
    Column("min_mw", "Minimum output", AMOUNT_OR_PROFILE,
           "The least that it supplies while committed.", "MW", default=0.0, group="Commitment"),
    Column("startup_cost", "Start-up cost", AMOUNT,
           "Paid for each start. Real-time prices count one start on each day committed.", "$",
           default=0.0, group="Commitment"),
    Column("no_load_cost", "No-load cost", AMOUNT,
           "Paid for each hour committed, whatever the output.", "$/h", default=0.0, group="Commitment"),
    Column("annual_cost", "Annual cost", AMOUNT,
           "Paid once to have the unit for the contract period, and avoided by doing without it.", "$",
           default=0.0, group="Planning"),
    Column("energy_limit_mwh", "Energy limit", AMOUNT,
           "The most that it can supply over the contract period.", "MWh", blank="no limit", group="Planning"),
    Column("daily_limit_mwh", "Daily limit", AMOUNT,
           "The most that it can supply in a day.", "MWh", blank="no limit", group="Planning"),
    Column("outage_rate", "Outage rate", FRACTION,
           "The chance that it is out when needed, as a fraction: 0.05 is 5%.", default=0.0, group="Reliability"),
    Column("min_up_hours", "Minimum up time", AMOUNT,
           "How long it must run once started.", "h", default=0.0, group="Day-ahead"),
    Column("min_down_hours", "Minimum down time", AMOUNT,
           "How long it must rest once stopped.", "h", default=0.0, group="Day-ahead"),
    Column("ramp_up_mw", "Ramp up", AMOUNT,
           "How fast its output can rise.", "MW/h", blank="no limit", group="Day-ahead"),
    Column("ramp_down_mw", "Ramp down", AMOUNT,
           "How fast its output can fall.", "MW/h", blank="no limit", group="Day-ahead"),
    Column("startup_mw", "Start-up limit", AMOUNT,
           "The most output in its first period on.", "MW", blank="no limit", group="Day-ahead"),
    Column("shutdown_mw", "Shut-down limit", AMOUNT,
           "The most output in its last period on.", "MW", blank="no limit", group="Day-ahead"),
    Column("must_run", "Must run", Flag(),
           "Whether it has to be on in every period.", default=False, group="Day-ahead"),
    Column("initial_hours", "Initial state", Number(),
           "Hours on (positive) or off (negative) before the day begins.", "h",
           blank="off for long", group="Day-ahead"),
    Column("initial_mw", "Initial output", AMOUNT,
           "Its output just before the day begins.", "MW", group="Day-ahead"),
    Column("holds_reserve", "Holds reserve", Flag(),
           "Whether its spare capacity counts as spinning reserve.", default=True, group="Day-ahead"),
    _BUS,
))

BLOCKS = TableSpec("blocks", "Cost steps", "step",
                   "Steps of a unit's rising cost curve, from zero output up to its capacity.", (
    _UNIT,
    Column("mw", "Size", AMOUNT, "The width of the step.", "MW", required=True),
    Column("cost", "Cost", Number(), "The cost of energy within the step.", "$/MWh", default=0.0),
), key=("unit",), unique=False)

STARTS = TableSpec("starts", "Start costs", "start cost", "Start-up costs that rise with the time a unit is off.", (
    _UNIT,
    Column("after_hours", "Off for", AMOUNT, "The time off from which this cost applies.", "h", default=0.0),
    Column("cost", "Cost", AMOUNT, "The cost of that start.", "$", default=0.0),
), key=("unit",), unique=False)

LOADS = TableSpec("loads", "Loads", "load", "Customers' demand, and what it costs them to go without.", (
    _NAME,
    Column("customer", "Customer", Text(),
           "The customer or class that the load belongs to.", blank="its own name", group="Contract"),
    Column("accounts", "Accounts", AMOUNT,
           "How many pay a customer charge. A class counts the most among its loads.", default=1.0, group="Contract"),
    Column("mw", "Demand", AMOUNT_OR_PROFILE, "What it uses when nothing is curtailed.", "MW", required=True),
    Column("outage_cost", "Outage cost", AMOUNT_OR_PROFILE,
           "The customer's loss on energy curtailed.", "$/MWh", blank="firm: never curtailed"),
    Column("curtailable_mw", "Curtailable", AMOUNT_OR_PROFILE,
           "The part of the demand that can be curtailed.", "MW", blank="all of it", group="Curtailment"),
    Column("event_cost", "Event cost", AMOUNT,
           "The customer's fixed loss on each day with curtailment.", "$", default=0.0, group="Curtailment"),
    Column("outage_cost_rise", "Outage cost rise", AMOUNT,
           "How much more the last MWh curtailed costs than the first.", "$/MWh", default=0.0, group="Curtailment"),
    Column("annual_cost", "Subscription cost", AMOUNT,
           "Paid once, for metering and controls, before the load can be curtailed.", "$",
           default=0.0, group="Contract"),
    Column("energy_limit_mwh", "Energy limit", AMOUNT,
           "The most energy curtailed over the contract period.", "MWh", blank="no limit", group="Contract"),
    Column("daily_limit_mwh", "Daily limit", AMOUNT,
           "The most energy curtailed in a day.", "MWh", blank="no limit", group="Contract"),
    Column("max_events", "Most events", AMOUNT,
           "Days with curtailment allowed in the contract period.", "days", blank="no limit", group="Contract"),
    Column("max_hours", "Most hours", AMOUNT,
           "Full-load hours of curtailment allowed in the contract period.", "h", blank="no limit", group="Contract"),
    Column("makeup", "Make-up share", AMOUNT,
           "The share of curtailed energy that is used at other hours of that day.", default=0.0, group="Shifting"),
    Column("makeup_mw", "Make-up limit", AMOUNT,
           "The most that make-up adds in a period.", "MW", blank="no limit", group="Shifting"),
    Column("other_price", "Other service price", NumberOrProfile(),
           "The price of another service that the load may take instead of real-time prices.", "$/MWh",
           blank="none on offer", group="Other service"),
    Column("other_fixed_cost", "Other service fee", AMOUNT,
           "Paid once for the other service.", "$", default=0.0, group="Other service"),
    Column("curve", "Demand curve", CURVES,
           "How demand responds to price.", blank="it does not", group="Price response"),
    Column("reference_price", "Reference price", POSITIVE,
           "The price at which the load uses its stated demand.", "$/MWh", group="Price response"),
    Column("elasticity", "Elasticity", POSITIVE,
           "The percentage fall in demand for a 1% rise from the reference price.", group="Price response"),
    _BUS,
))

PROFILES = TableSpec("profiles", "Profiles", "period",
                     "Values that change through the day, such as demand and wind: a row for each period.", (
    Column("day", "Day", Text(), "A date, or the name of a type of day.", blank="one day, if all are blank"),
    Column("period", "Period", Text(), "The number or name of the period.", blank="counted from 1, if all are blank"),
    Column("hours", "Length", POSITIVE, "How long the period lasts.", "h", default=1.0),
), key=("day", "period"), series=True)

DAYS = TableSpec("days", "Days", "day", "How often each day of the profiles occurs in the contract period.", (
    Column("day", "Day", Text(), "A day of the profiles.", required=True),
    Column("weight", "Weight", POSITIVE, "How many such days the contract period has.", "days", default=1.0),
    Column("month", "Month", Number(minimum=1, maximum=12, whole=True),
           "The month that the day stands for.", group="Calendar"),
    Column("day_type", "Day type", Text(), "Weekday, weekend or a type of your own.", group="Calendar"),
), key=("day",))

STORAGE = TableSpec("storage", "Storage", "store", "Batteries and pumped storage.", (
    _NAME,
    Column("power_mw", "Power", AMOUNT, "The most that it takes in or gives out.", "MW", blank="no limit"),
    Column("energy_mwh", "Energy", AMOUNT, "The most that it holds.", "MWh", blank="no limit"),
    Column("efficiency", "Efficiency", Number(above=0, maximum=1),
           "Energy out as a fraction of energy in.", default=1.0),
    _BUS,
))

LINES = TableSpec("lines", "Lines", "line", "Transmission lines between buses.", (
    _NAME,
    Column("from_bus", "From bus", Text(), "Where positive flow leaves."),
    Column("to_bus", "To bus", Text(), "Where positive flow arrives."),
    Column("reactance", "Reactance", Number(), "Flow is the difference in angle divided by this."),
    Column("limit_mw", "Limit", AMOUNT, "The most flow in either direction.", "MW", blank="no limit"),
))

RESERVES = TableSpec("reserves", "Reserves", "reserve", "Spinning reserve to hold.", (
    _NAME,
    Column("mw", "Reserve", AMOUNT_OR_PROFILE, "The spare capacity to keep running.", "MW", required=True),
))

CONTINGENCIES = TableSpec("contingencies", "Contingencies", "contingency",
                          "The states that supply and demand may be in, and the chance of each.", (
    _NAME,
    Column("probability", "Probability", FRACTION, "The chance of this state. Together they sum to 1."),
    Column("supply_mw", "Supply", AMOUNT, "The power available in this state.", "MW"),
    Column("energy_cost", "Fuel cost", AMOUNT, "The cost of energy in this state.", "$/MWh", default=0.0),
    Column("demand_shift", "Demand shift", AMOUNT,
           "The extra need of each load in this state, as a fraction of its demand.", default=0.0),
))

MENU = TableSpec("menu", "Contract menu", "tier", "Tiers of priority service, and the load relief wanted from them.", (
    _NAME,
    Column("interruptions_per_year", "Interruptions", AMOUNT, "How often the tier is interrupted.", "a year"),
    Column("relief_mw", "Relief wanted", AMOUNT, "The load relief wanted at least that often.", "MW"),
    Column("charge_per_kw", "Charge", Number(), "The yearly charge for the tier.", "$/kW", blank="design it"),
))

RATES = TableSpec("rates", "Rates", "rate", "Retail tariffs as they are printed: a row for each price or charge.", (
    Column("tariff", "Tariff", Text(), "The tariff that the row belongs to.", blank="Current"),
    Column("name", "Name", Text(), "What the tariff sheet calls it, such as Summer peak."),
    Column("months", "Months", Months(), "When in the year it applies.", blank="all"),
    Column("day_types", "Day types", Text(), "Types from Days, with commas between.", blank="all"),
    Column("hours", "Hours", Hours(), "When in the day it applies.", blank="all"),
    Column("critical_days", "Critical days", POSITIVE,
           "It applies only on this many days of highest load, and then overrides other prices.", blank="every day"),
    Column("energy_price", "Energy price", AMOUNT,
           "A price per kWh may be typed with its unit, as 12.5 c/kWh.", "$/MWh", blank="none in this row"),
    Column("demand_charge", "Demand charge", AMOUNT,
           "Each month, on a class's highest demand in these hours.", "$/kW", default=0.0),
    Column("customer_charge", "Customer charge", AMOUNT, "Each month, for each account.", "$", default=0.0),
), key=("tariff", "name"), unique=False)
# fmt: on

TABLES = {
    spec.name: spec
    for spec in (UNITS, BLOCKS, STARTS, LOADS, PROFILES, DAYS, STORAGE, LINES, RESERVES, CONTINGENCIES, MENU, RATES)
}

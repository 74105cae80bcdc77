"""The result's tables and charts."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from rtpdesk.arrays import Floats
from rtpdesk.model.spans import MONTHS
from rtpdesk.model.table import Table
from rtpdesk.studies.charts import GREY, Axis, Bars, BarSeries, ByDay, Chart, HeatMap, Plot, Series
from rtpdesk.studies.result import Field, ResultTable, period_fields
from rtpdesk.studies.rtp.charts import HOUR, dispatch_charts
from rtpdesk.studies.tariff.demand import Customers
from rtpdesk.studies.tariff.supply import Outcome

_MOST_CLASSES = 12


@dataclass(frozen=True, eq=False)
class Comparison:
    customers: Customers
    outcomes: list[Outcome]
    """The main tariff is first."""
    real_time: Outcome
    per_kwh: bool

    @property
    def price_axis(self) -> Axis:
        return Axis("Price", "$/kWh" if self.per_kwh else "$/MWh")

    def shown(self, price: Floats) -> Floats:
        return price / (1000 if self.per_kwh else 1)

    def column(self, name: str) -> Floats:
        return np.array([each.totals[name] for each in self.outcomes])

    @property
    def captured(self) -> Floats:
        """Of the welfare that real-time prices gain over the main tariff."""
        welfare, gain = self.column("welfare"), self.real_time.totals["welfare"] - self.outcomes[0].totals["welfare"]
        return np.asarray(
            (welfare - welfare[0]) / (gain if gain > 1e-7 * self.real_time.totals["supply_cost"] else np.nan)
        )

    def class_costs(self, outcome: Outcome) -> Floats:
        return np.asarray(
            outcome.bills
            + np.array([sum(outcome.uses[row].loss for row in rows) for rows in self.customers.classes.values()])
        )

    def tables(self, designs: list[Table]) -> Iterator[ResultTable]:
        names, column, order = (
            [each.tariff.name for each in self.outcomes],
            self.column,
            self.customers.clock.timeline.input_order,
        )
        fields = (
            Field("name", "Tariff", names),
            Field("revenue", "Revenue", column("revenue"), "$"),
            Field("supply_cost", "Supply cost", column("supply_cost"), "$"),
            Field(
                "welfare_change",
                "Welfare",
                column("welfare") - self.real_time.totals["welfare"],
                "$",
                "Against real-time prices.",
            ),
            Field(
                "captured",
                "Share of the gain",
                self.captured,
                "%",
                "Of what real-time prices gain over the main tariff.",
            ),
            Field(
                "surplus_change",
                "Consumer surplus",
                column("surplus") - self.real_time.totals["surplus"],
                "$",
                "Against real-time prices.",
            ),
            Field("consumption_mwh", "Consumption", column("consumption_mwh"), "MWh"),
            Field("peak_mw", "Peak", column("peak_mw"), "MW"),
            Field("curtailed_mwh", "Curtailed", column("curtailed_mwh"), "MWh"),
            Field("unserved_mwh", "Unserved", column("unserved_mwh"), "MWh"),
            Field(
                "access_charge",
                "Baseline charge",
                [each.tariff.access_charge or None for each in self.outcomes],
                "$/MWh",
                "On stated demand, whatever is used.",
            ),
        )
        yield ResultTable(
            "tariffs",
            "Tariffs",
            "Each with the same loads and the same whole units. Designs are the best found.",
            fields,
        )
        yield self._bills(names)
        if designs:
            texts = (
                Field(key, designs[0].spec.column(key).label, [t for each in designs for t in each.texts(key)])
                for key in ("tariff", "name", "months", "hours", "critical_days")
            )
            prices = self.shown(np.concatenate([each.numbers("energy_price") for each in designs]))
            yield ResultTable(
                "designs",
                "Designs",
                "The best found.",
                (*texts, Field("energy_price", "Price", prices, self.price_axis.unit)),
            )
        by_tariff = (
            Field(f"{name}_price", name, each.tariff.price[order], "$/MWh")
            for name, each in zip(names, self.outcomes, strict=True)
        )
        yield ResultTable(
            "prices",
            "Prices",
            "Each tariff's energy price, by period.",
            (*period_fields(self.customers.clock.timeline), *by_tariff),
        )

    def _bills(self, names: list[str]) -> ResultTable:
        classes, costs = list(self.customers.classes), np.array([self.class_costs(each) for each in self.outcomes])
        fields = (
            Field("tariff", "Tariff", [name for name in names for _ in classes]),
            Field("customer", "Class", classes * len(names)),
            Field("bill", "Bill", np.concatenate([each.bills for each in self.outcomes]), "$"),
            Field("total_cost", "Total cost", costs.ravel(), "$", "The bill, and what is lost against stated demand."),
            Field("gain", "Gain", (costs[0] - costs).ravel(), "$", "In total cost, against the main tariff."),
        )
        return ResultTable("bills", "Bills", "Who gains and who loses.", fields)

    def charts(self) -> Iterator[Chart]:
        timeline, main = self.customers.clock.timeline, self.outcomes[0]
        drawn = [(at, each) for at, each in enumerate(self.outcomes) if each.tariff.kind != "reconciled"]

        def steps(label: str, values: Floats, colour: int) -> Series:
            return Series(label, timeline.start_hours, values, "steps", colour, timeline.hours)

        yield ByDay(
            Plot(
                "Prices",
                HOUR,
                self.price_axis,
                tuple(steps(e.tariff.name, self.shown(e.tariff.price), at) for at, e in drawn),
            )
        )
        actual = (steps(each.tariff.name, each.load_mw, at) for at, each in drawn)
        yield ByDay(
            Plot(
                "Potential and actual demand",
                HOUR,
                Axis("Demand", "MW"),
                (steps("Stated demand", self.customers.clock.load_mw, GREY), *actual),
            )
        )
        names, lost = (
            tuple(each.tariff.name for each in self.outcomes),
            self.real_time.totals["welfare"] - self.column("welfare"),
        )
        yield Bars(
            "Welfare lost against real-time prices", names, Axis("Welfare lost", "$"), (BarSeries("Lost", lost),)
        )
        largest, classes = np.sort(np.argsort(-main.bills)[:_MOST_CLASSES]), list(self.customers.classes)
        changes = tuple(
            BarSeries(e.tariff.name, (e.bills / np.where(main.bills, main.bills, np.nan) - 1)[largest], at)
            for at, e in drawn[1:]
        )
        yield Bars(
            f"Change in bills from {main.tariff.name}",
            tuple(classes[at] for at in largest),
            Axis("Change", "%"),
            changes,
        )
        for _, each in drawn:
            yield from (
                self._pictures(each) if each.tariff.kind in ("given", "designed") and np.ptp(each.tariff.price) else ()
            )
        for (_, each), chart in zip(drawn, dispatch_charts([each.solved.books for _, each in drawn]), strict=True):
            yield ByDay(replace(chart.plot, title=f"Dispatch, {each.tariff.name}"))

    def _pictures(self, outcome: Outcome) -> Iterator[HeatMap]:
        """Month by hour, for each type of day."""
        timeline, price = self.customers.clock.timeline, self.customers.clock.by_hour(self.shown(outcome.tariff.price))
        kinds = list(zip(timeline.day_types, timeline.months, strict=True))
        rows = sorted(set(kinds))
        values = np.array([price[kinds.index(each)] for each in rows])
        labels = tuple(f"{MONTHS[month - 1] if month else ''} {kind}".strip() or "All days" for kind, month in rows)
        yield HeatMap(
            f"{outcome.tariff.name}, by month and hour",
            HOUR.label,
            "",
            tuple(map(str, range(24))),
            labels,
            self.price_axis,
            values,
        )

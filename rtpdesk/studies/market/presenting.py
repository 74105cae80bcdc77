"""The days' answers, joined into tables and charts."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from rtpdesk.arrays import Floats
from rtpdesk.model.project import Project
from rtpdesk.model.timeline import Timeline
from rtpdesk.solvers.market.day import Mix
from rtpdesk.solvers.market.network import layout
from rtpdesk.solvers.market.settlement import Settlement, sent_mw
from rtpdesk.studies.charts import GREY, INK, Axis, Bars, BarSeries, ByDay, Chart, HeatMap, Marker, Plot, Series
from rtpdesk.studies.hull.rules import LABELS
from rtpdesk.studies.market.days import Solved
from rtpdesk.studies.market.inputs import Grid
from rtpdesk.studies.result import Field, ResultTable, period_fields, picked

HOUR, PRICE, UPLIFT = Axis("Hour of the day"), Axis("Price", "$/MWh"), Axis("Uplift", "$")
# Price bands on the network, from cool to hot.
_BANDS, _MOST_STACKED, _MOST_MAPPED = (0, 4, 6, 1, 5), 10, 60


@dataclass(frozen=True, eq=False)
class Report:
    project: Project
    timeline: Timeline
    grid: Grid
    days: list[Solved]

    @cached_property
    def names(self) -> list[str]:
        return [name for table in ("units", "loads", "storage") for name in self.project[table].texts("name")]

    @cached_property
    def rules(self) -> list[str]:
        return [rule for rule in LABELS if all(rule in each.rules for each in self.days)]

    @cached_property
    def price(self) -> Floats:
        return np.hstack([each.hull.prices.energy for each in self.days])

    @cached_property
    def output_mw(self) -> Floats:
        """By participant and period: the schedule, or failing that the mix."""
        return np.hstack([self._by_owner(each, lambda mix: mix.schedules.mw, rest=True) for each in self.days])

    @cached_property
    def flow_mw(self) -> Floats:
        return np.hstack([self.grid.network.shift @ sent_mw(each.problem.day, self._mix(each)) for each in self.days])

    def total(self, figure: Callable[[Solved], float]) -> float:
        return float(self.timeline.weight @ [figure(each) for each in self.days])

    def settled(self, rule: str, part: Callable[[Settlement], Floats]) -> Floats:
        by_day = [np.bincount(each.problem.owner, part(each.rules[rule][1]), len(self.names)) for each in self.days]
        return np.asarray(self.timeline.weight @ np.array(by_day))

    def by_rule(self, figure: Callable[[Settlement], float]) -> list[float]:
        return [
            float(self.timeline.weight @ [figure(each.rules[rule][1]) for each in self.days]) for rule in self.rules
        ]

    def tables(self) -> Iterator[ResultTable]:
        order, buses, when = self.timeline.input_order, self.grid.buses, period_fields(self.timeline)
        repeated = [Field(each.name, each.label, [value for value in each.plain() for _ in buses]) for each in when]
        others = (
            Field(
                f"{rule}_price",
                LABELS[rule],
                np.hstack([d.rules[rule][0].energy for d in self.days]).T[order].ravel(),
                "$/MWh",
            )
            for rule in self.rules[1:]
        )
        reserve = np.repeat(np.concatenate([each.hull.prices.reserve for each in self.days])[order], len(buses))
        fields = (
            Field("bus", "Bus", buses * len(order)),
            Field("price", "Price", self.price.T[order].ravel(), "$/MWh"),
            Field("reserve_price", "Reserve", reserve, "$/MWh"),
        )
        yield ResultTable("prices", "Prices", "Hull prices, by period and bus.", (*repeated, *fields, *others))
        if self.rules:
            yield self._rules_table()
            yield self._settlement_table()
            output = (
                Field(f"{name}_{at}", name, self.output_mw[at, order].round(9), "MW")
                for at, name in enumerate(self.names)
                if self.output_mw[at].any()
            )
            yield ResultTable(
                "schedule", "Schedule", "The output of units and stores, and what loads give up.", (*when, *output)
            )
        if len(self.flow_mw):
            flows = (
                Field(f"{name}_mw", name, mw[order].round(9), "MW")
                for name, mw in zip(self.project["lines"].texts("name"), self.flow_mw, strict=True)
            )
            yield ResultTable("flows", "Line flows", "From each line's first bus to its second.", (*when, *flows))

    def _rules_table(self) -> ResultTable:
        fields = (
            Field("label", "Rule", [LABELS[rule] for rule in self.rules]),
            Field("uplift", "Uplift", self.by_rule(lambda each: each.total_uplift), "$"),
            Field("make_whole", "Make-whole", self.by_rule(lambda each: float(_make_whole(each).sum())), "$"),
            Field("network_uplift", "The network's share", self.by_rule(lambda each: each.network_uplift), "$"),
            Field("reserve_uplift", "Reserve's share", self.by_rule(lambda each: each.reserve_uplift), "$"),
            Field("congestion_rent", "Congestion rent", self.by_rule(lambda each: each.congestion_rent), "$"),
            Field("rule", "Name in files", self.rules),
        )
        return ResultTable("rules", "Rules", "The same schedule, settled at each rule's prices.", fields)

    def _settlement_table(self) -> ResultTable:
        def column(part: Callable[[Settlement], Floats]) -> Floats:
            return np.concatenate([self.settled(rule, part) for rule in self.rules])

        kinds = [
            kind
            for kind, table in (("unit", "units"), ("load", "loads"), ("store", "storage"))
            for _ in range(self.project[table].size)
        ]
        fields = (
            Field("name", "Name", self.names * len(self.rules)),
            Field("kind", "Kind", kinds * len(self.rules)),
            Field("rule", "Rule", [rule for rule in self.rules for _ in self.names]),
            Field(
                "revenue",
                "Revenue",
                column(lambda each: each.revenue) - np.concatenate(list(map(self._bills, self.rules))),
                "$",
                "A load's is less than zero: its bill.",
            ),
            Field("cost", "Cost", column(lambda each: each.cost), "$"),
            Field("make_whole", "Make-whole", column(_make_whole), "$", "Its loss on each day."),
            Field(
                "lost_opportunity", "Other lost opportunity", column(lambda each: each.uplift - _make_whole(each)), "$"
            ),
        )
        return ResultTable("settlement", "Settlement", "Each unit, load and store under each rule.", fields)

    def _bills(self, rule: str) -> Floats:
        bus = self.grid.places(self.project, "loads")
        by_day = [
            (each.problem.demand_mw * each.rules[rule][0].energy[bus]) @ each.problem.day.hours for each in self.days
        ]
        return np.pad(
            self.timeline.weight @ np.array(by_day), (self.project["units"].size, self.project["storage"].size)
        )

    def charts(self) -> Iterator[Chart]:
        mean = self.price.mean(axis=1)
        shown = np.argsort(mean, kind="stable")[np.unique(np.linspace(0, len(mean) - 1, 7).astype(int))]
        series = [
            self._steps(self.grid.buses[bus] if len(mean) > 1 else "Energy", self.price[bus], colour)
            for colour, bus in enumerate(shown)
        ]
        reserve = np.concatenate([each.hull.prices.reserve for each in self.days])
        yield ByDay(
            Plot("Hull prices", HOUR, PRICE, (*series, *[self._steps("Reserve", reserve, INK)] * bool(reserve.any())))
        )
        yield self._stack()
        if len(self.flow_mw):
            yield self._network()
        if self.rules:
            yield self._commitment()
            totals = BarSeries("Uplift", np.array(self.by_rule(lambda each: each.total_uplift)))
            yield Bars("Uplift by rule", tuple(LABELS[rule] for rule in self.rules), UPLIFT, (totals,))
            lost = np.array([self.settled(rule, lambda each: each.uplift) for rule in self.rules])
            most = np.argsort(-lost.sum(axis=0), kind="stable")[:10]
            yield Bars(
                "Who is owed most",
                tuple(picked(self.names, most)),
                UPLIFT,
                tuple(BarSeries(LABELS[r], lost[at, most], at) for at, r in enumerate(self.rules)),
            )

    def _steps(self, label: str, values: Floats, colour: int, stacked: bool = False) -> Series:
        return Series(
            label, self.timeline.start_hours, values, "stack" if stacked else "steps", colour, self.timeline.hours
        )

    def _stack(self) -> ByDay:
        mw = self.output_mw[: self.project["units"].size]
        order = np.argsort(-mw.sum(axis=1), kind="stable")
        series = [
            self._steps(self.names[unit], mw[unit], colour, stacked=True)
            for colour, unit in enumerate(order[:_MOST_STACKED])
        ]
        series.append(self._steps("Other units", mw[order[_MOST_STACKED:]].sum(axis=0), GREY, stacked=True))
        return ByDay(
            Plot("Dispatch" if self.rules else "Dispatch of the mix", HOUR, Axis("Power", "MW"), tuple(series))
        )

    def _commitment(self) -> HeatMap:
        """Of the day with the highest price, for the units that change most."""
        at = int(self.timeline.day[self.price.max(axis=0).argmax()])
        running = self._by_owner(self.days[at], lambda mix: 1.0 * mix.schedules.on, rest=False)
        rows = np.flatnonzero(running.any(axis=1))
        rows = rows[np.argsort(-abs(np.diff(running[rows], axis=1)).sum(axis=1), kind="stable")[:_MOST_MAPPED]]
        rows = rows[np.argsort(-running[rows].sum(axis=1), kind="stable")] if rows.size else np.zeros(1, dtype=int)
        periods = tuple(
            str(period) for period, day in zip(self.timeline.periods, self.timeline.day, strict=True) if day == at
        )
        return HeatMap(
            f"Commitment: {self.timeline.days[at]}",
            "Period",
            "",
            periods,
            tuple(picked(self.names, rows)),
            Axis("Units on", whole=True),
            running[rows],
        )

    def _network(self) -> Plot:
        """At the period in which prices differ most."""
        at, network = int(np.ptp(self.price, axis=0).argmax()), self.grid.network
        place, price, full = layout(network), self.price[:, at], abs(self.flow_mw[:, at]) >= network.limit_mw - 1e-5
        series = []
        for label, lines, colour in (("Line", ~full, GREY), ("At its limit", full, 9)):
            x, y = (
                np.column_stack([each[network.ends[lines]], np.full(lines.sum(), np.nan)]).ravel() for each in place.T
            )
            series += [Series(label, x, y, colour=colour)] * bool(lines.any())
        band = np.minimum(((price - price.min()) / (np.ptp(price) or 1) * len(_BANDS)).astype(int), len(_BANDS) - 1)
        for each in np.unique(band):
            label = " to ".join(dict.fromkeys(f"{f(price[band == each]):,.2f}" for f in (np.min, np.max)))
            series.append(
                Series(
                    f"{self.project.currency}{label}/MWh",
                    place[band == each, 0],
                    place[band == each, 1],
                    "points",
                    _BANDS[each],
                )
            )
        labels = (
            tuple(Marker(name, "point", x, y) for name, (x, y) in zip(self.grid.buses, place.tolist(), strict=True))
            if len(place) <= 30
            else ()
        )
        return Plot(f"The network: {self.timeline.label(at)}", Axis(""), Axis(""), tuple(series), labels, is_map=True)

    def _by_owner(self, solved: Solved, part: Callable[[Mix], Floats], rest: bool) -> Floats:
        mix, owner = self._mix(solved), solved.problem.owner
        total = np.zeros((len(self.names), len(solved.problem.day.hours)))
        np.add.at(total, owner[mix.schedules.unit], mix.weight[:, None] * part(mix))
        np.add.at(total, owner[len(solved.problem.day.units) :], rest * (mix.rest.given_mw - mix.rest.taken_mw))
        return total

    @staticmethod
    def _mix(solved: Solved) -> Mix:
        return solved.schedule or solved.hull.mix


def _make_whole(settlement: Settlement) -> Floats:
    return np.clip(settlement.cost - settlement.revenue, 0, settlement.uplift)

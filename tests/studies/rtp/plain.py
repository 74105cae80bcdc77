"""Smith's programme as printed: a variable for each step of each copy in each period, solved in one piece."""

from collections import defaultdict
from math import inf

from tests.helpers import rows
from tests.programme import Programme


def value(row, key, period, blank=0.0):
    cell = row.get(key, blank)
    return period[cell] if isinstance(cell, str) else cell


def plain_optimum(project, whole=False):
    return Plain(project, whole).programme.minimum()


class Plain:
    def __init__(self, project, whole):
        self.programme, self.whole = Programme(), whole
        self.periods = [{"day": "typical", "hours": 1.0, **row} for row in rows(project["profiles"]) or [{}]]
        self.weight = defaultdict(lambda: 1.0, {row["day"]: row.get("weight", 1.0) for row in rows(project["days"])})
        self.days = defaultdict(list)
        for at, period in enumerate(self.periods):
            self.days[period["day"]].append(at)
        self.supply = [[] for _ in self.periods]
        for unit in rows(project["units"]):
            blocks = [block for block in rows(project["blocks"]) if block["unit"] == unit["name"]]
            for _ in range(int(unit.get("count", 1))):
                self.add_unit(unit, blocks)
        for load in rows(project["loads"]):
            self.add_load(load)
        for store in rows(project["storage"]):
            self.add_store(store)
        for period, terms in zip(self.periods, self.supply, strict=True):
            self.programme.require(terms, lower=sum(value(load, "mw", period) for load in rows(project["loads"])))

    def add_unit(self, unit, blocks):
        def steps(period):
            left = value(unit, "capacity_mw", period)
            for block in blocks or [{"mw": left, "cost": value(unit, "energy_cost", period)}]:
                yield min(block["mw"], left), max(block.get("cost", 0.0), 0.0)
                left -= min(block["mw"], left)

        self.add_resource(unit, steps, unit.get("startup_cost", 0.0))

    def add_load(self, load):
        def steps(period):
            if "outage_cost" in load:
                yield value(load, "curtailable_mw", period, load["mw"]), value(load, "outage_cost", period)

        annual = self.add_resource(load, steps, load.get("event_cost", 0.0))
        if "other_price" in load:
            z = load.get("other_fixed_cost", 0.0)
            for period in self.periods:
                price = value(load, "other_price", period)
                saved = sum(mw * max(price - cost, 0) for mw, cost in steps(period))
                z += self.weight[period["day"]] * period["hours"] * (price * value(load, "mw", period) - saved)
            other = self.programme.variable(z, 1, self.whole)
            self.programme.require([(annual, 1), (other, 1)], upper=1)
            for period, terms in zip(self.periods, self.supply, strict=True):
                terms.append((other, value(load, "mw", period)))

    def add_store(self, store):
        lp = self.programme
        for members in self.days.values():
            levels = [lp.variable(upper=store.get("energy_mwh", inf)) for _ in members]
            for place, at in enumerate(members):
                into, out = (lp.variable(upper=store.get("power_mw", inf)) for _ in range(2))
                hours = self.periods[at]["hours"]
                lp.require(
                    [
                        (levels[place], -1),
                        (levels[place - 1], 1),
                        (into, hours * store.get("efficiency", 1)),
                        (out, -hours),
                    ],
                    0,
                    0,
                )
                self.supply[at] += [(out, 1), (into, -1)]

    def add_makeup(self, row, used):
        """A variable for each pair of different periods."""
        lp, hours = self.programme, {at: self.periods[at]["hours"] for at in used}
        moved = {(source, target): lp.variable() for source in used for target in used if source != target}
        for at, output in used.items():
            lp.require(
                [(x, -row["makeup"] * hours[at]) for x, _ in output]
                + [(x, 1) for (s, _), x in moved.items() if s == at],
                0,
                0,
            )
            arriving = [(x, 1 / hours[at]) for (_, target), x in moved.items() if target == at]
            lp.require(arriving, upper=row.get("makeup_mw", inf))
            self.supply[at] += [(x, -each) for x, each in arriving]

    def add_resource(self, row, steps, daily_cost):
        lp, energy, events, full_hours = self.programme, [], [], []
        annual = lp.variable(row.get("annual_cost", 0.0), 1, self.whole)
        for day, members in self.days.items():
            weight, hours = self.weight[day], sum(self.periods[at]["hours"] for at in members)
            daily = lp.variable(weight * (daily_cost + row.get("no_load_cost", 0.0) * hours), 1, self.whole)
            lp.require([(daily, 1), (annual, -1)], upper=0)
            events.append((daily, weight))
            used = {}
            for at in members:
                period, output = self.periods[at], []
                for mw, cost in steps(period):
                    output.append((x := lp.variable(weight * period["hours"] * cost), 1))
                    lp.require([(x, 1), (daily, -mw)], upper=0)
                    energy.append((x, weight * period["hours"]))
                    full_hours.append((x, weight * period["hours"] / (mw or 1)))
                if minimum := value(row, "min_mw", period):
                    lp.require([*output, (daily, -minimum)], lower=0)
                self.supply[at] += output
                used[at] = output
            if "daily_limit_mwh" in row:
                lp.require(
                    [(x, self.periods[at]["hours"]) for at in used for x, _ in used[at]], upper=row["daily_limit_mwh"]
                )
            if row.get("makeup"):
                self.add_makeup(row, used)
        for key, terms in (("energy_limit_mwh", energy), ("max_events", events), ("max_hours", full_hours)):
            if key in row:
                lp.require(terms, upper=row[key])
        return annual

"""Smith's programme as printed: a variable for each step of each copy in each period, solved in one piece."""

from collections import defaultdict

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

    def add_resource(self, row, steps, daily_cost):
        lp, energy = self.programme, []
        annual = lp.variable(row.get("annual_cost", 0.0), 1, self.whole)
        for day, members in self.days.items():
            weight, hours = self.weight[day], sum(self.periods[at]["hours"] for at in members)
            daily = lp.variable(weight * (daily_cost + row.get("no_load_cost", 0.0) * hours), 1, self.whole)
            lp.require([(daily, 1), (annual, -1)], upper=0)
            for at in members:
                period, output = self.periods[at], []
                for mw, cost in steps(period):
                    output.append((x := lp.variable(weight * period["hours"] * cost), 1))
                    lp.require([(x, 1), (daily, -mw)], upper=0)
                    energy.append((x, weight * period["hours"]))
                if minimum := value(row, "min_mw", period):
                    lp.require([*output, (daily, -minimum)], lower=0)
                self.supply[at] += output
        if "energy_limit_mwh" in row:
            lp.require(energy, upper=row["energy_limit_mwh"])
        return annual

"""The day-ahead market written plainly, with no tightening, and its hull by listing every commitment."""

from itertools import groupby, product
from math import inf

from tests.helpers import rows
from tests.programme import Programme


def commitments(unit, starts, hours):
    """Each pattern of on and off that keeps the minimum times, with its start-up and no-load cost."""
    initial = unit.get("initial_hours", -1e6)
    kinds = sorted((each["after_hours"], each["cost"]) for each in starts) or [(0, unit.get("startup_cost", 0))]
    for on in product([True] if unit.get("must_run") else [False, True], repeat=len(hours)):
        spells = groupby([(initial > 0, abs(initial)), *zip(on, hours, strict=True)], key=lambda each: each[0])
        ended = [(state, sum(length for _, length in spell)) for state, spell in spells][:-1]
        if all(length >= unit.get("min_up_hours" if state else "min_down_hours", 0) for state, length in ended):
            cost = sum(max(c for after, c in kinds if after <= off or c == kinds[0][1]) for s, off in ended if not s)
            yield on, cost + unit.get("no_load_cost", 0) * sum(h for h, s in zip(hours, on, strict=True) if s)


class PlainMarket:
    """A unit has a share of each of its commitments. Whole shares give the schedule, and fractions the hull."""

    def __init__(self, project, whole):
        self.project, self.whole, self.programme = project, whole, Programme()
        self.periods = rows(project["profiles"])
        self.hours = [each.get("hours", 1.0) for each in self.periods]
        self.supply, self.reserve = {}, [[] for _ in self.periods]
        for unit in rows(project["units"]):
            for _ in range(int(unit.get("count", 1))):
                self.add_unit(unit)

    def at(self, bus, period):
        return self.supply.setdefault((bus if self.project["lines"].size else None, period), [])

    def value(self, row, key, period):
        return self.periods[period][row[key]] if isinstance(row.get(key), str) else row.get(key, 0.0)

    def own(self, table, unit):
        return [row for row in rows(self.project[table]) if row["unit"] == unit["name"]]

    def add_unit(self, unit):
        patterns = list(commitments(unit, self.own("starts", unit), self.hours))
        shares = [self.programme.variable(cost, 1, self.whole) for _, cost in patterns]
        self.programme.require([(share, 1) for share in shares], 1, 1)
        for (on, _), share in zip(patterns, shares, strict=True):
            self.add_dispatch(unit, on, share)

    def add_dispatch(self, unit, on, share):
        least, was_on, energy = unit.get("min_mw", 0), unit.get("initial_hours", -1) > 0, []
        before = [(share, unit["initial_mw"] - least)] if was_on and "initial_mw" in unit else None if was_on else []

        def at_most(terms, limit):
            if limit < inf:
                self.programme.require([*terms, (share, -limit)], upper=0)

        if was_on and not on[0] and before:
            at_most([(share, unit["initial_mw"])], unit.get("shutdown_mw", inf))
        for t, hours in enumerate(self.hours):
            mw, held = self.add_output(unit, t, at_most) if on[t] else ([], [])
            above = [*mw, (share, -least * on[t])]
            if on[t]:
                at_most(negated(mw), -least)
                at_most(mw + held, self.value(unit, "capacity_mw", t))
                at_most(mw + held, inf if (on[t - 1] if t else was_on) else unit.get("startup_mw", inf))
                at_most(mw + held, inf if t + 1 == len(on) or on[t + 1] else unit.get("shutdown_mw", inf))
            if before is not None:
                at_most(above + held + negated(before), unit.get("ramp_up_mw", inf) * hours)
                at_most(before + negated(above), unit.get("ramp_down_mw", inf) * hours)
            before, energy = above, energy + [(column, hours) for column, _ in mw]
        at_most(energy, unit.get("daily_limit_mwh", inf))

    def add_output(self, unit, t, at_most):
        steps = self.own("blocks", unit) or [{"mw": inf, "cost": self.value(unit, "energy_cost", t)}]
        mw = [(self.programme.variable(step["cost"] * self.hours[t]), 1) for step in steps]
        for term, step in zip(mw, steps, strict=True):
            at_most([term], step["mw"])
        held = [(self.programme.variable(upper=inf if unit.get("holds_reserve", True) else 0), 1)]
        self.at(unit.get("bus"), t).extend(mw)
        self.reserve[t] += held
        return mw, held

    def add_load(self, load):
        new, cut, made_up = self.programme.variable, [], []
        for t, hours in enumerate(self.hours):
            mw = self.value(load, "mw", t)
            cut.append((new(load.get("outage_cost", 0) * hours, mw * ("outage_cost" in load)), hours))
            made_up.append((new(upper=load.get("makeup_mw", inf)), hours))
            self.at(load.get("bus"), t).extend([(new(lower=mw, upper=mw), -1), (cut[-1][0], 1), (made_up[-1][0], -1)])
        self.programme.require(cut, upper=load.get("daily_limit_mwh", inf))
        self.programme.require(made_up + [(c, -h * load.get("makeup", 0)) for c, h in cut], 0, 0)

    def add_store(self, store):
        levels = [self.programme.variable(upper=store["energy_mwh"]) for _ in self.hours]
        for t, hours in enumerate(self.hours):
            out, into = (self.programme.variable(upper=store["power_mw"]) for _ in range(2))
            self.at(store.get("bus"), t).extend([(out, 1), (into, -1)])
            moves = [(levels[t], 1), (levels[t - 1], -1), (out, hours), (into, -hours * store["efficiency"])]
            self.programme.require(moves, 0, 0)

    def add_lines(self, t):
        lines = rows(self.project["lines"])
        angle = {line[end]: self.programme.variable(lower=-inf) for line in lines for end in ("from_bus", "to_bus")}
        for line in lines:
            flow = [(angle[line["from_bus"]], 1 / line["reactance"]), (angle[line["to_bus"]], -1 / line["reactance"])]
            self.programme.require(flow, -line.get("limit_mw", inf), line.get("limit_mw", inf))
            self.at(line["from_bus"], t).extend(negated(flow))
            self.at(line["to_bus"], t).extend(flow)

    def least_cost(self):
        """None if the day cannot be served."""
        for load in rows(self.project["loads"]):
            self.add_load(load)
        for store in rows(self.project["storage"]):
            self.add_store(store)
        for t, held in enumerate(self.reserve):
            self.add_lines(t)
            self.programme.require(held, sum(self.value(each, "mw", t) for each in rows(self.project["reserves"])))
        for terms in self.supply.values():
            self.programme.require(terms, 0, 0)
        return self.programme.minimum()

    def best_profit(self, energy_prices, reserve_prices):
        """None if a unit has no schedule."""
        for t, hours in enumerate(self.hours):
            for terms, price in ((self.at(None, t), energy_prices[t]), (self.reserve[t], reserve_prices[t])):
                self.programme.require([*terms, (self.programme.variable(-price * hours), -1)], 0, 0)
        least = self.programme.minimum()
        return None if least is None else -least


def negated(terms):
    return [(column, -value) for column, value in terms]

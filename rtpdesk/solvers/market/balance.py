"""What every model of the day shares: smooth resources, batteries, the network, and the rows that give prices."""

import numpy as np

from rtpdesk.arrays import Flags, Floats, Ints
from rtpdesk.solvers.highs import Entries, Model, Solution
from rtpdesk.solvers.market.day import Day, Prices, Rest
from rtpdesk.solvers.pricing.flexible import add_makeup_rows


class RestColumns:
    def __init__(self, model: Model, day: Day) -> None:
        self._day, periods = day, np.arange(len(day.hours))
        self._given, self._taken, self._levels = list[Ints](), list[Ints](), list[Ints]()
        for each in day.smooth:
            self._given.append(steps := model.add_columns(day.hours[:, None] * each.step_cost, upper=each.step_mw))
            self._taken.append(model.add_columns(np.zeros((len(periods), int(each.makeup > 0))), upper=each.makeup_mw))
            if np.isfinite(each.daily_limit):
                model.add_rows(np.array([each.must_mw @ day.hours - each.daily_limit]), (0, steps, -day.hours[:, None]))
            if each.makeup:
                add_makeup_rows(model, 0 * periods, day.hours, steps[:, 0], self._taken[-1][:, 0], each.makeup)
        for battery in day.batteries:
            out, into = (model.add_columns(np.zeros((len(periods), 1)), upper=battery.power_mw) for _ in range(2))
            level, moves = model.add_columns(0 * day.hours, upper=battery.energy_mwh), float(len(periods) > 1)
            flows = (periods, into[:, 0], -battery.efficiency * day.hours), (periods, out[:, 0], day.hours)
            model.add_rows(
                0 * day.hours, (periods, level, moves), (periods, np.roll(level, 1), -moves), *flows, upper=0.0
            )
            self._given.append(out)
            self._taken.append(into)
            self._levels.append(level)
        self.bus = np.array([each.bus for each in day.smooth] + [each.bus for each in day.batteries], dtype=int)
        self.must_mw = np.array([each.must_mw for each in day.smooth] + [0 * day.hours] * len(day.batteries)).reshape(
            -1, len(periods)
        )
        self.must_cost = sum(each.must_cost for each in day.smooth)

    def entries(self, rows: Ints) -> list[Entries]:
        """`rows` is by bus and period."""
        signed = [(columns, sign) for sign, each in ((1.0, self._given), (-1.0, self._taken)) for columns in each]
        return [
            (rows[bus, :, None], columns, sign)
            for bus, (columns, sign) in zip(np.tile(self.bus, 2), signed, strict=True)
            if columns.size
        ]

    def read(self, values: Floats) -> Rest:
        day, shape = self._day, self.must_mw.shape
        given, taken = (
            np.array([values[columns].sum(axis=1) for columns in each]).reshape(shape)
            for each in (self._given, self._taken)
        )
        costs = [
            each.must_cost + day.hours @ (values[at] * each.step_cost).sum(axis=1)
            for each, at in zip(day.smooth, self._given, strict=False)
        ]
        levels = np.array([values[each] for each in self._levels]).reshape(-1, shape[1])
        return Rest(given + self.must_mw, taken, np.array(costs + [0.0] * len(day.batteries)), levels)


class Balance:
    """Rows are numbered by bus and period, with reserve as one bus more. A line's limit is added once it is broken."""

    def __init__(self, model: Model, day: Day, watched: Flags) -> None:
        self.model, self._day, self._watched = model, day, watched
        self.rest = RestColumns(model, day)
        self.rows = np.arange((len(day.demand_mw) + 1) * len(day.hours)).reshape(-1, len(day.hours))

    def close(self, entries: list[Entries], fixed: Floats) -> None:
        """`fixed` is what the units already give, in the shape of `rows`."""
        day, model = self._day, self.model
        wanted = np.vstack([day.demand_mw - day.at_buses(self.rest.bus, self.rest.must_mw), day.reserve_mw]) - fixed
        self._sent = add_network(model, day, self._watched)
        upper = np.vstack([wanted[:-1], np.inf + day.hours])
        self._priced = model.add_rows(
            wanted, *entries, *self.rest.entries(self.rows), (self.rows[:-1], self._sent, -1.0), upper=upper
        )

    def solve(self) -> Solution | None:
        """None if it was interrupted with nothing to give."""
        network = self._day.network
        while (solution := self.model.solve_until_interrupted()) is not None:
            broken = ~self._watched & (
                abs(network.shift @ solution.values[self._sent]) > network.limit_mw[:, None] + 1e-7
            )
            if not broken.any():
                break
            self._watched |= broken
            _add_limits(self.model, self._day, self._sent, broken)
        return solution

    def prices(self, solution: Solution) -> Prices:
        price = solution.duals[self._priced] / self._day.hours
        price[abs(price) < 1e-9] = 0.0
        return Prices(price[:-1], np.maximum(price[-1], 0) * (self._day.reserve_mw > 0))


def add_network(model: Model, day: Day, watched: Flags, price: Floats | float = 0.0, most_mw: float = np.inf) -> Ints:
    """Columns for what each bus sends into the network, by period."""
    sent = model.add_columns(np.zeros_like(day.demand_mw) + price * day.hours, -most_mw, most_mw)
    rows = day.network.island[:, None] * len(day.hours) + np.arange(len(day.hours))
    model.add_rows(np.zeros(rows.max() + 1), (rows, sent, 1.0), upper=0.0)
    _add_limits(model, day, sent, watched)
    return sent


def _add_limits(model: Model, day: Day, sent: Ints, which: Flags) -> None:
    line, period = np.nonzero(which)
    limit = day.network.limit_mw[line]
    model.add_rows(-limit, (np.arange(len(line))[:, None], sent.T[period], day.network.shift[line]), upper=limit)

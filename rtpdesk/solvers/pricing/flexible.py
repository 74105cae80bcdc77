"""The columns and rows that link the periods of a day: storage, daily limits and load made up at other hours."""

import numpy as np

from rtpdesk.arrays import Floats, Ints
from rtpdesk.solvers.highs import Entries, Model
from rtpdesk.solvers.pricing.system import Shifts, System


class Flexible:
    def __init__(self, model: Model, system: System) -> None:
        self._model, self._system, storage = model, system, system.storage
        free = np.zeros((len(system.day), len(storage.power_mw)))
        self._charge, self._discharge = (model.add_columns(free, upper=storage.power_mw) for _ in range(2))
        self._level = model.add_columns(free, upper=storage.energy_mwh)
        self._shifting = system.makeup > 0
        self._makeup = model.add_columns(
            np.zeros((len(free), self._shifting.sum())), upper=system.makeup_mw[self._shifting]
        )

    @property
    def supply(self) -> list[Entries]:
        """What they add to each period's balance."""
        periods = np.arange(len(self._system.day))[:, None]
        return [(periods, self._discharge, 1.0), (periods, self._charge, -1.0), (periods, self._makeup, -1.0)]

    def add_rows(self, output: Ints, owner: Ints, daily: Ints) -> None:
        """`output` is by period and linked step, `owner` by such step, and `daily` by day and deciding resource."""
        system, hours = self._system, self._system.hours[:, None]
        before = np.arange(len(hours)) - 1
        before[system.first_periods] = np.append(system.first_periods[1:], len(hours)) - 1
        rows, moves = (
            np.arange(self._level.size).reshape(self._level.shape),
            (before != np.arange(len(hours)))[:, None] * 1.0,
        )
        flows = (rows, self._charge, -hours * system.storage.efficiency), (rows, self._discharge, hours)
        self._model.add_rows(
            np.zeros(rows.shape), (rows, self._level, moves), (rows, self._level[before], -moves), *flows, upper=0.0
        )
        for resource in np.flatnonzero(system.daily_limited):
            at_minimum = system.by_day(system.hours * system.min_mw[:, resource])
            entries: list[Entries] = [(system.day[:, None], output[:, owner == resource], -hours)]
            if system.decides_daily[resource]:
                entries.append((np.arange(len(daily)), daily[:, system.decides_daily[:resource].sum()], -at_minimum))
            self._model.add_rows(-system.daily_limit[:, resource] * system.count[resource], *entries)
        for makeup, resource in zip(self._makeup.T, np.flatnonzero(self._shifting), strict=True):
            add_makeup_rows(
                self._model,
                system.day,
                system.hours,
                output[:, owner == resource][:, 0],
                makeup,
                system.makeup[resource],
            )

    def shifts(self, values: Floats) -> Shifts:
        makeup = np.zeros(self._system.min_mw.shape)
        makeup[:, self._shifting] = values[self._makeup]
        charge, discharge, level = (
            np.maximum(values[each], 0) for each in (self._charge, self._discharge, self._level)
        )
        idle = np.minimum(charge, discharge) * (
            self._system.storage.efficiency == 1
        )  # In and out at once does nothing.
        return Shifts(charge - idle, discharge - idle, level, np.maximum(makeup, 0))


def add_makeup_rows(model: Model, day: Ints, hours: Floats, curtailed: Ints, makeup: Ints, share: float) -> None:
    """A day makes up its share of what it curtails, and no period makes up its own."""
    days, periods = np.arange(day[-1] + 1), np.arange(len(day))
    total = model.add_columns(np.zeros(len(days)))
    model.add_rows(np.zeros(len(days)), (days, total, 1.0), (day, curtailed, -share * hours), upper=0.0)
    model.add_rows(np.zeros(len(days)), (days, total, 1.0), (day, makeup, -hours), upper=0.0)
    model.add_rows(
        np.zeros(len(day)), (periods, total[day], 1.0), (periods, makeup, -hours), (periods, curtailed, -share * hours)
    )

"""Dispatch by merit order: given the day's commitments, each period takes the cheapest steps first."""

import numpy as np

from rtpdesk.arrays import Floats, Ints
from rtpdesk.solvers.pricing.system import System


class Merit:
    """Linked resources are left out, since their periods are not independent."""

    def __init__(self, system: System) -> None:
        self._system = system
        self.step_mw = np.where(system.linked[system.owner], 0.0, system.step_mw)
        self._order = np.argsort(system.step_cost, axis=1, kind="stable")
        self._owner = system.owner[self._order]
        self._mw = np.take_along_axis(self.step_mw, self._order, axis=1)
        self.cost = np.take_along_axis(system.step_cost, self._order, axis=1)
        """By period and rank."""

    def dispatch(self, daily: Floats, demand_mw: Floats) -> Floats:
        """Output by period and rank."""
        offered = self._mw * daily[self._system.day[:, None], self._owner]
        below = np.cumsum(offered, axis=1) - offered
        return np.asarray(np.clip(demand_mw[:, None] - below, 0, offered))

    def marginal_rank(self, ranked_mw: Floats) -> Ints:
        """The dearest step in use in each period."""
        used = ranked_mw > 0
        return np.where(used.any(axis=1), used.shape[1] - 1 - np.argmax(used[:, ::-1], axis=1), 0)

    def by_step(self, ranked_mw: Floats) -> Floats:
        step_mw = np.empty_like(ranked_mw)
        np.put_along_axis(step_mw, self._order, ranked_mw, axis=1)
        return step_mw

    def margins(self, periods: Ints, price: Floats) -> Floats:
        """What an hour at that price earns a copy of each resource above its minimum."""
        gain = np.maximum(price[:, None] - self._system.step_cost[periods], 0)
        return self._system.by_resource(gain * self.step_mw[periods])


def rough_prices(system: System) -> Floats:
    """A first guess: the merit order with each day's fixed cost spread over its full output."""
    energy = system.by_day(system.capacity_mw * system.hours[:, None])
    running = system.by_day(system.by_resource(system.step_mw * system.step_cost) * system.hours[:, None])
    average = np.divide(system.daily_cost + running, energy, out=np.zeros_like(energy), where=energy > 0)
    most = np.maximum(system.weight @ energy, 1e-300)
    usable = system.count * np.minimum(system.energy_limit, most) / most
    order = np.argsort(average, axis=1)[system.day]
    supply = np.cumsum(np.take_along_axis(system.capacity_mw * usable, order, axis=1), axis=1)
    rank = np.minimum((supply < system.load_mw[:, None]).sum(axis=1), order.shape[1] - 1)
    return np.asarray(average[system.day, order[np.arange(len(rank)), rank]])

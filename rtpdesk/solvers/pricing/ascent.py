"""The price ascent of section 3.1, for given prices of the energy limits.

Each day raises the price of the period that is furthest short, until none is. Steps that would change nothing are
jumped over, and all days move in each round, so a year takes about as many rounds as a day.
"""

import numpy as np

from rtpdesk.arrays import Flags, Floats, Ints
from rtpdesk.solvers.pricing.system import Commitment, System
from rtpdesk.solvers.progress import Progress

# A resource that breaks even takes part, and rounding must not decide otherwise.
TIE = 1e-9


class Ascent:
    """Prices are counted in ticks: whole steps above the period's lowest cost. Profits are for one copy."""

    def __init__(self, system: System, limit_price: Floats, step: float, annual: Commitment | None) -> None:
        """With `annual`, its annual commitments and choices of service stand whatever the prices."""
        self._system, self._step = system, step
        self._cost = system.step_cost + limit_price[system.owner]
        lowest = np.where(system.capacity_mw[:, system.owner] > 0, self._cost, np.inf).min(axis=1)
        self._start = np.where(np.isfinite(lowest), lowest, 0)
        self._cost_tick = np.where(
            system.step_mw > 0, np.ceil((self._cost - self._start[:, None]) / step - TIE), np.inf
        )
        self._mw_so_far = self._along_curve(system.step_mw) + system.min_mw[:, system.owner]
        self._cost_so_far = self._along_curve(system.step_mw * self._cost)
        self._tick = np.zeros(len(system.day))
        self._margin, self._offered_mw = self._response(np.arange(len(system.day)), self._tick)

        minimum_mwh = system.by_day(system.hours[:, None] * system.min_mw)
        daily_cost = (system.daily_cost + limit_price * minimum_mwh) * (1 - TIE)
        self._daily_profit = system.by_day(system.hours[:, None] * self._margin) - daily_cost
        annual_cost = system.annual_cost * (1 - TIE) * (annual is None)
        self._annual_profit = system.weight @ np.maximum(self._daily_profit, 0) - annual_cost
        other_cost = system.other_cost * (1 - TIE * np.sign(system.other_cost)) if annual is None else np.inf
        self._other_saving = (system.weighted_hours * self._start) @ system.other_mw - other_cost
        self._share = system.count if annual is None else annual.annual
        self._fixed_other = np.zeros_like(system.count) if annual is None else annual.other
        self._taken, self._left = self._annual_choices(self._annual_profit, self._other_saving)
        self._on = self._committed(self._daily_profit)
        self._short_mw = self._shortage(np.arange(len(system.day)))

    @property
    def price(self) -> Floats:
        return self._start + self._step * self._tick

    @property
    def commitment(self) -> Commitment:
        return Commitment.of(self._on * self._share, self._other)

    def energy_called(self) -> Floats:
        """By resource: what it supplies at these prices, less the surplus in periods where it sets the price."""
        system = self._system
        output = self._offered_mw * self.commitment.daily[system.day]
        marginal = system.by_resource(system.step_mw * (self._cost_tick == self._tick[:, None])) * self._share
        spare = np.minimum(np.minimum(marginal, output), np.maximum(-self._short_mw, 0)[:, None])
        return system.weighted_hours @ (output - spare)

    def run(self, progress: Progress) -> None:
        system = self._system
        lengths = np.bincount(system.day)
        # A row for each day; a short day repeats its last period.
        grid = system.first_periods[:, None] + np.minimum(np.arange(lengths.max()), lengths[:, None] - 1)
        days, at_first = np.arange(len(grid)), None
        while True:
            progress.raise_if_stopping()
            urgency = np.where(self._short_mw > system.negligible_mw, self._short_mw * system.weighted_hours, 0)
            worst = grid[days, urgency[grid].argmax(axis=1)]
            worst = worst[urgency[worst] > 0]
            if not worst.size:
                return
            at_first = at_first or float(urgency.sum())
            progress.advance(1 - float(urgency.sum()) / at_first)
            worst = worst[np.argsort(-urgency[worst], kind="stable")]
            tick = np.maximum(self._next_event(worst), self._tick[worst] * (1 + 1e-15) // 1 + 1)
            if not np.isfinite(tick).all():
                return  # All that exists is already called, so the shortage is rounding, or the dispatch will show it.
            self._move(worst, tick)

    @property
    def _other(self) -> Floats:
        return self._fixed_other + self._left * self._system.count

    def _along_curve(self, by_step: Floats) -> Floats:
        parts = np.split(by_step, self._system.first_steps[1:], axis=1)
        return np.hstack([np.cumsum(part, axis=1) for part in parts])

    def _response(self, periods: Ints, tick: Floats) -> tuple[Floats, Floats]:
        """The hourly margin and the output of each resource, were it committed: (16) and (23)."""
        system, price = self._system, (self._start[periods] + self._step * tick)[:, None]
        mw, minimum = system.step_mw[periods] * (self._cost_tick[periods] <= tick[:, None]), system.min_mw[periods]
        margin = system.by_resource(mw * np.maximum(price - self._cost[periods], 0)) + minimum * price
        return margin, system.by_resource(mw) + minimum

    @staticmethod
    def _annual_choices(profit: Floats, other_saving: Floats) -> tuple[Flags, Flags]:
        """Who would be taken on (18), and who leaves for the other service (21)."""
        return profit >= 0, other_saving >= np.maximum(profit, 0)

    def _committed(self, daily_profit: Floats) -> Flags:
        return (daily_profit >= 0) & (self._taken & ~self._left)

    def _shortage(self, periods: Ints) -> Floats:
        system = self._system
        supply = (self._offered_mw[periods] * self._on[system.day[periods]]) @ self._share
        return system.load_mw[periods] - supply - system.other_mw[periods] @ self._other

    def _next_event(self, periods: Ints) -> Floats:
        """The first tick at which something more is offered in each of those periods."""
        system, cost_tick = self._system, self._cost_tick[periods]
        on = self._on[system.day[periods]]
        further_step = np.where(on[:, system.owner] & (cost_tick > self._tick[periods, None]), cost_tick, np.inf)
        price = np.where(on | self._left, np.inf, self._entry_price(periods)).min(axis=1)
        if np.isfinite(self._other_saving[~self._left]).any():
            price = np.minimum(price, self._leaving_price(periods))
        return np.asarray(np.minimum(further_step.min(axis=1), np.ceil((price - self._start[periods]) / self._step)))

    def _entry_price(self, periods: Ints) -> Floats:
        """The price in that one period at which each resource would cover its daily and annual costs."""
        system, days = self._system, self._system.day[periods]
        lacking = np.maximum(-self._daily_profit[days], 0)
        lacking += np.maximum(-self._annual_profit, 0) / system.weight[days, None]
        margin = self._margin[periods] + lacking / system.hours[periods, None]
        by_step = _ratio(margin[:, system.owner] + self._cost_so_far[periods], self._mw_so_far[periods])
        at_minimum = _ratio(margin, system.min_mw[periods])
        return np.asarray(np.minimum(np.minimum.reduceat(by_step, system.first_steps, axis=1), at_minimum))

    def _leaving_price(self, periods: Ints) -> Floats:
        """The other service must beat both the load's present plan and curtailing its one step in this period."""
        system, days = self._system, self._system.day[periods]
        loads = np.flatnonzero(np.isfinite(self._other_saving) & ~self._left)
        hours, price = system.weighted_hours[periods, None], self.price[periods, None]
        demand, daily = system.other_mw[periods][:, loads], self._daily_profit[days][:, loads]
        mw, cost = (each[periods][:, system.first_steps[loads]] for each in (system.step_mw, self._cost))
        profit, saving = self._annual_profit[loads], self._other_saving[loads]
        if_curtailing = profit + system.weight[days, None] * np.minimum(daily, 0)
        if_curtailing += hours * (mw * (price - cost) - self._margin[periods][:, loads])
        beats_present = _ratio(np.maximum(profit, 0) - saving, hours * demand)
        beats_curtailing = np.where(if_curtailing > saving, _ratio(if_curtailing - saving, hours * (demand - mw)), 0)
        return np.asarray((price + np.maximum(beats_present, beats_curtailing)).min(axis=1))

    def _move(self, periods: Ints, tick: Floats) -> None:
        """Makes the moves, most urgent first. One that tips an annual choice is made alone, so it cannot overshoot."""
        system, days = self._system, self._system.day[periods]
        margin, offered_mw = self._response(periods, tick)
        before = self._daily_profit[days]
        daily = before + system.hours[periods, None] * (margin - self._margin[periods])
        gained = system.weight[days, None] * (np.maximum(daily, 0) - np.maximum(before, 0))
        annual = self._annual_profit + np.cumsum(gained, axis=0)
        dearer = system.weighted_hours[periods] * self._step * (tick - self._tick[periods])
        saving = self._other_saving + np.cumsum(dearer[:, None] * system.other_mw[periods], axis=0)
        taken, left = self._annual_choices(annual, saving)
        tips = np.asarray(((taken & ~self._taken) | (left & ~self._left)).any(axis=1))
        made = max(int(tips.argmax()), 1) if tips.any() else len(periods)

        periods, days = periods[:made], days[:made]
        self._tick[periods], self._margin[periods] = tick[:made], margin[:made]
        self._offered_mw[periods], self._daily_profit[days] = offered_mw[:made], daily[:made]
        self._annual_profit, self._other_saving = annual[made - 1], saving[made - 1]
        self._taken, self._left = self._taken | taken[made - 1], self._left | left[made - 1]
        on = self._committed(self._daily_profit)
        changed = ((on != self._on).any(axis=1) | tips[0])[system.day]
        changed[periods] = True
        self._on, periods = on, np.flatnonzero(changed)
        self._short_mw[periods] = self._shortage(periods)


def _ratio(amount: Floats, per: Floats) -> Floats:
    return np.asarray(np.divide(amount, per, out=np.full(per.shape, np.inf), where=per > 0))

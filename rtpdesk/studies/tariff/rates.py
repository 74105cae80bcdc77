"""The rates table: from rows as a tariff sheet prints them to a price for every period, and to bills."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from rtpdesk.arrays import Flags, Floats
from rtpdesk.model.faults import Fault, InputError, cell_fault
from rtpdesk.model.formatting import listing
from rtpdesk.model.spans import MONTHS, hours_in, hours_text, months_in
from rtpdesk.model.table import Table
from rtpdesk.model.timeline import Timeline
from rtpdesk.studies.result import YEAR_HOURS, picked

UNNAMED = "Current"


@dataclass(frozen=True, eq=False)
class Tariff:
    name: str
    price: Floats
    """By period."""
    demand_charges: tuple[tuple[Flags, float], ...] = ()
    """The periods in which demand is measured, and the charge per kW a month."""
    customer_charge: float = 0.0
    """For one account over the contract period."""
    access_charge: float = 0.0
    """Per MWh of stated demand, whatever is used."""
    kind: str = "given"


@dataclass(frozen=True, eq=False)
class Clock:
    """The timeline by day and clock hour, as rates see it."""

    timeline: Timeline
    load_mw: Floats

    def by_period(self, by_hour: Floats) -> Floats:
        """A period that spans several hours takes their mean. A 25th hour counts as the 24th."""
        timeline = self.timeline
        running = np.column_stack([np.zeros(len(by_hour)), np.cumsum(by_hour, axis=1)])

        def until(clock: Floats) -> Floats:
            hour = np.minimum(clock.astype(int), 23)
            return np.asarray(running[timeline.day, hour] + (clock - hour) * by_hour[timeline.day, hour])

        return np.asarray(
            ((until(timeline.start_hours + timeline.hours) - until(timeline.start_hours)) / timeline.hours).round(10)
        )

    def by_hour(self, by_period: Floats) -> Floats:
        """By day and hour; NaN past the end of a short day."""
        periods = self.timeline.periods_at(np.arange(24.0))
        return np.where(periods >= 0, by_period[periods], np.nan)

    def critical(self, most_days: float) -> Flags:
        """The days of highest load, for as long as their weights fit."""
        order = np.argsort(-np.maximum.reduceat(self.load_mw, self.timeline.first_periods), kind="stable")
        return np.isin(np.arange(len(order)), order[np.cumsum(self.timeline.weight[order]) <= most_days + 1e-9])

    @cached_property
    def months(self) -> Floats:
        """How many months of the contract period each day stands for."""
        return self.timeline.by_day(self.timeline.weighted_hours) * 12 / YEAR_HOURS

    def covered(self, rates: Table, row: int) -> Flags:
        """By day and hour."""
        months, types, hours = (str(rates[name][row] or "") for name in ("months", "day_types", "hours"))
        days = np.isin(self.timeline.months, [*months_in(months), *[0] * (len(months_in(months)) == 12)])
        if types:
            days &= np.isin(
                [each.casefold() for each in self.timeline.day_types],
                [each.strip() for each in types.casefold().split(",")],
            )
        if isinstance(most := rates["critical_days"][row], float):
            days &= self.critical(most)
        return np.outer(days, np.isin(np.arange(24), list(hours_in(hours))))


def tariff_names(rates: Table) -> list[str]:
    return list(dict.fromkeys(name or UNNAMED for name in rates.texts("tariff")))


def read_tariffs(rates: Table, clock: Clock, kind: str = "given") -> list[Tariff]:
    """Raises InputError, naming every gap and overlap."""
    rows_of = {
        name: [r for r, each in enumerate(rates.texts("tariff")) if (each or UNNAMED) == name]
        for name in tariff_names(rates)
    }
    if faults := [fault for name, rows in rows_of.items() for fault in _coverage_faults(rates, name, rows, clock)]:
        raise InputError(faults)
    return [_tariff(rates, name, rows, clock, kind) for name, rows in rows_of.items()]


def demand_bill(tariff: Tariff, clock: Clock, mw: Floats) -> float:
    """On the highest demand of each month, or of each group of days that stands for several."""
    month, bill = np.array(clock.timeline.months), 0.0
    for periods, charge in tariff.demand_charges:
        peaks = np.maximum.reduceat(mw * periods, clock.timeline.first_periods)
        bill += sum(
            1000 * charge * peaks[month == each].max() * clock.months[month == each].sum() for each in set(month)
        )
    return float(bill)


def _tariff(rates: Table, name: str, rows: list[int], clock: Clock, kind: str) -> Tariff:
    price, demand, customer = (rates.numbers(column) for column in ("energy_price", "demand_charge", "customer_charge"))
    by_hour, covered = np.zeros((len(clock.timeline.days), 24)), {row: clock.covered(rates, row) for row in rows}
    for row in sorted(rows, key=lambda row: rates["critical_days"][row] is not None):
        by_hour[covered[row] & np.isfinite(price[row])] = price[row]
    charges = tuple((clock.by_period(1.0 * covered[row]) > 0, float(demand[row])) for row in rows if demand[row])
    monthly = sum(customer[row] * clock.months[covered[row].any(axis=1)].sum() for row in rows)
    return Tariff(name, clock.by_period(by_hour), charges, float(monthly), kind=kind)


def _coverage_faults(rates: Table, name: str, rows: list[int], clock: Clock) -> Iterator[Fault]:
    exists = np.isfinite(clock.by_hour(clock.load_mw))
    priced = {row: clock.covered(rates, row) & exists for row in rows if rates["energy_price"][row] is not None}
    ordinary = [row for row in priced if rates["critical_days"][row] is None]
    for layer in (ordinary, [row for row in priced if row not in ordinary]):
        for at, row in enumerate(layer):
            for other in (other for other in layer[:at] if (priced[row] & priced[other]).any()):
                yield cell_fault(
                    rates,
                    row,
                    "hours",
                    f"must not overlap row {other + 1}, as both price {_when(priced[row] & priced[other], clock)}",
                )
    if (gap := exists & ~np.any([priced[row] for row in ordinary], axis=0)).any():
        undated = any(
            not clock.timeline.months[day] or not clock.timeline.day_types[day]
            for day in np.flatnonzero(gap.any(axis=1))
        )
        advice = "Add a row, or give each day its month and type in Days" if undated else "Add a row for them"
        yield Fault(
            f'the tariff "{name}" has no energy price for {_when(gap, clock)}. {advice}',
            "rates",
            "hours",
            rows[0],
            rates.row_name(rows[0]),
        )


def _when(cells: Flags, clock: Clock) -> str:
    days, hours = np.asarray(cells.any(axis=1)), hours_text(set(np.flatnonzero(cells.any(axis=0)).tolist()))
    months = [MONTHS[month - 1] for month in sorted(set(np.array(clock.timeline.months)[days].tolist()) - {0})]
    return (
        f"{f'hours {hours}' if hours else 'any hour'}{f' in {listing(months, 12)}' * bool(months)}, "
        f"on {listing(picked(clock.timeline.days, days), 3)}"
    )

"""Searches for tariffs that raise a revenue target at the least loss of welfare.

The problem is not convex, and a true supply cost takes an integer solve. So the search uses the merit order, shifted to
pass through the real-time prices, and only the winner is evaluated in full.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from rtpdesk.arrays import Floats
from rtpdesk.model.schema import RATES
from rtpdesk.model.spans import hours_text
from rtpdesk.model.table import Table
from rtpdesk.solvers.bands import contiguous_bands
from rtpdesk.studies.tariff.rates import UNNAMED, Tariff, read_tariffs
from rtpdesk.studies.tariff.supply import Utility

FLAT, TIME_OF_USE, CRITICAL_PEAK = "Flat design", "Time-of-use design", "Critical-peak design"
CRITICAL_HOURS = 5
_LEVELS: Floats = np.append(0, np.geomspace(1 / 30, 30, 23))


@dataclass(frozen=True, eq=False)
class Charges:
    """The main tariff's demand and customer charges, which every alternative keeps."""

    main: Tariff
    rows: list[dict[str, object]]

    @classmethod
    def of(cls, main: Tariff, rates: Table) -> "Charges":
        own = [row for row, name in enumerate(rates.texts("tariff")) if (name or UNNAMED) == main.name]
        charged = [row for row in own if rates["demand_charge"][row] or rates["customer_charge"][row]]
        return cls(main, [{key: rates[key][row] for key in rates.columns if key != "energy_price"} for row in charged])

    def with_price(self, price: Floats, name: str = "") -> Tariff:
        return replace(self.main, name=name, price=price, kind="reconciled")


def designs(utility: Utility, target: float, charges: Charges) -> Iterator[tuple[Tariff, Table]]:
    search = _Search(utility, target, charges)
    banded = list(_bands(utility))
    flat: list[dict[str, object]] = [{"name": "All hours"}]
    for name, rows in ((FLAT, flat), (TIME_OF_USE, banded), (CRITICAL_PEAK, [*banded, _critical_band(utility)])):
        utility.progress.stage(f"Searching: {name.lower()}")
        yield search.best(name, rows)


def reconciled(utility: Utility, target: float, charges: Charges) -> Iterator[Tariff]:
    """Real-time prices, brought to the revenue in three ways.

    The two-part form leaves the price at the margin alone.
    """
    price, customers = utility.real_time_price, utility.customers
    energy = float(customers.clock.timeline.weighted_hours @ customers.clock.load_mw) or 1.0
    adders = np.union1d(-price.max() * _LEVELS / _LEVELS[-1], _LEVELS * target / energy)

    def added(level: float) -> Tariff:
        return charges.with_price(np.maximum(price + level, 0), "Real-time with an adder")

    yield reach(added, adders, utility, target)[0]
    yield reach(
        lambda level: charges.with_price(price * level, "Real-time with a multiplier"), _LEVELS, utility, target
    )[0]
    two_part = charges.with_price(price, "Real-time in two parts")
    yield replace(two_part, access_charge=(target - customers.revenue(two_part)) / energy)


def reach(family: Callable[[float], Tariff], levels: Floats, utility: Utility, target: float) -> tuple[Tariff, float]:
    """The lowest level that truly raises the target, or failing that, the one that comes nearest."""

    def revenue(level: float) -> float:
        utility.progress.raise_if_stopping()
        return utility.customers.revenue(family(level))

    raised: list[float] = []
    for at, high in enumerate(levels):
        raised.append(revenue(high))
        if raised[-1] >= target:
            low = levels[max(at - 1, 0)]
            while high - low > 1e-6 * max(abs(high), levels[-1] / 1e3):
                low, high = (low, middle) if revenue(middle := (low + high) / 2) >= target else (middle, high)
            return family(high), high
    best = int(np.argmax(raised))
    nearest = float(max(_closer(levels, best, 21), key=revenue))
    return family(nearest), nearest


def _closer(levels: Floats, best: int, count: int) -> Floats:
    return np.union1d(
        np.linspace(levels[max(best - 1, 0)], levels[min(best + 1, len(levels) - 1)], count), levels[best]
    )


class _Search:
    def __init__(self, utility: Utility, target: float, charges: Charges) -> None:
        self._charges, self._last_price = charges, charges.main.price
        self._utility, self._target, self._clock = utility, target, utility.customers.clock
        books, timeline = utility.real_time.books, self._clock.timeline
        self._hours = timeline.weighted_hours
        self._note_charges(charges.main.price)
        self._typical = target / (float(self._hours @ self._clock.load_mw) or 1.0)
        mw = np.hstack([each.resource.step_mw * each.resource.count for each in books.units])
        cost = np.hstack([each.resource.step_cost + each.limit_price for each in books.units])
        order = np.argsort(cost, axis=1)
        mw, cost = (np.take_along_axis(each, order, axis=1) for each in (mw, cost))
        planned = books.load_mw - books.curtailed_mw
        self._edges, self._rises = np.cumsum(mw, axis=1), np.diff(cost, axis=1, append=utility.settings.lost_load)
        self._slope = books.price - (self._rises * (self._edges < planned[:, None])).sum(axis=1)

    def best(self, name: str, bands: list[dict[str, object]]) -> tuple[Tariff, Table]:
        def table(prices: Floats) -> Table:
            priced = (band | {"energy_price": price} for band, price in zip(bands, prices, strict=True))
            rows = [row | {"tariff": name} for row in (*priced, *self._charges.rows)]
            return Table.of("rates", {key: [row.get(key) for row in rows] for key in RATES.declared})

        def tariff(prices: Floats) -> Tariff:
            return read_tariffs(table(prices), self._clock, "designed")[0]

        basis = np.column_stack([tariff(each).price for each in np.eye(len(bands))])
        prices = self._climb(basis)
        for _ in range(2):
            # Demand charges move with the prices, and the search knows them only by their last total.
            self._note_charges(basis @ prices)
            prices = self._levelled(basis, prices, rounds=9)[0]
        ladder = np.append(0, np.geomspace(1e-4, 30, 30)) * self._typical
        lift = reach(
            lambda level: self._charges.with_price(basis @ (prices + level)), ladder, self._utility, self._target
        )[1]
        final = np.array([float(f"{each * (1 + 5e-6):.6g}") for each in prices + lift])
        self._last_price = basis @ final
        return tariff(final), table(final)

    def _note_charges(self, price: Floats) -> None:
        customers = self._utility.customers
        self._charged = float(customers.bills(self._charges.with_price(0 * price), customers.respond(price)).sum())

    def _climb(self, basis: Floats) -> Floats:
        """Starts from each band's mean real-time price or from the last design, and moves one band at a time while
        that helps."""
        weight = basis.T * (self._hours * self._clock.load_mw)
        mean = weight @ self._utility.real_time_price / np.maximum(weight.sum(axis=1), 1e-9)
        last = weight @ self._last_price / np.maximum(weight.sum(axis=1), 1e-9)
        starts = (last, *(share * mean for share in (0, 0.5, 1, 1.5)))
        prices, score = max((self._levelled(basis, each) for each in starts), key=lambda each: each[1])
        moves = list(product((0.3, 0.1, 0.03), range(len(mean)), (1, -1))) if len(mean) > 1 else []
        for done, (size, band, sign) in enumerate(moves):
            self._utility.progress.raise_if_stopping()
            self._utility.progress.advance(done / len(moves))
            for _ in range(4):
                trial = self._levelled(
                    basis, prices + sign * size * max(prices[band], self._typical) * (np.arange(len(mean)) == band)
                )
                if trial[1] <= score:
                    break
                prices, score = trial
        return prices

    def _levelled(self, basis: Floats, shape: Floats, rounds: int = 5) -> tuple[Floats, tuple[float, float]]:
        """The best amount to add to every band. Meeting the target comes first, then welfare, then a low price."""
        shape = shape - shape.min()
        levels: Floats = _LEVELS * self._typical
        for _ in range(rounds):
            price = (basis @ shape)[:, None] + levels
            mws, loss = self._utility.customers.roughly(price)
            mw = np.sum(mws, axis=0)
            short = np.maximum(self._target - self._charged - self._hours @ (price * mw), 0)
            beyond = np.einsum("ts,tsn->tn", self._rises, np.maximum(mw[:, None] - self._edges[..., None], 0))
            welfare = -loss - self._hours @ (self._slope[:, None] * mw + beyond)
            best = int(np.lexsort((levels, -welfare, short))[0])
            found = shape + levels[best], (-float(short[best]), float(welfare[best]))
            levels = _closer(levels, best, 10)
        return found


def _bands(utility: Utility) -> Iterator[dict[str, object]]:
    clock, settings = utility.customers.clock, utility.settings
    seasons = [each.strip() for each in settings.seasons.split(";")] if all(clock.timeline.months) else [""]
    price, load = (np.nan_to_num(clock.by_hour(each)) for each in (utility.real_time_price, clock.load_mw))
    for season in seasons:
        in_season = load * clock.timeline.weight[:, None] * clock.covered(Table.of("rates", {"months": [season]}), 0)
        weight = in_season if in_season.any() else load
        mean = (weight * price).sum(axis=0) / np.maximum(weight.sum(axis=0), 1e-9)
        for number, hours in enumerate(contiguous_bands(mean, weight.sum(axis=0), int(settings.bands)), 1):
            yield {"name": f"{season} band {number}".strip().capitalize(), "months": season, "hours": hours_text(hours)}


def _critical_band(utility: Utility) -> dict[str, object]:
    clock, days = utility.customers.clock, utility.settings.critical_days
    by_hour = (clock.timeline.weight * clock.critical(days)) @ np.nan_to_num(clock.by_hour(utility.real_time_price))
    first = max(range(24), key=lambda hour: np.roll(by_hour, -hour)[:CRITICAL_HOURS].sum())
    return {
        "name": "Critical peak",
        "hours": hours_text({(first + at) % 24 for at in range(CRITICAL_HOURS)}),
        "critical_days": days,
    }

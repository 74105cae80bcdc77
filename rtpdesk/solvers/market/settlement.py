"""What each participant earns on a schedule at given prices, and the most that it could have."""

from dataclasses import dataclass

import numpy as np

from rtpdesk.arrays import Floats
from rtpdesk.solvers.highs import BatchedModel
from rtpdesk.solvers.market.balance import RestColumns, add_network
from rtpdesk.solvers.market.day import Day, Mix, Prices, Rest
from rtpdesk.solvers.market.responses import Responder


@dataclass(frozen=True, eq=False)
class Settlement:
    """By unit, then smooth resource, then battery."""

    revenue: Floats
    cost: Floats
    uplift: Floats
    flow_mw: Floats
    congestion_rent: float
    network_uplift: float
    reserve_uplift: float

    @property
    def total_uplift(self) -> float:
        return float(self.uplift.sum() + self.network_uplift + self.reserve_uplift)


def sent_mw(day: Day, mix: Mix) -> Floats:
    """Into the network, by bus and period."""
    bus = np.array([each.bus for each in day.smooth] + [each.bus for each in day.batteries], dtype=int)
    from_units = day.at_buses(day.units.bus[mix.schedules.unit], mix.weight[:, None] * mix.schedules.mw)
    return from_units + day.at_buses(bus, mix.rest.given_mw - mix.rest.taken_mw) - day.demand_mw


def settle(day: Day, mix: Mix, prices: Prices, responder: Responder) -> Settlement:
    model, sent = BatchedModel(), sent_mw(day, mix)
    rest, rows = RestColumns(model, day), np.arange(day.demand_mw.size).reshape(day.demand_mw.shape)
    # Bounds far beyond any real flow keep rounding in the prices from making this unbounded.
    far = 1e3 * (float(day.demand_mw.sum(axis=0).max()) + 1)
    sold = model.add_columns(-prices.energy * day.hours, lower=-np.inf)
    model.add_rows(np.zeros(rows.shape), (rows, sold, -1.0), *rest.entries(rows), upper=0.0)
    limited = np.outer(np.isfinite(day.network.limit_mw), day.hours > 0)
    best_sent = add_network(model, day, limited, prices.energy, far)
    values = model.solve().values

    def earned(each: Rest) -> Floats:
        return np.asarray(((each.given_mw - each.taken_mw) * prices.energy[rest.bus]) @ day.hours)

    best, rent = rest.read(values), float(-(prices.energy * sent).sum(axis=0) @ day.hours)
    revenue, cost = (
        np.append(mix.schedules.revenue(day, prices), earned(mix.rest)),
        np.append(mix.schedules.cost, mix.rest.cost),
    )
    most = np.append(responder.best(prices).profit(day, prices), earned(best) - best.cost)
    best_rent = float(-(prices.energy * values[best_sent]).sum(axis=0) @ day.hours)
    unsold = float((prices.reserve * day.hours) @ (mix.schedules.reserve_mw.sum(axis=0) - day.reserve_mw))
    lost = np.where(most - revenue + cost > 1e-10 * (abs(most) + abs(cost)), most - revenue + cost, 0)
    rent, best_rent = (each if day.network.limit_mw.size else 0.0 for each in (rent, best_rent))
    return Settlement(revenue, cost, lost, day.network.shift @ sent, rent, max(best_rent - rent, 0.0), max(unsold, 0.0))

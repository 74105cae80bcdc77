"""What the loads do under a tariff, and what they pay."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from rtpdesk.arrays import Floats
from rtpdesk.model.table import Table
from rtpdesk.solvers.curves import Curves
from rtpdesk.solvers.pricing.response import best_response, simple_response
from rtpdesk.solvers.pricing.system import System
from rtpdesk.studies.loads import read_curves
from rtpdesk.studies.rtp.resources import Resource, build_system
from rtpdesk.studies.rtp.responsive import MOST_SHARE
from rtpdesk.studies.tariff.rates import Clock, Tariff, demand_bill


@dataclass(frozen=True, eq=False)
class Use:
    """One load under one tariff."""

    mw: Floats
    loss: float
    """Outage, event and subscription costs, or the utility lost against its stated demand."""
    curtailed_mw: Floats
    makeup_mw: Floats


@dataclass(frozen=True, eq=False)
class Customers:
    table: Table
    loads: list[Resource]
    curved: list[int]
    clock: Clock

    @cached_property
    def classes(self) -> dict[str, list[int]]:
        rows: dict[str, list[int]] = {}
        for row, (customer, load) in enumerate(zip(self.table.texts("customer"), self.loads, strict=True)):
            rows.setdefault(customer or load.name, []).append(row)
        return rows

    @cached_property
    def curves(self) -> dict[int, Curves]:
        return {row: read_curves(self.table, [row]) for row in self.curved}

    @cached_property
    def _alone(self) -> list[System]:
        return [build_system([load], [], self.clock.timeline) for load in self.loads]

    def respond(self, price: Floats) -> list[Use]:
        uses, none = [], np.zeros(len(price))
        for row, load in enumerate(self.loads):
            if row in self.curves:
                mw, loss = self._on_curve(row, price[:, None])
                uses.append(Use(mw[:, 0], float(loss[0]), none, none))
            else:
                curtailed, makeup = best_response(self._alone[row], price)
                uses.append(
                    Use(
                        load.demand_mw - curtailed + makeup,
                        float(self._loss(row, curtailed[:, None])[0]),
                        curtailed,
                        makeup,
                    )
                )
        return uses

    def roughly(self, price: Floats) -> tuple[list[Floats], Floats]:
        """For the search: each load's MW and their total loss, for many trials. Limits just scale curtailment down."""
        mws, total = [], np.zeros(price.shape[1])
        for row, (load, alone) in enumerate(zip(self.loads, self._alone, strict=True)):
            if row in self.curves:
                mw, loss = self._on_curve(row, price)
            else:
                curtailed = simple_response(alone, price - load.makeup * price.min(axis=0))
                curtailed *= np.minimum(load.energy_limit / np.maximum(alone.weighted_hours @ curtailed, 1e-9), 1)
                mw, loss = load.demand_mw[:, None] - curtailed, self._loss(row, curtailed)
            mws.append(mw)
            total += loss
        return mws, total

    def bills(self, tariff: Tariff, uses: list[Use]) -> Floats:
        """By class. A class's accounts are those of its largest load, since one customer has several."""
        hours, accounts, bills = self.clock.timeline.weighted_hours, self.table.numbers("accounts"), []
        for rows in self.classes.values():
            mw, stated = (
                np.sum([uses[row].mw for row in rows], axis=0),
                np.sum([self.loads[row].demand_mw for row in rows], axis=0),
            )
            fixed = tariff.customer_charge * accounts[rows].max() + tariff.access_charge * (hours @ stated)
            bills.append(hours @ (tariff.price * mw) + demand_bill(tariff, self.clock, mw) + fixed)
        return np.array(bills)

    def revenue(self, tariff: Tariff) -> float:
        return float(self.bills(tariff, self.respond(tariff.price)).sum())

    def _on_curve(self, row: int, price: Floats) -> tuple[Floats, Floats]:
        curve, stated = self.curves[row], self.loads[row].demand_mw
        share = np.minimum(curve.share_at(price), MOST_SHARE)
        return stated[:, None] * share, -(self.clock.timeline.weighted_hours * stated) @ curve.utility(share)

    def _loss(self, row: int, curtailed: Floats) -> Floats:
        alone = self._alone[row]
        days = alone.by_day(curtailed) > 0
        return np.asarray(
            alone.weighted_hours @ (alone.step_cost * curtailed)
            + alone.weight @ (alone.daily_cost * days)
            + alone.annual_cost * days.any(axis=0)
        )

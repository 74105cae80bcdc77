"""A complete menu, and what the loads do with it."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from rtpdesk.arrays import Floats, Ints
from rtpdesk.model.edits import unused_name
from rtpdesk.model.table import Table
from rtpdesk.solvers.priority import choices, design_charges, interrupted_mw, yearly_costs
from rtpdesk.studies.priority.inputs import Segments
from rtpdesk.studies.priority.settings import Settings
from rtpdesk.studies.result import YEAR_HOURS

KW = 1000


@dataclass(frozen=True, eq=False)
class Tiers:
    """Most reliable first. Charges are per MW a year."""

    names: list[str]
    interruptions: Floats
    relief_mw: Floats
    charge: Floats
    order: Ints
    """The menu's rows as she typed them, then an implied standard tier."""


@dataclass(frozen=True, eq=False)
class Selection:
    segments: Segments
    tiers: Tiers
    event_hours: float
    may_leave: bool
    """Whether a load may take no contract, and so no power."""

    @cached_property
    def costs(self) -> Floats:
        return yearly_costs(self.segments.cost, self.tiers.interruptions, self.tiers.charge)

    @cached_property
    def tier(self) -> Ints:
        """By segment; one past the last tier for no contract."""
        leaving = self.may_leave & (self.segments.outage_cost * YEAR_HOURS < self.costs.min(axis=1) * (1 - 1e-11))
        return np.where(leaving, len(self.tiers.names), choices(self.costs))

    @cached_property
    def payment(self) -> Floats:
        return np.asarray(self.segments.mw * np.append(self.tiers.charge, 0)[self.tier])

    @cached_property
    def interruptions(self) -> Floats:
        return np.append(self.tiers.interruptions, YEAR_HOURS / self.event_hours)[self.tier]

    @cached_property
    def event_cost(self) -> Floats:
        """By segment. A firm load's is not known, and counts as zero."""
        return self.segments.mw * np.where(np.isfinite(self.segments.cost), self.segments.cost, 0)

    @cached_property
    def interruption_cost(self) -> Floats:
        return self.event_cost * self.interruptions

    @cached_property
    def subscribed_mw(self) -> Floats:
        return self.by_tier(self.segments.mw)

    @property
    def left_mw(self) -> float:
        return float(self.segments.mw[self.tier == len(self.tiers.names)].sum())

    @cached_property
    def achieved_mw(self) -> Floats:
        """The relief to be had at least as often as each tier is interrupted."""
        return np.cumsum(self.subscribed_mw[::-1])[::-1] + self.left_mw

    @cached_property
    def target_mw(self) -> Floats:
        return np.where(np.isnan(self.tiers.relief_mw), self.achieved_mw, self.tiers.relief_mw)

    @cached_property
    def shortfall_mw(self) -> Floats:
        return np.round(np.maximum(self.target_mw - self.achieved_mw, 0), 9) * (self.tiers.interruptions > 0)

    @property
    def random_at_target(self) -> float:
        """How often random curtailment interrupts each MW."""
        return interrupted_mw(self.tiers.interruptions, self.target_mw) / float(self.segments.mw.sum())

    @property
    def random_at_achieved(self) -> float:
        return float(np.average(self.interruptions, weights=self.segments.mw))

    @cached_property
    def running_mw(self) -> Floats:
        """By tier and period."""
        return np.array(
            [self.segments.running_mw(np.flatnonzero(self.tier == at)) for at in range(len(self.tiers.names))]
        )

    def running_when_called(self, mw: Floats, hours: Floats) -> Floats:
        """The mean of `mw` over each number of hours a year with the highest total load."""
        order = np.argsort(-self.segments.load_mw, kind="stable")
        lasting = self.segments.in_a_year(self.segments.timeline.weighted_hours[order])
        hours = np.clip(hours, 1e-6, lasting.sum())
        return np.asarray(
            np.interp(hours, np.append(0, np.cumsum(lasting)), np.append(0, np.cumsum(lasting * mw[order]))) / hours
        )

    @cached_property
    def dependable_mw(self) -> Floats:
        hours = self.tiers.interruptions * self.event_hours
        return np.array(
            [self.running_when_called(mw, each) for mw, each in zip(self.running_mw, hours, strict=True)]
        ) * (hours > 0)

    def by_tier(self, by_segment: Floats) -> Floats:
        return np.bincount(self.tier, by_segment, len(self.tiers.names) + 1)[:-1].astype(float)


def select(menu: Table, segments: Segments, settings: Settings) -> Selection:
    tiers = _with_standard(menu, segments)
    designed = np.where(np.isnan(tiers.relief_mw), segments.valuations.edges[-1], tiers.relief_mw)
    charge = design_charges(segments.valuations, tiers.interruptions, designed, tiers.charge)
    selection = Selection(segments, replace(tiers, charge=charge), settings.event_hours, settings.cutoff is not None)
    if settings.revenue_target is not None:
        charge = charge + (settings.revenue_target - selection.payment.sum()) / segments.mw.sum()
    if settings.cutoff is not None:
        charge = (
            charge
            + settings.cutoff * YEAR_HOURS
            - (charge + settings.cutoff * settings.event_hours * tiers.interruptions).min()
        )
    return replace(selection, tiers=replace(tiers, charge=charge))


def _with_standard(menu: Table, segments: Segments) -> Tiers:
    names, total = menu.texts("name"), float(segments.mw.sum())
    often, relief, charge = (menu.numbers(name) for name in ("interruptions_per_year", "relief_mw", "charge_per_kw"))
    beyond_target = relief[often.argmin()] < total * (1 - 1e-12)
    if often.all() and (beyond_target or np.isinf(segments.cost).any()):
        names.append(unused_name("standard", names, plain_first=True))
        often, relief, charge = np.append(often, 0), np.append(relief, total), np.append(charge, np.nan)
    rank = np.argsort(often)
    return Tiers(
        [names[at] for at in rank],
        often[rank],
        np.where(often > 0, relief, total)[rank],
        KW * charge[rank],
        np.argsort(rank),
    )

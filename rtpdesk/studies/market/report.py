"""The days' answers, joined."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from rtpdesk.arrays import Floats
from rtpdesk.model.project import Project
from rtpdesk.model.timeline import Timeline
from rtpdesk.solvers.market.day import Mix
from rtpdesk.solvers.market.settlement import Settlement, sent_mw
from rtpdesk.studies.hull.rules import LABELS
from rtpdesk.studies.market.days import Solved
from rtpdesk.studies.market.inputs import Grid


@dataclass(frozen=True, eq=False)
class Report:
    project: Project
    timeline: Timeline
    grid: Grid
    days: list[Solved]

    @cached_property
    def names(self) -> list[str]:
        return [name for table in ("units", "loads", "storage") for name in self.project[table].texts("name")]

    @cached_property
    def rules(self) -> list[str]:
        return [rule for rule in LABELS if all(rule in each.rules for each in self.days)]

    @cached_property
    def price(self) -> Floats:
        return np.hstack([each.hull.prices.energy for each in self.days])

    @cached_property
    def output_mw(self) -> Floats:
        """By participant and period: the schedule, or failing that the mix."""
        return np.hstack([self.by_owner(each, lambda mix: mix.schedules.mw, rest=True) for each in self.days])

    @cached_property
    def flow_mw(self) -> Floats:
        return np.hstack([self.grid.network.shift @ sent_mw(each.problem.day, self._mix(each)) for each in self.days])

    def total(self, figure: Callable[[Solved], float]) -> float:
        return float(self.timeline.weight @ [figure(each) for each in self.days])

    def settled(self, rule: str, part: Callable[[Settlement], Floats]) -> Floats:
        by_day = [np.bincount(each.problem.owner, part(each.rules[rule][1]), len(self.names)) for each in self.days]
        return np.asarray(self.timeline.weight @ np.array(by_day))

    def by_rule(self, figure: Callable[[Settlement], float]) -> list[float]:
        return [
            float(self.timeline.weight @ [figure(each.rules[rule][1]) for each in self.days]) for rule in self.rules
        ]

    def by_owner(self, solved: Solved, part: Callable[[Mix], Floats], rest: bool) -> Floats:
        mix, owner = self._mix(solved), solved.problem.owner
        total = np.zeros((len(self.names), len(solved.problem.day.hours)))
        np.add.at(total, owner[mix.schedules.unit], mix.weight[:, None] * part(mix))
        np.add.at(total, owner[len(solved.problem.day.units) :], rest * (mix.rest.given_mw - mix.rest.taken_mw))
        return total

    @staticmethod
    def _mix(solved: Solved) -> Mix:
        return solved.schedule or solved.hull.mix

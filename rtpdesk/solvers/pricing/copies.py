"""Identical resources are solved once, and share the answer."""

from dataclasses import replace

import numpy as np

from rtpdesk.arrays import Floats, Ints
from rtpdesk.solvers.pricing.system import Commitment, Plan, System


class Copies:
    """`system` is a smaller system with the same optimum; `share_out` turns its plan into one of the original.

    Where commitments must be whole, copies with an energy limit cannot pool it, so each stands alone.
    """

    def __init__(self, original: System, whole: bool) -> None:
        can_bind = original.energy_limit < original.weighted_hours @ original.capacity_mw
        original = replace(
            original, energy_limit=np.where(can_bind & (original.count > 0), original.energy_limit, np.inf)
        )
        alone = (original.linked & whole & (original.count > 0)) | original.has_contract
        # A member is a resource of the original, or one copy of it where they stand alone.
        self._members = np.repeat(np.arange(len(alone)), np.where(alone, original.count, 1).astype(int))
        self._count = np.where(alone, 1.0, original.count)[self._members]
        pools: dict[object, int] = {}
        self._pool = np.array(
            [
                pools.setdefault(member if alone[resource] else _identity(original, int(resource)), len(pools))
                for member, resource in enumerate(self._members)
            ]
        )
        first = self._members[np.unique(self._pool, return_index=True)[1]]
        self.system = replace(original.of_resources(first), count=np.bincount(self._pool, self._count).astype(float))
        self._original, self._whole = original, whole

    def share_out(self, plan: Plan) -> Plan:
        pooled, original = plan.commitment, self._original
        daily = self._shares(pooled.daily)
        # The other service takes the copies that commitment reaches last.
        other = self._count - self._shares(self.system.count - pooled.other)
        running = pooled.daily[:, self._pool]
        part = np.divide(daily, running, out=np.zeros_like(daily), where=running > 0)
        step_mw = np.zeros_like(original.step_mw)
        for member, resource in enumerate(self._members):
            steps, pool_steps = original.owner == resource, self.system.owner == self._pool[member]
            step_mw[:, steps] += plan.step_mw[:, pool_steps] * part[original.day, member, None]
        commitment = Commitment(self._total(daily), self._total(self._shares(pooled.annual)), self._total(other))
        limit_price = np.minimum.reduceat(plan.limit_price[self._pool], self._first_members)
        shifts = replace(plan.shifts, makeup_mw=self._total(plan.shifts.makeup_mw[:, self._pool]))
        return Plan(commitment, shifts, step_mw, plan.price, limit_price)

    def _shares(self, pooled: Floats) -> Floats:
        """By member: whole copies go to the first members, fractions equally to all."""
        amount = pooled[..., self._pool]
        if not self._whole:
            return np.asarray(amount * self._count / np.maximum(self.system.count[self._pool], 1))
        before, taken = np.zeros_like(self._count), np.zeros_like(self.system.count)
        for member, pool in enumerate(self._pool):
            before[member] = taken[pool]
            taken[pool] += self._count[member]
        return np.clip(amount - before, 0, self._count)

    @property
    def _first_members(self) -> Ints:
        return np.unique(self._members, return_index=True)[1]

    def _total(self, by_member: Floats) -> Floats:
        return np.add.reduceat(by_member, self._first_members, axis=-1)


def _identity(system: System, resource: int) -> tuple[bytes, ...]:
    steps = system.owner == resource
    by_resource = (
        system.annual_cost,
        system.energy_limit,
        system.other_cost,
        system.daily_cost,
        system.daily_limit,
        system.min_mw,
        system.other_mw,
    )
    arrays = [*(each[..., resource] for each in by_resource), system.step_mw[:, steps], system.step_cost[:, steps]]
    return tuple(each.tobytes() for each in arrays)

"""Demand that responds to price. Amounts are shares of a load's stated demand, and loads run along the last axis."""

from dataclasses import dataclass

import numpy as np

from rtpdesk.arrays import Floats, Ints

SHAPES = ("linear", "exponential", "isoelastic")
LINEAR, EXPONENTIAL, ISOELASTIC = range(3)
_TINY = 1e-300


@dataclass(frozen=True, eq=False)
class Curves:
    shape: Ints
    reference_price: Floats
    elasticity: Floats

    def of(self, loads: Ints) -> "Curves":
        return Curves(self.shape[loads], self.reference_price[loads], self.elasticity[loads])

    def marginal(self, share: Floats) -> Floats:
        """What the last MWh is worth."""
        below = (1 - share) / self.elasticity
        exponent = np.where(self.shape == ISOELASTIC, -_log(share) / self.elasticity, below)
        return self.reference_price * np.where(self.shape == LINEAR, np.maximum(1 + below, 0), _exp(exponent))

    def share_at(self, price: Floats) -> Floats:
        """At a price of zero, only a linear curve has an end; the others are merely vast."""
        ratio, e = np.maximum(price, 0) / self.reference_price, self.elasticity
        fall = e * np.where(self.shape == LINEAR, ratio - 1, _log(ratio))
        return np.where(self.shape == ISOELASTIC, _exp(-fall), np.maximum(1 - fall, 0))

    def steepness(self, share: Floats, marginal: Floats) -> Floats:
        """How fast the marginal value falls there."""
        per_share = marginal / np.where(self.shape == ISOELASTIC, np.maximum(share, 1e-100), 1)
        return np.where(self.shape == LINEAR, self.reference_price, per_share) / self.elasticity

    def utility(self, share: Floats) -> Floats:
        """Per MW of stated demand, measured from the stated demand, since from zero it may be infinite."""
        e, power = self.elasticity, 1 - 1 / self.elasticity
        above, log = np.minimum(share - 1, e), _log(share)
        isoelastic = np.where(power == 0, log, np.expm1(np.minimum(power * log, 200)) / np.where(power == 0, 1, power))
        curved = np.where(self.shape == ISOELASTIC, isoelastic, -e * np.expm1(np.minimum((1 - share) / e, 200)))
        return self.reference_price * np.where(self.shape == LINEAR, above - above**2 / (2 * e), curved)

    def whole_utility(self, share: Floats) -> Floats:
        """Measured from zero. An isoelastic curve needs an elasticity above 1."""
        e, power = self.elasticity, np.maximum(1 - 1 / self.elasticity, _TINY)
        used = np.minimum(share, 1 + e)
        exponential = -e * _exp(1 / e) * np.expm1(-share / e)
        curved = np.where(self.shape == ISOELASTIC, share**power / power, exponential)
        return self.reference_price * np.where(self.shape == LINEAR, used * (1 + (1 - used / 2) / e), curved)


def _log(values: Floats) -> Floats:
    return np.log(np.maximum(values, _TINY))


def _exp(values: Floats) -> Floats:
    return np.exp(np.minimum(values, 200))

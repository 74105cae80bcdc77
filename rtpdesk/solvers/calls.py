"""Call options on power: over a list of prices, and with two notices on a lognormal forward price."""

import math
from dataclasses import dataclass

import numpy as np

from rtpdesk.arrays import Floats
from rtpdesk.solvers.roots import bisect


def calls(price: Floats, hours: Floats, strikes: Floats) -> tuple[Floats, Floats]:
    """The premium per MW, and the hours with the price above the strike."""
    order = np.argsort(-price)
    above = np.searchsorted(-price[order], -strikes)
    called, worth = (np.append(0, np.cumsum(each[order]))[above] for each in (hours, hours * price))
    return np.maximum(worth - strikes * called, 0), called


def black(forward: Floats | float, strike: float, sigma: float) -> Floats:
    """The undiscounted value of a call."""
    from scipy.special import ndtr

    if not sigma or not strike:
        return np.asarray(np.maximum(forward - strike, 0))
    upper = np.log(np.maximum(forward, 1e-300) / strike) / sigma + sigma / 2
    return np.asarray(forward * ndtr(upper) - strike * ndtr(upper - sigma))


def put(forward: Floats | float, strike: float, sigma: float) -> Floats:
    """Directly, since parity would lose its digits at a high forward price."""
    from scipy.special import ndtr

    if not sigma or not strike:
        return np.asarray(np.maximum(strike - forward, 0))
    upper = np.log(np.maximum(forward, 1e-300) / strike) / sigma + sigma / 2
    return np.asarray(strike * ndtr(sigma - upper) - forward * ndtr(-upper))


@dataclass(frozen=True)
class DoubleCall:
    forward: float
    early_sigma: float
    late_sigma: float
    early_strike: float
    late_strike: float

    def threshold(self) -> float:
        """By put-call parity, calling early gains the difference in strikes and gives up a put.

        Infinite if it never pays.
        """
        saving = self.late_strike - self.early_strike
        if saving <= 0 or not self.early_strike:
            return math.inf if saving <= 0 else 0.0
        start = np.log([self.early_strike])
        return float(
            np.exp(
                bisect(
                    lambda log: put(np.exp(log), self.late_strike, self.late_sigma) <= saving, start, start + 400, 70
                )[1][0]
            )
        )

    def late_only(self) -> float:
        return float(black(self.forward, self.late_strike, math.hypot(self.early_sigma, self.late_sigma)))

    def premium(self) -> float:
        """The late call, and what calling early adds wherever it does."""
        from scipy.integrate import quad

        threshold, sigma = self.threshold(), self.early_sigma

        def gain(forward: float) -> float:
            return max(self.late_strike - self.early_strike - float(put(forward, self.late_strike, self.late_sigma)), 0)

        def weighted(z: float) -> float:
            return (
                gain(self.forward * math.exp(sigma * z - sigma**2 / 2)) * math.exp(-z * z / 2) / math.sqrt(2 * math.pi)
            )

        def deviations(price: float) -> float:
            return min(max(math.log(max(price, 1e-300) / self.forward) / sigma + sigma / 2, -10), 10)

        if not sigma or math.isinf(threshold):
            return self.late_only() + gain(self.forward)
        first, bend = deviations(threshold), deviations(max(threshold, self.late_strike))
        return self.late_only() + sum(
            quad(weighted, *ends, epsabs=1e-11 * self.late_strike, epsrel=1e-11, limit=200)[0]
            for ends in ((first, bend), (bend, 10.0))
        )

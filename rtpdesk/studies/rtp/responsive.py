"""A load with a demand curve, as steps by which it comes down from the most that it would ever use."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from rtpdesk.arrays import Floats
from rtpdesk.model.table import Table
from rtpdesk.model.timeline import Timeline
from rtpdesk.solvers.curves import Curves
from rtpdesk.studies.loads import read_curves
from rtpdesk.studies.rtp.accounts import Books
from rtpdesk.studies.rtp.resources import Resource

# Some curves have no end at a price of zero.
MOST_SHARE = 10.0
_COARSE = np.geomspace(1e-2, 1e3, 36)
_FINE = np.linspace(-1, 1, 17)


@dataclass(frozen=True, eq=False)
class Responsive:
    loads: Table
    rows: list[int]
    timeline: Timeline

    def resources(self, around: list[tuple[Floats, float]]) -> Iterator[tuple[int, Resource]]:
        """By row.

        Steps part at coarse prices, and at finer ones within each given distance, in logarithm, of given prices.
        """
        count = len(self.timeline)
        for row in self.rows:
            curve, mw = read_curves(self.loads, [row]), self.timeline.series(self.loads["mw"][row])
            prices: list[Floats] = [np.zeros((count, 1)), np.tile(curve.reference_price * _COARSE, (count, 1))]
            prices += [price[:, None] * np.exp(width * _FINE) for price, width in around]
            share = np.minimum(curve.share_at(np.sort(np.hstack(prices), axis=1)), MOST_SHARE)
            yield row, self._resource(self.loads.row_name(row), curve, mw, share)

    def error(self, books: Books) -> float:
        """The most by which a load's demand is off its curve, as a share of its stated demand."""
        worst = 0.0
        for row in self.rows:
            account, stated = books.loads[row], self.timeline.series(self.loads["mw"][row])
            wanted = np.minimum(read_curves(self.loads, [row]).share_at(books.price), MOST_SHARE)
            off = abs(account.demand_mw - account.output_mw - wanted * stated)
            worst = max(worst, float((off / np.maximum(stated, 1e-9)).max()))
        return worst

    def _resource(self, name: str, curve: Curves, mw: Floats, share: Floats) -> Resource:
        utility, width = curve.utility(share), -np.diff(share, axis=1)
        cost = curve.marginal((share[:, :-1] + share[:, 1:]) / 2)
        # The mean over a step keeps utility exact at its ends, but loses its digits on a tiny one.
        cost = np.maximum.accumulate(
            np.divide(-np.diff(utility, axis=1), width, out=cost * (width > 0), where=width > 1e-4), axis=1
        )
        plain = Resource.firm(name, mw * share[:, 0], self.timeline)
        credit = float(self.timeline.weighted_hours @ (mw * utility[:, 0]))
        return replace(plain, step_mw=mw[:, None] * width, step_cost=cost, credit=credit, responds=True)

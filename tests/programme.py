"""A plain way to write a linear or integer programme down, for the reference formulations."""

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import coo_array


class Programme:
    def __init__(self):
        self.columns, self.entries, self.ranges = [], [], []

    def variable(self, cost=0.0, upper=np.inf, whole=False, lower=0.0):
        self.columns.append((cost, lower, upper, whole))
        return len(self.columns) - 1

    def require(self, terms, lower=-np.inf, upper=np.inf):
        self.entries += [(len(self.ranges), column, value) for column, value in terms]
        self.ranges.append((lower, upper))

    def minimum(self):
        """None if it has no solution."""
        cost, lower, upper, whole = np.array(self.columns).T
        row, column, value = np.array(self.entries).reshape(-1, 3).T
        matrix = coo_array((value, (row.astype(int), column.astype(int))), shape=(len(self.ranges), len(cost)))
        rules = LinearConstraint(matrix.tocsr(), *np.array(self.ranges).T)
        found = milp(
            cost, constraints=rules, bounds=Bounds(lower, upper), integrality=whole, options={"mip_rel_gap": 0}
        )
        assert found.status in (0, 2), found.message
        self.values = found.x
        return found.fun

"""Prints the cost that Egret's tight model reaches with HiGHS on a PGLib-UC file: relaxed, or whole to a gap of
0.1%."""

import sys

from egret.models.unit_commitment import create_tight_unit_commitment_model
from egret.parsers.pglib_uc_parser import create_ModelData
from pyomo.contrib.appsi.solvers import Highs

model = create_tight_unit_commitment_model(
    create_ModelData(sys.argv[1]), network_constraints="copperplate_power_flow", relaxed=sys.argv[2] == "relaxed"
)
solver = Highs()
solver.config.mip_gap = 1e-3
print(f"\n{solver.solve(model).best_feasible_objective}")

import numpy as np

import rtpdesk
from rtpdesk.solvers.highs import Model
from rtpdesk.studies.hull.inputs import read_inputs
from rtpdesk.studies.hull.settings import Settings
from rtpdesk.studies.hull.trace import Pace
from tests.benchmarks.timing import Timing, call, command, present, report

SAMPLED_HOURS = 6


def run(data):
    year = present(data / "cases/rts-year")
    inputs = read_inputs(rtpdesk.load(year), Settings())
    hours = np.linspace(0, len(inputs.timeline) - 1, SAMPLED_HOURS).astype(int)
    sample = call(lambda: [as_in_the_paper(inputs, np.array([hour])) for hour in hours], repeats=1)
    baseline = Timing(sample.seconds * len(inputs.timeline) / SAMPLED_HOURS, None)
    name = f"100 steps with an integer solve each, scaled from {SAMPLED_HOURS} hours,"
    report("A year, prices only", command(year, "hull", "schedule=false"), name, baseline)
    report("A year, with schedules and uplift under five rules", command(year, "hull"), name, baseline)


def as_in_the_paper(inputs, hour):
    """Algorithm 2, with the supplier's problem kept in HiGHS between steps."""
    fleet, demand, pace, model = (
        inputs.fleet.at(hour),
        inputs.demand.of(hour),
        Pace(start=60, step=0.01, iterations=100),
        Model(),
    )
    running, mw = model.add_columns(fleet.idle_cost[0], upper=fleet.count), model.add_columns(fleet.step_cost[0])
    steps, price = np.arange(len(mw)), pace.start
    model.add_rows(np.zeros(len(mw)), (steps, running[fleet.owner], fleet.above_mw[0]), (steps, mw, -1.0))
    model.make_integer(running)
    for number in range(1, 101):
        model.set_costs(running, fleet.idle_cost[0] - price * fleet.min_mw[0])
        model.set_costs(mw, fleet.step_cost[0] - price)
        values = model.solve().values
        price -= (
            pace.step
            / number
            * (values[running] @ fleet.min_mw[0] + values[mw].sum() - demand.at(np.array([price]))[0])
        )
    return price

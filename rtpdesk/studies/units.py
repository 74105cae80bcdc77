"""The units table, as several studies read it."""

from collections.abc import Iterator

import numpy as np

from rtpdesk.arrays import Floats
from rtpdesk.model.project import Project
from rtpdesk.model.rules import rows_by_unit
from rtpdesk.model.timeline import Timeline


def cost_steps(project: Project, timeline: Timeline) -> Iterator[tuple[Floats, Floats]]:
    """For each unit, the size and cost of its steps from zero output up to its capacity, by period and step."""
    units, blocks = project["units"], project["blocks"]
    capacity, cost = timeline.values(units, "capacity_mw"), timeline.values(units, "energy_cost")
    block_rows, block_mw, block_cost = rows_by_unit(blocks), blocks.numbers("mw"), blocks.numbers("cost")
    for row, name in enumerate(units.texts("name")):
        steps = block_rows.get(name)
        tops = np.append(np.cumsum(block_mw[steps])[:-1], np.inf) if steps else np.array([np.inf])
        step_mw = np.diff(np.minimum(tops, capacity[:, row, None]), prepend=0.0, axis=1)
        yield step_mw, np.broadcast_to(block_cost[steps] if steps else cost[:, row, None], step_mw.shape)

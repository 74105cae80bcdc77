"""A unit commitment day of the Power Grid Library."""

import json
from pathlib import Path

from rtpdesk.files.contents import Contents
from rtpdesk.files.delimited import decode
from rtpdesk.files.disk import read_bytes
from rtpdesk.files.models.records import Row, build_project, curve_as_steps, understood
from rtpdesk.model.formatting import listing

_FIELDS = {
    "capacity_mw": "power_output_maximum",
    "min_mw": "power_output_minimum",
    "min_up_hours": "time_up_minimum",
    "min_down_hours": "time_down_minimum",
    "ramp_up_mw": "ramp_up_limit",
    "ramp_down_mw": "ramp_down_limit",
    "startup_mw": "ramp_startup_limit",
    "shutdown_mw": "ramp_shutdown_limit",
    "must_run": "must_run",
}


def read_pglib(path: Path) -> Contents:
    with understood(path.name, "PGLib-UC file"):
        case = json.loads(decode(path.name, read_bytes(path))[0])
        count = len(case["demand"])
        profiles = {
            "day": [path.stem] * count,
            "period": range(1, count + 1),
            "demand": case["demand"],
            "reserve": case.get("reserves") or [0] * count,
        }
        units, blocks, starts, bent = list[Row](), list[Row](), list[Row](), list[str]()
        for name, unit in case["thermal_generators"].items():
            no_load, steps, convex = curve_as_steps(
                name, [(each["mw"], each["cost"]) for each in unit["piecewise_production"]]
            )
            state = (
                {"initial_hours": max(unit["time_up_t0"], 1e-9), "initial_mw": unit["power_output_t0"]}
                if unit["unit_on_t0"]
                else {"initial_hours": -max(unit["time_down_t0"], 1e-9)}
            )
            costs = {"no_load_cost": no_load, "startup_cost": unit["startup"][-1]["cost"]}
            units.append({"name": name, **{column: unit[key] for column, key in _FIELDS.items()}, **costs, **state})
            blocks += steps
            starts += [
                {"unit": name, "after_hours": each["lag"], "cost": each["cost"]}
                for each in unit["startup"]
                if len(unit["startup"]) > 1
            ]
            bent += [name] * (not convex)
        for name, unit in case.get("renewable_generators", {}).items():
            profiles[f"{name} most"], floor = (
                unit["power_output_maximum"],
                f"{name} least" if any(unit["power_output_minimum"]) else None,
            )
            profiles |= {floor: unit["power_output_minimum"]} if floor else {}
            units.append(
                {"name": name, "capacity_mw": f"{name} most", "min_mw": floor, "must_run": True, "holds_reserve": False}
            )
        loads, reserves = [{"name": "demand", "mw": "demand"}], [{"name": "spinning", "mw": "reserve"}]
        project = build_project(
            path.stem, profiles, units=units, blocks=blocks, starts=starts, loads=loads, reserves=reserves
        )
    return Contents(
        project, warnings=(f"Falling cost steps were raised to the step before: {listing(bent)}.",) * bool(bent)
    )

"""A network that PyPSA exported as a folder of CSV files."""

import math
import re
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import count
from pathlib import Path

import numpy as np

from rtpdesk.files.contents import Contents
from rtpdesk.files.models.records import Record, Row, build_project, read_columns, read_records, understood
from rtpdesk.model.formatting import listing

_OTHER_COMPONENTS = ("links", "stores", "global_constraints", "shunt_impedances", "investment_periods", "processes")
# Attributes that would change the answer, and have no counterpart, with the value at which they do not.
_UNCARRIED: dict[str, dict[str, float]] = {
    "generators": {"marginal_cost_quadratic": 0, "shut_down_cost": 0, "e_sum_min": -math.inf, "sign": 1, "p_set": 0},
    "storage_units": {
        "standing_loss": 0,
        "inflow": 0,
        "marginal_cost": 0,
        "state_of_charge_initial": 0,
        "p_min_pu": -1,
        "p_max_pu": 1,
    },
    "loads": {"sign": -1},
    "transformers": {"phase_shift": 0},
}


def is_pypsa(folder: Path) -> bool:
    return (folder / "buses.csv").exists() and (folder / "generators.csv").exists()


def read_pypsa(folder: Path) -> Contents:
    with understood(str(folder), "PyPSA folder"):
        network = _Network(folder)
        units, loads = (
            list(map(network.unit, network.records("generators"))),
            list(map(network.load, network.records("loads"))),
        )
        storage = list(map(network.store, network.records("storage_units")))
        project = build_project(
            folder.resolve().name,
            network.profiles,
            units=units,
            loads=loads,
            storage=storage,
            lines=list(network.lines()),
        )
        return Contents(project, warnings=tuple(network.notes()))


class _Network:
    def __init__(self, folder: Path) -> None:
        self._folder, self._columns = folder, cache(self._read_columns)
        snapshots = self.records("snapshots") or [Record()]
        stamps = [each.get("snapshot") or each.get("timestep") or each.get("name", "") for each in snapshots]
        days = [found[0] if (found := re.match(r"\d{4}-\d\d-\d\d", stamp)) else "all" for stamp in stamps]
        counters = {day: count(1) for day in days}
        self._hours = [each.number("objective", each.number("weightings", 1)) for each in snapshots]
        periods = [next(counters[day]) for day in days]
        self.profiles: dict[str, Sequence[object]] = {"day": days, "period": periods, "hours": self._hours}

    def records(self, component: str) -> list[Record]:
        path = self._folder / f"{component}.csv"
        return [each for each in read_records(path) if each.get("active") != "False"] if path.exists() else []

    def unit(self, record: Record) -> Row:
        size, committable, step = _size(record, "p_nom"), record.get("committable") == "True", self._hours[0]
        row: Row = {
            "name": record["name"],
            "bus": record["bus"],
            "capacity_mw": self._value("generators", record, "p_max_pu", 1, size),
            "min_mw": self._value("generators", record, "p_min_pu", 0, size) or None,
            "energy_cost": self._value("generators", record, "marginal_cost", 0),
            "energy_limit_mwh": _finite(record.number("e_sum_max", math.inf)),
            "ramp_up_mw": _finite(record.number("ramp_limit_up", math.inf) * (size or 1) / step),
            "ramp_down_mw": _finite(record.number("ramp_limit_down", math.inf) * (size or 1) / step),
        }
        if not committable:
            return row | {"must_run": True if row["min_mw"] else None}
        return row | {
            "startup_cost": record.number("start_up_cost", 0),
            "no_load_cost": record.number("stand_by_cost", 0),
            "min_up_hours": record.number("min_up_time", 0) * step,
            "min_down_hours": record.number("min_down_time", 0) * step,
            "startup_mw": record.number("ramp_limit_start_up", 1) * size,
            "shutdown_mw": record.number("ramp_limit_shut_down", 1) * size,
            "initial_hours": step * (record.number("up_time_before", 1) or -record.number("down_time_before", 0))
            or None,
        }

    def load(self, record: Record) -> Row:
        return {"name": record["name"], "bus": record["bus"], "mw": self._value("loads", record, "p_set", 0)}

    def store(self, record: Record) -> Row:
        size, out = _size(record, "p_nom"), record.number("efficiency_dispatch", 1)
        # Our losses all fall on charging, so the store holds what it can deliver.
        energy, efficiency = size * record.number("max_hours", 1) * out, record.number("efficiency_store", 1) * out
        return {
            "name": record["name"],
            "bus": record["bus"],
            "power_mw": size,
            "energy_mwh": energy,
            "efficiency": efficiency,
        }

    def lines(self) -> Iterator[Row]:
        """Reactances are per unit on a base of 1 MVA, as PyPSA has them."""
        volts = {bus["name"]: bus.number("v_nom", 1) for bus in self.records("buses")}
        for component in ("lines", "transformers"):
            for line in self.records(component):
                base = (
                    volts[line["bus0"]] ** 2
                    if component == "lines"
                    else line.number("s_nom", 0) / line.number("tap_ratio", 1)
                )
                limit = _finite(_size(line, "s_nom") * line.number("s_max_pu", 1))
                name = line["name"] if component == "lines" else f"transformer {line['name']}"
                yield {
                    "name": name,
                    "from_bus": line["bus0"],
                    "to_bus": line["bus1"],
                    "reactance": line.number("x", 0) / base,
                    "limit_mw": limit,
                }

    def notes(self) -> Iterator[str]:
        lost = [name.replace("_", " ") for name in _OTHER_COMPONENTS if self.records(name)]
        for component, defaults in _UNCARRIED.items():
            for name, default in defaults.items():
                if self._columns(component, name) or any(
                    each.number(name, default) != default for each in self.records(component)
                ):
                    lost.append(f"{name} of {component}")
        lost += [
            f"varying {name} of {kind}"
            for kind, name in (("lines", "s_max_pu"), ("generators", "stand_by_cost"))
            if self._columns(kind, name)
        ]
        if lost:
            yield f"Not carried over from PyPSA: {listing(lost, len(lost))}."
        sized = (each for name in ("generators", "storage_units", "lines") for each in self.records(name))
        if growing := [
            each["name"] for each in sized if "True" in (each.get("p_nom_extendable"), each.get("s_nom_extendable"))
        ]:
            yield (
                "Investment is not carried over. These are fixed at their solved size, "
                f"or else their starting size: {listing(growing)}."
            )
        if self.records("storage_units"):
            yield "Storage ends each day at the level it began with, where PyPSA runs it across all the snapshots."

    def _read_columns(self, component: str, attribute: str) -> dict[str, Sequence[str]]:
        path = self._folder / f"{component}-{attribute}.csv"
        columns = read_columns(path) if path.exists() else {}
        return {name: columns[name] for name in list(columns)[1:]}

    def _value(self, component: str, record: Record, attribute: str, default: float, scale: float = 1.0) -> float | str:
        series = self._columns(component, attribute).get(record["name"])
        if series is None:
            return record.number(attribute, default) * scale
        self.profiles[name := f"{record['name']} {attribute}"] = (np.array(series, dtype=float) * scale).tolist()
        return name


def _size(record: Record, attribute: str) -> float:
    size = record.number(attribute, 0)
    return (record.number(f"{attribute}_opt", 0) or size) if record.get(f"{attribute}_extendable") == "True" else size


def _finite(value: float) -> float | None:
    return value if math.isfinite(value) else None

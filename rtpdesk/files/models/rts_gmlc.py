"""The RTS-GMLC test system: its fleet, network and day-ahead series."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cache
from pathlib import Path

import numpy as np

from rtpdesk.arrays import Floats
from rtpdesk.files.contents import Contents
from rtpdesk.files.models.records import (
    Record,
    Row,
    build_project,
    curve_as_steps,
    read_columns,
    read_records,
    understood,
)
from rtpdesk.model.faults import InputError
from rtpdesk.model.formatting import listing

_LEFT_OUT = (
    "real-time series",
    "DC lines",
    "resistance, voltage and reactive power",
    "reserves other than spinning reserve, which is held system-wide",
    "shut-down costs, maintenance and emissions",
    "the store of the concentrating solar plant, which runs on its inflow",
    "the rule that hydro and rooftop solar must be taken",
)


def source_folder(folder: Path) -> Path | None:
    places = (folder, folder / "SourceData", folder / "RTS_Data" / "SourceData")
    return next((each for each in places if (each / "gen.csv").exists() and (each / "bus.csv").exists()), None)


def read_rts_gmlc(source: Path) -> Contents:
    with understood(str(source), "RTS-GMLC folder"):
        series = _Series(source)
        tables: dict[str, list[Row]] = defaultdict(list)
        stores = (
            {each["GEN UID"]: each for each in read_records(source / "storage.csv") if each["position"] == "head"}
            if (source / "storage.csv").exists()
            else {}
        )
        for unit in read_records(source / "gen.csv"):
            _add_unit(tables, unit, stores.get(unit["GEN UID"]), series)
        buses = [bus for bus in read_records(source / "bus.csv") if bus.number("MW Load") > 0]
        for bus in buses:
            share = bus.number("MW Load") / sum(each.number("MW Load") for each in buses if each["Area"] == bus["Area"])
            name = f"load {bus['Bus ID']}"
            tables["loads"].append(
                {
                    "name": name,
                    "bus": bus["Bus ID"],
                    "mw": series.add(name, share * series.read(bus["Area"], "MW Load")),
                }
            )
        if spinning := [
            series.read(name, kind)
            for name, kind in series.files
            if name.startswith("Spin_Up") and series.has(name, kind)
        ]:
            tables["reserves"].append(
                {"name": "spinning", "mw": series.add("spinning reserve", np.sum(spinning, axis=0))}
            )
        elif (source / "reserves.csv").exists():
            products = [
                each for each in read_records(source / "reserves.csv") if each["Reserve Product"].startswith("Spin_Up")
            ]
            tables["reserves"].append(
                {"name": "spinning", "mw": sum(each.number("Requirement (MW)") for each in products)}
            )
        columns = {
            "name": "UID",
            "from_bus": "From Bus",
            "to_bus": "To Bus",
            "reactance": "X",
            "limit_mw": "Cont Rating",
        }
        tables["lines"] = [
            {ours: line[theirs] for ours, theirs in columns.items()} for line in read_records(source / "branch.csv")
        ]
        project = build_project("RTS-GMLC", series.profiles, **tables)
    notes = (
        f"Not carried over from RTS-GMLC: {'; '.join(_LEFT_OUT)}.",
        "RTS-GMLC gives no initial state, so every unit begins a day off.",
    )
    absent = sorted({path.name for key, path in series.files.items() if not series.has(*key)})
    return Contents(
        project, warnings=notes + (f"These series are named but absent: {listing(absent, 9)}.",) * bool(absent)
    )


class _Series:
    def __init__(self, source: Path) -> None:
        pointers = [
            each for each in read_records(source / "timeseries_pointers.csv") if each["Simulation"] == "DAY_AHEAD"
        ]
        self.files = {(each["Object"], each["Parameter"]): _in_any_case(source, each["Data File"]) for each in pointers}
        self.profiles: dict[str, Sequence[object]] = {}
        self._columns = cache(read_columns)

    def has(self, name: str, kind: str) -> bool:
        return (name, kind) in self.files and self.files[name, kind].exists()

    def read(self, name: str, kind: str, column: str | None = None) -> Floats:
        """A file has a row for each period, or a row for each day with its periods across."""
        columns = self._columns(self.files[name, kind])
        if "Period" not in columns:
            return np.array([cells for key, cells in columns.items() if key.isdecimal()], dtype=float).T.ravel()
        if not self.profiles:
            days = [
                f"{y}-{int(m):02}-{int(d):02}"
                for y, m, d in zip(columns["Year"], columns["Month"], columns["Day"], strict=True)
            ]
            self.profiles = {"day": days, "period": columns["Period"]}
        return np.array(columns[column or name], dtype=float)

    def add(self, name: str, values: Floats) -> str:
        self.profiles[name] = values.round(6).tolist()
        return name


def _in_any_case(source: Path, relative: str) -> Path:
    """The pointers spell some folders in another case than the disk does. They may not leave the model's own folder."""
    path = source.resolve()
    for part in relative.replace("\\", "/").split("/"):
        matches = [each for each in path.iterdir() if each.name.lower() == part.lower()] if path.is_dir() else []
        path = path.parent if part == ".." else next(iter(matches), path / part)
    if not path.is_relative_to(source.resolve().parent):
        raise InputError(f'"timeseries_pointers.csv" names "{relative}", which is outside the model\'s folder.')
    return path


def _add_unit(tables: dict[str, list[Row]], unit: Record, store: Record | None, series: _Series) -> None:
    name, most = unit["GEN UID"], unit.number("PMax MW")
    row: Row = {"name": name, "bus": unit["Bus ID"]}
    if unit["Unit Type"] == "STORAGE" and store is not None:
        size = {
            "energy_mwh": 1000 * store.number("Max Volume GWh"),
            "efficiency": unit.number("Storage Roundtrip Efficiency") / 100,
        }
        tables["storage"].append(row | size | {"power_mw": most})
        return
    row["outage_rate"] = unit.number("FOR", 0)
    if store is not None and series.has(store["Storage"], "Natural_Inflow"):
        inflow = np.minimum(series.read(store["Storage"], "Natural_Inflow", name), most)
        tables["units"].append(row | {"capacity_mw": series.add(name, inflow), "holds_reserve": False})
    elif (name, "PMax MW") in series.files:
        tables["units"].append(
            row | {"capacity_mw": series.add(name, series.read(name, "PMax MW")), "holds_reserve": False}
        )
    elif most > 0:
        _add_thermal(tables, unit, row)


def _add_thermal(tables: dict[str, list[Row]], unit: Record, row: Row) -> None:
    name, most, least, fuel = (
        row["name"],
        unit.number("PMax MW"),
        unit.number("PMin MW"),
        unit.number("Fuel Price $/MMBTU"),
    )
    points = [(least, least * (unit.number("HR_avg_0") * fuel / 1000 + unit.number("VOM", 0)))]
    for at in (at for at in range(1, 5) if unit.number(f"Output_pct_{at}", 0)):
        mw, slope = (
            most * unit.number(f"Output_pct_{at}"),
            unit.number(f"HR_incr_{at}") * fuel / 1000 + unit.number("VOM", 0),
        )
        points.append((mw, points[-1][1] + slope * (mw - points[-1][0])))
    no_load, steps, _ = curve_as_steps(name, points)
    starts = {}
    for state, after in (
        ("Hot", 0.0),
        ("Warm", unit.number("Start Time Warm Hr")),
        ("Cold", unit.number("Start Time Cold Hr")),
    ):
        starts[after if after < 9999 else 0.0] = unit.number(f"Start Heat {state} MBTU") * fuel + unit.number(
            "Non Fuel Start Cost $", 0
        )
    ramp = 60 * unit.number("Ramp Rate MW/Min")
    limits = {
        "min_up_hours": unit.number("Min Up Time Hr"),
        "min_down_hours": unit.number("Min Down Time Hr"),
        "ramp_up_mw": ramp,
        "ramp_down_mw": ramp,
    }
    tables["units"].append(
        row
        | limits
        | {"capacity_mw": most, "min_mw": least, "no_load_cost": no_load, "startup_cost": starts[max(starts)]}
    )
    tables["blocks"] += steps
    tables["starts"] += [
        {"unit": name, "after_hours": after, "cost": starts[after]}
        for after in sorted(starts)
        if len(set(starts.values())) > 1
    ]

"""A study's settings are a dataclass. Its fields give the window's form, the `--set` keys and the manual."""

import dataclasses
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from rtpdesk.model.columns import Cell, Column, Number, NumberOrProfile, ProfileName, Text
from rtpdesk.model.faults import Fault, nearest, shown
from rtpdesk.model.table import Table
from rtpdesk.model.validation import advice, profile_faults


@dataclass(frozen=True)
class Setting(Column):
    """A setting in no group is always in view; the others are under 'More settings'."""

    only_with: tuple[str, tuple[Cell, ...]] | None = None
    """Another setting, and the values of it for which this one matters."""

    def applies(self, values: Mapping[str, Cell]) -> bool:
        return self.only_with is None or values[self.only_with[0]] in self.only_with[1]


def setting(label: str, kind: Text, help: str, *, default: Cell = None, **details: Any) -> Any:
    """Declares a field of a settings class. `details` are the other fields of Setting."""
    declared = Setting("", label, kind, help, default=default, **details)
    return dataclasses.field(default=default, metadata={"setting": declared})


def days_setting(group: str = "More") -> Any:
    return setting("Days", Text(), "Run on these days only, with commas between.", blank="all", group=group)


def declared_settings(settings_type: Any) -> tuple[Setting, ...]:
    fields = dataclasses.fields(settings_type)
    return tuple(dataclasses.replace(field.metadata["setting"], name=field.name) for field in fields)


def setting_faults(settings: tuple[Setting, ...], chosen: Mapping[str, Cell], profiles: Table) -> Iterator[Fault]:
    known = {each.name: each for each in settings}
    for name, cell in chosen.items():
        if name not in known:
            listed = f"the settings are {', '.join(known)}" if known else "it has none"
            yield Fault(f"is not a setting of this study; {listed}{nearest(name, known)}", "settings", name)
            continue
        kind = known[name].kind
        names_profile = isinstance(cell, str) and isinstance(kind, NumberOrProfile | ProfileName)
        if names_profile and cell in profiles.own_columns and profiles.size:
            numbers = kind if isinstance(kind, NumberOrProfile) else NumberOrProfile()
            yield from profile_faults(profiles, str(cell), numbers, f'the setting "{known[name].label}"')
        elif names_profile or not kind.accepts(cell):
            hint = nearest(str(cell), profiles.own_columns) if names_profile else advice(kind, cell)
            yield Fault(f"must be {kind.allowed}; found {shown(cell)}{hint}", "settings", name)


def time_limit_setting(help: str, seconds: float = 300.0) -> Any:
    return setting("Time limit", Number(above=0), help, unit="s", default=seconds, group="More")


def gap_setting(help: str, blank: str) -> Any:
    return setting("Gap", Number(minimum=0, maximum=1), help, blank=blank, group="More")

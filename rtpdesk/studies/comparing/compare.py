"""One study under every scenario."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from rtpdesk.arrays import Floats
from rtpdesk.model.changes import Change
from rtpdesk.model.columns import cell_text
from rtpdesk.model.faults import Fault, InputError, NoSolutionError
from rtpdesk.model.formatting import counted, number, quantity
from rtpdesk.model.project import Project
from rtpdesk.model.scenarios import BASE, checked_scenario, row_keys
from rtpdesk.model.schema import TABLES
from rtpdesk.solvers.progress import Progress, StoppedError
from rtpdesk.studies.charts import Axis, Bars, BarSeries, ByDay, Calendar, Chart, Plot
from rtpdesk.studies.result import Check, Field, Figure, Result, ResultTable
from rtpdesk.studies.single import SINGLE, study_setting
from rtpdesk.studies.study import Study


@dataclass(frozen=True)
class Settings:
    study: str = study_setting()


def _needs(project: Project, settings: Settings) -> Iterator[Fault]:
    if not project.scenarios:
        yield Fault("There are no scenarios yet. Choose Scenario, New, and then change the tables or settings.")


def run(project: Project, settings: Settings, progress: Progress) -> Result:
    """One failed run does not lose the others, and Stop keeps those that have finished."""
    names, results, notes = [BASE, *project.scenarios], dict[str, Result](), list[str]()
    for done, name in enumerate(names):
        progress.stage(f"{name}, {done + 1} of {len(names)}")
        progress.advance(done / len(names))
        try:
            progress.raise_if_stopping()
            results[name] = _slimmed(SINGLE[settings.study].run(checked_scenario(project, name), progress.silenced()))
        except (InputError, NoSolutionError) as error:
            notes.append(f'"{name}" could not be run: {str(error).splitlines()[0]}')
        except StoppedError:
            break
    if not results:
        progress.raise_if_stopping()
        raise InputError("\n".join(notes))
    first = next(iter(results.values()))
    headline = [figure for figure in first.figures if figure.headline] or list(first.figures[:1])
    notes += [
        f'"{name}" has the status {each.status}.'
        for name, each in results.items()
        if each.status in ("stopped", "time_limit")
    ]
    return Result(
        status="stopped"
        if progress.stopping
        else "optimal"
        if {each.status for each in results.values()} == {"optimal"}
        else "feasible",
        conclusion=f"{_conclusion(results, headline[0])} {' '.join(notes[:1])}".strip(),
        figures=(
            Figure("scenarios", "Scenarios run", len(results), "", "With the base.", True),
            Figure("failed", "Not run", len(names) - len(results), "", "See the notes.", True),
        ),
        sheets=(_figures_table(results), _inputs_table(project)),
        charts=(*(_bars(results, figure) for figure in headline), *_overlays(results)),
        checks=tuple(
            Check(f"{name} passes its checks", all(c.passed for c in each.checks), counted(len(each.checks), "check"))
            for name, each in results.items()
        ),
        warnings=tuple(notes),
        calendar=first.calendar,
    )


def described(change: Change, base: Project) -> tuple[str, str, str]:
    """Where, the base's value, and the scenario's."""
    if change.kind == "setting":
        known = {each.name: each for each in SINGLE[change.table].settings} if change.table in SINGLE else {}
        label, default = (
            (known[change.column].label, known[change.column].default)
            if change.column in known
            else (change.column, None)
        )
        was = base.settings.get(change.table, {}).get(change.column, default)
        return (
            f"Settings, {change.table}, {label}",
            cell_text(was),
            cell_text(default if change.value is None else change.value),
        )
    table = base[change.table]
    place = ", ".join(
        filter(None, (TABLES[change.table].label, change.row, change.column and table.spec.column(change.column).label))
    )
    if change.kind in ("off", "scale"):
        return place, "", "switched off" if change.kind == "off" else f"times {cell_text(change.value)}"
    keys = row_keys(table) if change.kind == "cell" and table.size < 2000 else []
    was = table[change.column][keys.index(change.row)] if change.row in keys else None
    return place, "no such row" if change.kind == "add" else cell_text(was), cell_text(change.value)


def _slimmed(result: Result) -> Result:
    return replace(
        result, sheets=(), project=None, charts=tuple(each for each in result.charts if isinstance(each, Plot | ByDay))
    )


def _values(results: dict[str, Result], figure: Figure) -> Floats:
    return np.array([each.summary.get(figure.name) for each in results.values()], dtype=float)


def _conclusion(results: dict[str, Result], figure: Figure) -> str:
    values, names, currency = _values(results, figure), list(results), next(iter(results.values())).currency
    if not np.isfinite(values).any():
        return ""
    low, high = (
        f'{quantity(values[at], figure.unit, currency)} under "{names[at]}"'
        for at in (np.nanargmin(values), np.nanargmax(values))
    )
    return f"{figure.label} runs from {low} to {high}."


def _figures_table(results: dict[str, Result]) -> ResultTable:
    first, names = next(iter(results.values())), list(results)
    values = np.array([_values(results, figure) * (100 if figure.unit == "%" else 1) for figure in first.figures])
    fields = [
        Field("figure", "Figure", [each.label for each in first.figures]),
        Field("unit", "Unit", [each.unit.replace("$", first.currency) for each in first.figures]),
    ]
    for at, name in enumerate(names):
        fields.append(Field(f"{name}_value", name, values[:, at]))
        fields += [Field(f"{name}_difference", f"Less {names[0]}", values[:, at] - values[:, 0])] * bool(at)
    return ResultTable(
        "figures", "Figures", "Each figure under each scenario, and its difference from the first.", tuple(fields)
    )


def _inputs_table(project: Project) -> ResultTable:
    rows = [(name, *described(change, project)) for name, changes in project.scenarios.items() for change in changes]
    labels = {"scenario": "Scenario", "input": "Input", "base": "In the base", "value": "In the scenario"}
    fields = tuple(Field(name, label, [row[at] for row in rows]) for at, (name, label) in enumerate(labels.items()))
    return ResultTable("inputs", "What differs", f"{number(len(rows))} changes to the inputs.", fields)


def _bars(results: dict[str, Result], figure: Figure) -> Bars:
    return Bars(
        figure.label,
        tuple(results),
        Axis(figure.label, figure.unit),
        (BarSeries(figure.label, _values(results, figure)),),
    )


def _overlays(results: dict[str, Result]) -> Iterator[Chart]:
    """Each chart's main line, from every scenario that has that chart over the same periods."""
    first = next(iter(results.values()))
    for chart in first.charts:
        plot = _plot(chart)
        if (
            plot.x.whole
            or plot.is_map
            or not plot.series
            or any(each.style in ("stack", "blocks") for each in plot.series)
        ):
            continue
        main, series = plot.series[-1 if plot.series[0].colour and not plot.series[-1].colour else 0].label, []
        for colour, (name, result) in enumerate(results.items()):
            comparable = isinstance(chart, Plot) or _periods(result.calendar) == _periods(first.calendar)
            twins = (
                each for other in result.charts if _plot(other).title == plot.title for each in _plot(other).series
            )
            series += [replace(each, label=name, colour=colour) for each in twins if each.label == main and comparable][
                :1
            ]
        overlay = replace(
            plot, title=plot.title + f" ({main})" * (len(plot.series) > 1), series=tuple(series), markers=(), y_top=None
        )
        yield ByDay(overlay) if isinstance(chart, ByDay) else overlay


def _plot(chart: Chart) -> Plot:
    assert isinstance(chart, Plot | ByDay)
    return chart if isinstance(chart, Plot) else chart.plot


def _periods(calendar: Calendar | None) -> object:
    return calendar and (calendar.days, calendar.periods)


STUDY = Study(
    name="compare",
    label="Compare scenarios",
    question="How do the results differ from one scenario to the next?",
    settings_type=Settings,
    uses={},
    needs=_needs,
    solve=run,
    borrows=lambda settings: SINGLE.get(settings.study),
    reports_unused=False,
    spans_scenarios=True,
)

"""One study over a range of one or two inputs, and a tornado chart of several."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from rtpdesk.arrays import Floats
from rtpdesk.model.columns import InputPath, Number, Text, cell_text
from rtpdesk.model.faults import Fault, InputError, NoSolutionError
from rtpdesk.model.formatting import counted, number, quantity
from rtpdesk.model.project import Project
from rtpdesk.solvers.progress import Progress
from rtpdesk.studies.charts import Axis, Bars, BarSeries, Chart, Plot, Series
from rtpdesk.studies.comparing.executors import Outcome, run_all
from rtpdesk.studies.comparing.inputs import MOST_RUNS, Varied, read_varied
from rtpdesk.studies.result import Check, Field, Figure, Result, ResultTable, joined
from rtpdesk.studies.settings import setting
from rtpdesk.studies.single import SINGLE, study_setting
from rtpdesk.studies.study import Study

_PATH = "Start typing a name to see the choices. With * for the row, the values are factors on the whole column."
_VALUES = 'With commas between, or such as "20 to 60 in 5".'


@dataclass(frozen=True)
class Settings:
    study: str = study_setting()
    input: str | None = setting("Input", InputPath(), _PATH, blank="such as units.coal.energy_cost")
    values: str | None = setting("Values", Text(), _VALUES, blank="20 to 60 in 5")
    second_input: str | None = setting("Second input", InputPath(), _PATH, blank="none", group="More")
    second_values: str | None = setting("Its values", Text(), _VALUES, group="More")
    workers: float | None = setting(
        "Workers", Number(minimum=1, whole=True), "How many runs at once.", blank="one a core", group="More"
    )
    tornado: str | None = setting(
        "Tornado inputs",
        InputPath(),
        "Several inputs, with semicolons between. Each moves alone.",
        blank="none",
        group="More",
    )
    swing: float = setting(
        "Their swing",
        Number(above=0, maximum=1),
        "How far each moves either way, as a fraction.",
        default=0.2,
        group="More",
    )


def _needs(project: Project, settings: Settings) -> Iterator[Fault]:
    if settings.input is None and settings.tornado is None:
        yield Fault("must name an input to vary; start typing the name of a unit or load", "settings", "input")
    try:
        _inputs(project, settings)
    except InputError as error:
        yield from error.faults


def _inputs(project: Project, settings: Settings) -> tuple[list[Varied], list[Varied]]:
    named = ((settings.input, settings.values), (settings.second_input, settings.second_values))
    ranged = [read_varied(project, path, values or "") for path, values in named if path]
    swung = [read_varied(project, path, "") for path in (settings.tornado or "").split(";") if path.strip()]
    for each in swung:
        if not isinstance(each.change.value, float):
            raise InputError(
                f'"{each.path.strip()}" holds no number to swing. Use * for the row, to scale the whole column.'
            )
    _require_runs(ranged)
    return ranged, swung


def run(project: Project, settings: Settings, progress: Progress) -> Result:
    ranged, swung = _inputs(project, settings)
    workers = settings.workers and int(settings.workers)
    parts = [sweep(project, settings.study, ranged, workers or None, None, progress)] if ranged else []
    if swung and not (parts and progress.stopping):
        parts.append(_tornado(project, settings, swung, progress))
    return joined(parts)


def sweep(
    project: Project,
    study: str,
    inputs: Sequence[Varied],
    workers: int | None,
    scheduler: str | None,
    progress: Progress,
) -> Result:
    _require_runs(inputs)
    grid = list(product(*(each.values for each in inputs)))
    progress.stage(counted(len(grid), "run"))
    outcomes = run_all(
        project,
        study,
        [[each.to(value) for each, value in zip(inputs, values, strict=True)] for values in grid],
        workers,
        scheduler,
        progress,
    )
    given = [Field(each.path, each.label, [values[at] for values in grid], each.unit) for at, each in enumerate(inputs)]
    result, figures = _result("runs", "Runs", given, outcomes, progress)
    charts = tuple(_response(inputs, figure, _column(outcomes, figure)) for figure in figures)
    values = _column(outcomes, figures[0]) if figures else np.zeros(0)
    if np.isfinite(values).any():
        low, high = (
            quantity(float(each(values)), figures[0].unit, project.currency) for each in (np.nanmin, np.nanmax)
        )
        result = replace(
            result, conclusion=f"{figures[0].label} runs from {low} to {high}. {result.conclusion}".strip()
        )
    return replace(result, charts=charts, study="sweep", currency=project.currency)


def _require_runs(inputs: Sequence[Varied]) -> None:
    for each in inputs:
        if not each.values:
            raise InputError(f'Give the values for "{each.path}", with commas between.')
    if len({each.path for each in inputs}) < len(inputs):
        raise InputError("An input is named twice. Vary it once.")
    if (count := np.prod([float(len(each.values)) for each in inputs])) > MOST_RUNS:
        raise InputError(f"That makes {count:,.0f} runs, and the limit is {MOST_RUNS:,}. Use fewer values.")


def _tornado(project: Project, settings: Settings, inputs: list[Varied], progress: Progress) -> Result:
    moves = [(each, float(each.change.value or 0) * (1 + sign * settings.swing)) for each in inputs for sign in (-1, 1)]
    progress.stage("Tornado")
    outcomes = run_all(
        project,
        settings.study,
        [[], *([each.to(value)] for each, value in moves)],
        int(settings.workers or 0) or None,
        None,
        progress,
    )
    given = [
        Field("input", "Input", ["None", *(each.label for each, _ in moves)]),
        Field("value", "Value", [None, *(value for _, value in moves)]),
    ]
    result, figures = _result("tornado", "Tornado", given, outcomes, progress)
    charts, swing = [], number(100 * settings.swing)
    for figure in figures[:2]:
        values = _column(outcomes, figure)
        change = (values[1:] - values[0]).reshape(-1, 2)
        order = np.argsort(-np.nan_to_num(abs(change).sum(axis=1)), kind="stable")
        sides = (BarSeries(f"{swing}% less", change[order, 0]), BarSeries(f"{swing}% more", change[order, 1], 1))
        charts.append(
            Bars(
                f"What moves {figure.label.lower()}",
                tuple(inputs[at].label for at in order),
                Axis("Change", figure.unit),
                sides,
            )
        )
    lead = [f"{figures[0].label} is moved most by {chart.categories[0]}." for chart in charts[:1]]
    return replace(result, charts=tuple(charts), conclusion=" ".join([*lead, result.conclusion]).strip())


def _result(
    name: str, label: str, given: list[Field], outcomes: list[Outcome], progress: Progress
) -> tuple[Result, list[Figure]]:
    """And the study's headline figures. If no run has an answer, raises the first one's error."""
    solved = [each for each in outcomes if each.figures]
    if not solved:
        progress.raise_if_stopping()
        raise (NoSolutionError if outcomes[0].status == "no solution" else InputError)(outcomes[0].message)
    figures = list({figure.name: figure for each in solved for figure in each.figures}.values())
    fields = (
        *given,
        *(Field(figure.name, figure.label, _column(outcomes, figure), figure.unit, figure.help) for figure in figures),
        Field("status", "Status", [each.status for each in outcomes]),
        Field("message", "Why not", [each.message for each in outcomes]),
    )
    passed, lost = sum(each.checks_pass for each in solved), len(outcomes) - len(solved)
    result = Result(
        status="stopped"
        if progress.stopping
        else "optimal"
        if {each.status for each in outcomes} == {"optimal"}
        else "feasible",
        conclusion=f"{counted(lost, 'run')} gave no answer; the table says why." * bool(lost),
        figures=(
            Figure(
                name,
                f"{label} solved" if name == "runs" else "Tornado runs solved",
                len(solved),
                "",
                f"Of {len(outcomes)}.",
                True,
            ),
        ),
        sheets=(ResultTable(name, label, "A row for each run.", fields),),
        charts=(),
        checks=(Check(f"{label}: every run passes its checks", passed == len(solved), f"{passed} of {len(solved)}"),),
        warnings=tuple(f"Run {at}: {each.message}" for at, each in enumerate(outcomes, 1) if each.message)[:20],
    )
    return result, [figure for figure in figures if figure.headline]


def _column(outcomes: list[Outcome], figure: Figure) -> Floats:
    return np.array(
        [next((f.value for f in each.figures if f.name == figure.name), None) for each in outcomes], dtype=float
    )


def _response(inputs: Sequence[Varied], figure: Figure, values: Floats) -> Chart:
    first, axis = inputs[0], Axis(figure.label, figure.unit)
    labels = [
        ", ".join(f"{each.label} {cell_text(v)}" for each, v in zip(inputs[1:], rest, strict=True))
        for rest in product(*(each.values for each in inputs[1:]))
    ]
    lines = list(enumerate(zip(labels, values.reshape(len(first.values), -1).T, strict=True)))
    if not all(isinstance(each, float) for each in first.values):
        return Bars(
            figure.label,
            tuple(map(cell_text, first.values)),
            axis,
            tuple(BarSeries(label or figure.label, y, at) for at, (label, y) in lines),
        )
    x = np.array(first.values, dtype=float)
    order = np.argsort(x)
    series = [Series(label or figure.label, x[order], y[order], colour=at) for at, (label, y) in lines]
    return Plot(
        figure.label,
        Axis(first.label, first.unit),
        axis,
        (*series, *(replace(each, label="", style="points") for each in series)),
    )


STUDY = Study(
    name="sweep",
    label="Sweep",
    question="How does the result respond as an input moves, and which inputs matter most?",
    settings_type=Settings,
    uses={},
    needs=_needs,
    solve=run,
    borrows=lambda settings: SINGLE.get(settings.study),
    reports_unused=False,
)

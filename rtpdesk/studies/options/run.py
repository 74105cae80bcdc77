"""From a project to a result."""

from collections.abc import Iterator

from rtpdesk.model.faults import Fault
from rtpdesk.model.project import Project
from rtpdesk.solvers.calls import DoubleCall
from rtpdesk.solvers.progress import Progress
from rtpdesk.studies.options.double import double_call
from rtpdesk.studies.options.settings import DOUBLE_CALL, Settings
from rtpdesk.studies.options.single import single_calls
from rtpdesk.studies.result import Result, joined
from rtpdesk.studies.spot import needs_prices


def uses_spot_prices(settings: Settings) -> bool:
    """A double call alone needs none."""
    return settings.prices is not None or settings.strikes is not None or settings.forward is None


def needs(project: Project, settings: Settings) -> Iterator[Fault]:
    missing = [name for name in DOUBLE_CALL if getattr(settings, name) is None]
    if len(missing) < len(DOUBLE_CALL):
        yield from (Fault("must be filled in, to complete the double call", "settings", name) for name in missing)
    if uses_spot_prices(settings):
        yield from needs_prices(project, settings.prices)


def run(project: Project, settings: Settings, progress: Progress) -> Result:
    parts = [single_calls(project, settings, progress)] if uses_spot_prices(settings) else []
    if settings.forward is not None:
        parts.append(
            double_call(DoubleCall(**{name: getattr(settings, name) for name in DOUBLE_CALL}), project.currency)
        )
    return joined(parts)

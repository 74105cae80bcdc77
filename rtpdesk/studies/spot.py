"""The prices that a study measures against: a profile, or those of the real-time price study."""

from collections.abc import Iterator

from rtpdesk.arrays import Floats
from rtpdesk.model.faults import Fault
from rtpdesk.model.project import Project
from rtpdesk.model.timeline import Timeline
from rtpdesk.solvers.progress import Progress, StoppedError
from rtpdesk.studies import rtp
from rtpdesk.studies.result import Check


def can_price(project: Project, profile: str | None) -> bool:
    return profile is not None or bool(project["units"].size and project["loads"].size)


def needs_prices(project: Project, profile: str | None) -> Iterator[Fault]:
    if not can_price(project, profile):
        yield Fault(
            "must name a profile, as there are no units and loads to set real-time prices", "settings", "prices"
        )


def spot_prices(
    project: Project, timeline: Timeline, profile: str | None, days: str | None, progress: Progress
) -> tuple[Floats, list[Check], list[str]]:
    """By period, with the proof of real-time prices and a note that they were used."""
    if profile is not None:
        return timeline.series(profile), [], []
    progress.stage("Finding real-time prices")
    result = rtp.STUDY.run(rtp.STUDY.configure(project, {"days": days}), progress.silenced())
    if result.status == "stopped":
        raise StoppedError
    price = timeline.from_input_order(result.tables["prices"]["price"])
    passed = sum(check.passed for check in result.checks)
    check = Check(
        "The real-time prices pass their checks", passed == len(result.checks), f"{passed} of {len(result.checks)}"
    )
    unfinished = ["The real-time prices reached their time limit."] * (result.status == "time_limit")
    return price, [check], ["The prices are those of the real-time price study, with its own settings.", *unfinished]

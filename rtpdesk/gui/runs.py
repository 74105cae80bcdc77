"""Studies run in worker threads, each on a frozen project."""

import threading
import time
from dataclasses import replace
from typing import Any

from PySide6.QtCore import QObject, QTimer, Signal

from rtpdesk.gui.document import Document
from rtpdesk.gui.interpreter import give_way
from rtpdesk.log import log_fault
from rtpdesk.model.faults import InputError, NoSolutionError
from rtpdesk.model.project import Project
from rtpdesk.solvers.progress import Progress, StoppedError
from rtpdesk.studies.result import Result
from rtpdesk.studies.study import Study

_POLL_MS = 40


class Run(Progress):
    """The worker writes here and the window reads, so no Qt object is ever touched from another thread."""

    shows_previews = True

    def __init__(self, study: Study[Any], project: Project) -> None:
        super().__init__()
        self.study, self.started = study, time.monotonic()
        self.text, self.fraction = "Starting", 0.0
        self.history: list[tuple[float, float]] = []
        self.outcome: Result | Exception | None = None
        self.first_part: Result | None = None
        self._currency = project.currency
        self.thread = threading.Thread(target=self._work, args=(project,), name=f"study {study.name}", daemon=True)
        self.thread.start()

    def stage(self, text: str) -> None:
        self.text, self.fraction = text, 0.0

    def advance(self, fraction: float) -> None:
        self.fraction = fraction

    def bounds(self, lower: float, upper: float) -> None:
        self.history.append((lower, upper))

    def preview(self, answer: object) -> None:
        if isinstance(answer, Result):
            self.first_part = replace(answer, currency=self._currency, status="partial")

    def _work(self, project: Project) -> None:
        give_way()
        try:
            self.outcome = self.study.run(project, self)
        except (InputError, NoSolutionError, StoppedError) as error:
            self.outcome = error
        except Exception as error:
            self.outcome = RuntimeError(log_fault(error))


class Runs(QObject):
    """At most one run of each study counts. One that is superseded is told to stop, and its answer is dropped."""

    changed = Signal()
    """A run began, ended or was told to stop."""
    progressed = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document = document
        self.active: dict[str, Run] = {}
        self.errors: dict[str, Exception] = {}
        self._dropped: list[Run] = []
        self._timer = QTimer(self, interval=_POLL_MS)
        self._timer.timeout.connect(self._poll)
        document.replaced.connect(self.drop_all)
        document.changed.connect(self.errors.clear)

    def start(self, study: Study[Any]) -> None:
        self._drop(study.name)
        self.errors.pop(study.name, None)
        self.active[study.name] = Run(study, self._document.input_for(study))
        self._timer.start()
        self.changed.emit()

    def stop(self, name: str) -> None:
        """Its best answer so far is still taken, unless a new run begins first."""
        if name in self.active:
            self.active[name].stop()
            self.changed.emit()

    def is_busy(self, name: str) -> bool:
        return name in self.active and not self.active[name].stopping

    def drop_all(self) -> None:
        for name in list(self.active):
            self._drop(name)
        self.changed.emit()

    def finish(self, seconds: float) -> bool:
        """Stops everything. False if a solver is still in a step that cannot be interrupted."""
        self.drop_all()
        deadline = time.monotonic() + seconds
        for run in self._dropped:
            run.thread.join(max(deadline - time.monotonic(), 0))
        return not any(run.thread.is_alive() for run in self._dropped)

    def _drop(self, name: str) -> None:
        self._dropped = [run for run in self._dropped if run.thread.is_alive()]
        if name in self.active:
            self._dropped.append(self.active.pop(name))
            self._dropped[-1].stop()

    def _poll(self) -> None:
        for name, run in list(self.active.items()):
            if run.outcome is None:
                continue
            del self.active[name]
            if isinstance(run.outcome, Result):
                self._document.set_result(run.outcome)
            elif not isinstance(run.outcome, StoppedError):
                self.errors[name] = run.outcome
            self.changed.emit()
        self.progressed.emit()
        if not self.active:
            self._timer.stop()

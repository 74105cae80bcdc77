"""Runs of a sweep go through a standard executor: local processes, or a Dask cluster."""

import multiprocessing
import os
import threading
from collections.abc import Iterator, Sequence
from concurrent.futures import BrokenExecutor, Executor, Future, ProcessPoolExecutor, wait
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from rtpdesk.log import log_fault
from rtpdesk.model.changes import Change
from rtpdesk.model.faults import InputError, NoSolutionError
from rtpdesk.model.project import Project
from rtpdesk.model.scenarios import applied
from rtpdesk.solvers.progress import Progress
from rtpdesk.studies.result import Figure
from rtpdesk.studies.single import SINGLE

_WORKER_DIED = (
    "A worker ended early. If memory ran out, use fewer workers. A Python script must start its sweep under "
    'if __name__ == "__main__".'
)


@dataclass(frozen=True)
class Outcome:
    status: str
    figures: tuple[Figure, ...] = ()
    checks_pass: bool = True
    message: str = ""


def run_all(
    project: Project,
    study: str,
    runs: Sequence[Sequence[Change]],
    workers: int | None,
    scheduler: str | None,
    progress: Progress,
) -> list[Outcome]:
    """In the order of `runs`. After Stop, those that had not finished have the status 'not run'."""
    with _cluster(scheduler) if scheduler else _processes(min(workers or os.cpu_count() or 1, len(runs))) as executor:
        futures = [executor.submit(run_one, project, study, changes) for changes in runs]
        while (pending := wait(futures, timeout=0.1).not_done) and not progress.stopping:
            progress.advance(1 - len(pending) / len(futures))
        outcomes = list(map(_outcome, futures))
        for future in futures:
            future.cancel()
    return outcomes


def run_one(project: Project, study: str, changes: Sequence[Change]) -> Outcome:
    try:
        result = SINGLE[study].run(applied(project, changes))
    except (InputError, NoSolutionError) as error:
        return Outcome(
            "bad input" if isinstance(error, InputError) else "no solution", message=str(error).splitlines()[0]
        )
    return Outcome(result.status, result.figures, all(check.passed for check in result.checks))


def _outcome(future: Future[Outcome]) -> Outcome:
    if not future.done():
        return Outcome("not run")
    if (error := future.exception()) is None:
        return future.result()
    return Outcome("failed", message=_WORKER_DIED if isinstance(error, BrokenExecutor) else log_fault(error))


@contextmanager
def _processes(count: int) -> Iterator[Executor]:
    # Forking would copy the window's threads in mid-stride.
    context = multiprocessing.get_context("spawn")
    watched, held = context.Pipe(duplex=False)
    pool = ProcessPoolExecutor(min(count, 60), context, _end_with, (watched,))
    try:
        yield pool
    finally:
        held.close()
        pool.shutdown(cancel_futures=True)


def _end_with(pipe: Any) -> None:
    """A worker ends at once when the pipe closes, whether by Stop or by the death of the program."""

    def watch() -> None:
        try:
            pipe.recv()
        finally:
            os._exit(0)

    threading.Thread(target=watch, daemon=True).start()


@contextmanager
def _cluster(address: str) -> Iterator[Executor]:
    try:
        from distributed import Client
    except ImportError:
        raise InputError('A cluster needs Dask. Install it with: pip install "rtpdesk[cluster]"') from None
    try:
        client: Any = Client(address, timeout=10, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f'Cannot reach a Dask scheduler at "{address}": {error}') from None
    with client:
        yield client.get_executor(pure=False)

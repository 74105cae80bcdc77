"""A linear or integer minimisation in HiGHS, built from arrays and kept for warm re-solves."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeAlias

import highspy
import numpy as np

from rtpdesk.arrays import Floats, Ints

# Rows, columns and values, broadcast against each other. Rows are counted from the first one being added.
Entries: TypeAlias = tuple[Ints | int, Ints | int, Floats | float]

_Status = highspy.HighsModelStatus
_INFEASIBLE = (_Status.kInfeasible, _Status.kUnboundedOrInfeasible)
_CUT_SHORT = (_Status.kInterrupt, _Status.kTimeLimit, _Status.kSolutionLimit, _Status.kObjectiveTarget)
_SETTLED = (_Status.kOptimal, _Status.kModelEmpty, *_CUT_SHORT, *_INFEASIBLE)


class InfeasibleError(Exception):
    """No point meets the constraints."""


class SolverError(Exception):
    """HiGHS could not finish, which in practice means that the numbers span too many orders of magnitude."""


@dataclass(frozen=True, eq=False)
class Solution:
    cost: float
    bound: float
    values: Floats
    reduced_costs: Floats
    duals: Floats
    """These last two mean nothing in an integer model."""


class Model:
    """One thread at a time may use it. Solving releases the GIL."""

    def __init__(self, **options: Any) -> None:
        self._highs: Any = highspy.Highs()  # type: ignore[no-untyped-call]
        self._integer = False
        # One thread each: the callers spread whole models over the cores, and more can crash on Windows.
        self.set_options(output_flag=False, threads=1, **options)

    def set_options(self, **options: Any) -> None:
        for name, value in options.items():
            self._highs.setOptionValue(name, value)

    @property
    def column_count(self) -> int:
        return int(self._highs.getNumCol())

    def add_columns(self, cost: Floats, lower: Floats | float = 0.0, upper: Floats | float = np.inf) -> Ints:
        """Returns the new columns' numbers, in the shape of `cost`."""
        first, none = self.column_count, np.zeros(0, dtype=np.int32)
        flat = [np.broadcast_to(each, cost.shape).astype(float).ravel() for each in (cost, lower, upper)]
        self._check(self._highs.addCols(cost.size, *flat, 0, none, none, np.zeros(0)))
        return np.arange(first, first + cost.size).reshape(cost.shape)

    def add_rows(self, lower: Floats, *entries: Entries, upper: Floats | float = np.inf) -> Ints:
        """Adds lower <= sum of entries <= upper, and returns the new rows' numbers. No entry may repeat."""
        rows, columns, values = _triplets(entries)
        kept = np.flatnonzero(values)
        kept = kept[np.argsort(rows[kept], kind="stable")]
        starts = np.searchsorted(rows[kept], np.arange(lower.size))
        first, uppers = self._highs.getNumRow(), np.broadcast_to(upper, lower.shape).ravel()
        self._check(
            self._highs.addRows(lower.size, lower.ravel(), uppers, kept.size, starts, columns[kept], values[kept])
        )
        return np.arange(first, first + lower.size).reshape(lower.shape)

    def add_empty_rows(self, upper: Floats) -> None:
        """For columns to fill."""
        none = np.zeros(0, dtype=np.int32)
        self._check(self._highs.addRows(upper.size, np.full(upper.size, -np.inf), upper, 0, none, none, np.zeros(0)))

    def add_dense_columns(self, cost: Floats, entries: Floats) -> None:
        """`entries` is by new column and row."""
        columns, rows = np.nonzero(entries)
        starts, bounds = (
            np.searchsorted(columns, np.arange(cost.size)),
            (np.zeros(cost.size), np.full(cost.size, np.inf)),
        )
        self._check(self._highs.addCols(cost.size, cost, *bounds, rows.size, starts, rows, entries[columns, rows]))

    def set_bounds(self, columns: Ints, lower: Floats | float, upper: Floats | float) -> None:
        bounds = (np.broadcast_to(each, columns.shape).astype(float).ravel() for each in (lower, upper))
        self._check(self._highs.changeColsBounds(columns.size, columns.ravel(), *bounds))

    def set_costs(self, columns: Ints, cost: Floats | float) -> None:
        costs = np.broadcast_to(cost, columns.shape).astype(float).ravel()
        self._check(self._highs.changeColsCost(columns.size, columns.ravel(), costs))

    def make_integer(self, columns: Ints) -> None:
        self._integer = self._integer or columns.size > 0
        self._highs.changeColsIntegrality(columns.size, columns.ravel(), np.ones(columns.size, dtype=np.uint8))

    def suggest(self, columns: Ints, values: Floats) -> None:
        """Offers the integer part of a first solution, for HiGHS to complete."""
        self._highs.setSolution(columns.size, columns.ravel(), values.astype(float).ravel())

    def interrupt_when(self, should_stop: Callable[[], bool]) -> None:
        """Each poll takes the GIL, so this is for long solves only. HiGHS's own cancel flag never clears."""

        def poll(event: Any) -> None:
            event.data_in.user_interrupt = should_stop()

        self._highs.cbSimplexInterrupt.subscribe(poll)
        self._highs.cbMipInterrupt.subscribe(poll)

    def on_lower_bound(self, report: Callable[[float], None]) -> None:
        """Reports the integer search's bound as it goes."""
        self._highs.cbMipLogging.subscribe(lambda event: report(event.data_out.mip_dual_bound))
        self.set_options(output_flag=True, log_to_console=False, mip_min_logging_interval=0.5)

    def solve(self) -> Solution:
        """For a model that nothing interrupts."""
        solution = self.solve_until_interrupted()
        assert solution is not None
        return solution

    def solve_until_interrupted(self) -> Solution | None:
        """An interrupted integer solve gives its best solution; None if there is nothing to give."""
        status = self._run()
        if status in _INFEASIBLE:
            raise InfeasibleError
        info, solution = self._highs.getInfo(), self._highs.getSolution()
        feasible = info.primal_solution_status == highspy.SolutionStatus.kSolutionStatusFeasible
        if status in _CUT_SHORT and not (self._integer and feasible):
            return None
        cost = info.objective_function_value
        arrays = (np.array(each) for each in (solution.col_value, solution.col_dual, solution.row_dual))
        return Solution(cost, info.mip_dual_bound if self._integer else cost, *arrays)

    def _run(self) -> Any:
        self._highs.run()
        status = self._highs.getModelStatus()
        if status not in _SETTLED or (status in _INFEASIBLE and not self._integer):
            # A warm start keeps the scaling chosen before rows were added, and can mislead.
            self._highs.passModel(self._highs.getModel())
            self.set_options(presolve="choose")
            self._highs.run()
            status = self._highs.getModelStatus()
        if status not in _SETTLED:
            raise SolverError(self._highs.modelStatusToString(status))
        return status

    @staticmethod
    def _check(status: Any) -> None:
        if status == highspy.HighsStatus.kError:
            raise SolverError("a value is out of range")


class BatchedModel(Model):
    """Gathers columns and rows, and hands them over at once: HiGHS takes longer over each addition as a model grows."""

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self._columns: list[list[Floats]] = []
        self._rows: list[list[Any]] = []
        self._counts, self._rows_passed = [0, 0], 0

    @property
    def column_count(self) -> int:
        return self._counts[0]

    def add_columns(self, cost: Floats, lower: Floats | float = 0.0, upper: Floats | float = np.inf) -> Ints:
        zero = np.zeros(cost.shape)
        self._columns.append([(each + zero).ravel() for each in (cost, lower, upper)])
        return self._number(0, cost)

    def add_rows(self, lower: Floats, *entries: Entries, upper: Floats | float = np.inf) -> Ints:
        rows, columns, values = _triplets(entries)
        kept, first = np.flatnonzero(values), self._counts[1] - self._rows_passed
        self._rows.append(
            [lower.ravel(), (upper + np.zeros(lower.shape)).ravel(), first + rows[kept], columns[kept], values[kept]]
        )
        return self._number(1, lower)

    def set_costs(self, columns: Ints, cost: Floats | float) -> None:
        self._hand_over()
        super().set_costs(columns, cost)

    def make_integer(self, columns: Ints) -> None:
        self._hand_over()
        super().make_integer(columns)

    def _run(self) -> Any:
        self._hand_over()
        return super()._run()

    def _number(self, axis: int, like: Floats) -> Ints:
        self._counts[axis] += like.size
        return np.arange(self._counts[axis] - like.size, self._counts[axis]).reshape(like.shape)

    def _hand_over(self) -> None:
        if self._columns:
            super().add_columns(*(np.concatenate(each) for each in zip(*self._columns, strict=True)))
        if self._rows:
            lower, upper, rows, columns, values = (np.concatenate(each) for each in zip(*self._rows, strict=True))
            super().add_rows(lower, (rows, columns, values), upper=upper)
        self._columns, self._rows, self._rows_passed = [], [], self._counts[1]


def _triplets(entries: tuple[Entries, ...]) -> list[Any]:
    parts = [[each.ravel() for each in np.broadcast_arrays(*map(np.asarray, entry))] for entry in entries]
    return [np.concatenate(each) for each in zip(*parts, strict=True)]

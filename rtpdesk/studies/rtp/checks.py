"""The proof of a result, from the inputs and the reported plan."""

from collections.abc import Iterator

import numpy as np

from rtpdesk.model.formatting import number
from rtpdesk.studies.result import Check, agreement
from rtpdesk.studies.rtp.accounts import Account, Books, StoreAccount


def feasible_plan(books: Books) -> Iterator[Check]:
    """For every method."""
    short = max(float((books.load_mw - books.supply_mw - books.curtailed_mw).max()), 0.0)
    yield Check("Supply meets demand", short <= books.negligible_mw, f"largest shortfall {_mw(short, books)} MW")
    breach = max(_output_breach(each) for each in books.accounts)
    passed = breach <= books.negligible_mw and all(_commitments_nest(each) for each in books.accounts)
    yield Check("Output is within what is committed", passed, f"largest breach {_mw(breach, books)} MW")
    limited = [each for each in books.accounts if np.isfinite(each.resource.energy_limit)]
    if limited:
        over = max(0.0, *(each.energy_mwh - each.resource.energy_limit * each.resource.count for each in limited))
        passed = over <= books.negligible_mw * books.timeline.weighted_hours.max()
        yield Check("Energy limits are kept", passed, f"largest excess {_mw(over, books)} MWh")
    if books.stores or any(each.resource.flexible for each in books.accounts):
        breach = max(*map(_flexibility_breach, books.accounts), *map(_store_breach, books.stores), 0.0)
        passed = breach <= books.negligible_mw * max(books.timeline.hours.sum(), 1)
        yield Check(
            "Storage, shifting and contract limits are kept", bool(passed), f"largest breach {_mw(breach, books)}"
        )
    recomputed = books.supply_cost + books.curtailment_cost + books.other_cost
    yield _agree("The cost adds up", books, ("reported", books.total_cost), ("recomputed", recomputed))
    passed = books.lower_bound <= books.total_cost + books.negligible_money
    yield Check("The lower bound is below the cost", passed, _both(("bound", books.lower_bound), ("cost", recomputed)))


def optimal_prices(books: Books) -> Iterator[Check]:
    """For the linear programme, solved to the end."""
    yield _agree("No plan costs less", books, ("bound from the prices", dual_bound(books)), ("cost", books.total_cost))
    gains = [each.resource.count * each.best_rent - each.rent for each in books.accounts]
    gain = float(np.max(gains + [each.own_best.rent - each.rent for each in books.stores]))
    detail = f"largest gain {number(round(max(gain, 0), 4))}"
    yield Check("Nobody gains by departing from the plan", gain <= books.negligible_money, detail)
    covered = books.supply_cost + sum(each.resource.count * each.best_rent for each in books.units)
    covered += sum(each.own_best.rent for each in books.stores)
    yield _agree("Revenue is supply cost plus rents", books, ("revenue", books.revenue), ("cost plus rents", covered))


def whole_commitments(books: Books, annual_is_fixed: bool = False) -> Check:
    """With partial annual commitment, a day commits all of the annual share or none of it."""
    if annual_is_fixed:
        off = max(float(np.minimum(each.daily, abs(each.daily - each.annual)).max()) for each in books.accounts)
    else:
        values = np.concatenate([[*each.daily, each.annual, each.other] for each in books.accounts])
        off = float(abs(values - values.round()).max())
    return Check("Commitments are all or nothing", off <= 1e-6, f"largest fraction {number(round(off, 9))}")


def bound_from_prices(books: Books) -> Check:
    return _agree(
        "The lower bound follows from the prices",
        books,
        ("reported", books.lower_bound),
        ("recomputed", dual_bound(books)),
    )


def prices_call_enough(books: Books, annual_is_fixed: bool) -> Check:
    short = max(float(books.unwilling_mw(annual_is_fixed).max()), 0.0)
    detail = f"largest shortfall {_mw(short, books)} MW"
    return Check("The prices call forth enough supply", short <= books.negligible_mw, detail)


def dual_bound(books: Books) -> float:
    """Equation (11). It bounds every plan's cost only if no price is negative."""
    if books.price.min() < 0 or any(each.limit_price < 0 for each in books.accounts):
        return -np.inf
    rents = sum(each.resource.count * each.best_rent for each in books.accounts)
    return books.full_bill - rents - sum(each.own_best.rent for each in books.stores)


def _flexibility_breach(account: Account) -> float:
    resource, timeline = account.resource, account.timeline
    energy, made_up = timeline.hours * account.output_mw, timeline.hours * account.makeup_mw
    daily, share = timeline.by_day(energy), account.output_mw / np.maximum(resource.capacity_mw, 1e-12)
    breaches = (
        daily.max() - resource.daily_limit * (resource.count or 1),
        timeline.weight @ account.daily - resource.max_events,
        timeline.weighted_hours @ share - resource.max_hours,
        abs(timeline.by_day(made_up) - resource.makeup * daily).max(),
        (made_up - resource.makeup * (daily[timeline.day] - energy)).max(),
        account.makeup_mw.max() - resource.makeup_mw,
    )
    return float(max(breaches))


def _store_breach(account: StoreAccount) -> float:
    store, level, timeline = account.store, account.level_mwh, account.timeline
    change = timeline.hours * (store.efficiency * account.charge_mw - account.discharge_mw)
    power = max(account.charge_mw.max(), account.discharge_mw.max()) - store.power_mw
    return float(
        max(abs(level - level[timeline.before] - change).max(), level.max() - store.energy_mwh, -level.min(), power)
    )


def _output_breach(account: Account) -> float:
    committed, resource = account.daily[account.timeline.day], account.resource
    above, below = account.output_mw - committed * resource.capacity_mw, committed * resource.min_mw - account.output_mw
    return max(float(above.max()), float(below.max()), 0.0)


def _commitments_nest(account: Account) -> bool:
    """Equations (7) and (8')."""
    slack = 1e-6 * max(account.resource.count, 1)
    within_annual = -slack <= account.daily.min() and account.daily.max() <= account.annual + slack
    return bool(within_annual and -slack <= account.other <= account.resource.count - account.annual + slack)


def _agree(name: str, books: Books, first: tuple[str, float], second: tuple[str, float]) -> Check:
    return agreement(name, *first, *second, books.negligible_money)


def _both(*amounts: tuple[str, float]) -> str:
    return "; ".join(f"{label} {number(value, 9)}" for label, value in amounts)


def _mw(value: float, books: Books) -> str:
    return number(value) if value > 1e-3 * books.negligible_mw else "0"

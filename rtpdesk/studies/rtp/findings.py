"""The result's figures, and what they mean in words."""

from collections.abc import Iterator

from rtpdesk.model.formatting import counted, listing, number, quantity
from rtpdesk.studies.result import Figure
from rtpdesk.studies.rtp.accounts import Books


def figures(books: Books) -> Iterator[Figure]:
    served = sum(each.served_mwh for each in books.loads)
    curtailed = float(books.timeline.weighted_hours @ books.curtailed_mw)
    yield Figure("total_cost", "Total cost", books.total_cost, "$", "Supply, curtailment and other service.", True)
    yield Figure("revenue", "Revenue", books.revenue, "$", "Price times the energy served on real-time prices.", True)
    average = books.revenue / served if served > books.negligible_mw else None
    yield Figure("average_price", "Average price", average, "$/MWh", "Revenue over the energy served.", True)
    yield Figure("peak_price", "Peak price", float(books.price.max()), "$/MWh", "The highest in any period.", True)
    yield Figure("supply_cost", "Supply cost", books.supply_cost, "$", "The units' energy, daily and annual costs.")
    yield Figure(
        "curtailment_cost",
        "Curtailment cost",
        books.curtailment_cost,
        "$",
        "What customers lose against their stated demand.",
    )
    yield Figure("other_service_cost", "Other service cost", books.other_cost, "$", "Borne by loads that take it.")
    yield Figure("served_mwh", "Energy served", served, "MWh", "On real-time prices.")
    yield Figure("curtailed_mwh", "Energy curtailed", curtailed, "MWh")
    yield Figure("lower_bound", "Lower bound", books.lower_bound, "$", "No plan can cost less.")
    yield Figure("gap", "Gap", _gap(books), "%", "The most that a better plan could save.")
    shortfall = max(books.supply_cost - books.revenue, 0.0)
    shortfall *= shortfall > books.negligible_money
    yield Figure("revenue_shortfall", "Cost not recovered", shortfall, "$", "Supply cost that revenue fails to cover.")


def conclusion(books: Books, currency: str) -> str:
    peak = int(books.price.argmax())
    low, high = (quantity(float(price), "$/MWh", currency) for price in (books.price.min(), books.price[peak]))
    prices = f"Prices run from {low} to {high}, highest on {books.timeline.place(peak)}."
    surplus = books.revenue - books.supply_cost
    if abs(surplus) <= books.negligible_money:
        cover = "Revenue just covers the cost of supply."
    else:
        verb = "exceeds" if surplus > 0 else "falls short of"
        cover = f"Revenue {verb} the cost of supply by {quantity(abs(surplus), '$', currency)}."
    bound = f" No plan is more than {number(100 * _gap(books), 2)}% cheaper." if _gap(books) > 1e-6 else ""
    return f"{f'The price is {high} throughout.' if low == high else prices} {cover}{bound}"


def incentive_warnings(books: Books, currency: str) -> Iterator[str]:
    """Section 3: marginal prices with whole units fixed leave out the fixed costs."""
    if (shortfall := books.supply_cost - books.revenue) > books.negligible_money:
        yield f"These prices do not recover the cost of supply: revenue is {quantity(shortfall, '$', currency)} short."
    if losers := [each.resource.name for each in books.accounts if each.rent < -books.negligible_money]:
        yield f"These lose money by following the plan, and would not do so unpaid: {listing(losers)}."
    if books.stores or any(each.resource.flexible for each in books.accounts):
        return  # What they would do of their own accord has no closed form.
    short = books.unwilling_mw()
    if short.max() > books.negligible_mw:
        periods = counted(int((short > books.negligible_mw).sum()), "period")
        worst = f"{number(float(short.max()))} MW on {books.timeline.place(int(short.argmax()))}"
        yield f"If units and customers did only what these prices pay for, {periods} would be short, by up to {worst}."


def _gap(books: Books) -> float:
    gap = (books.total_cost - books.lower_bound) / abs(books.total_cost) if books.total_cost else 0.0
    return gap if gap > 1e-10 else 0.0

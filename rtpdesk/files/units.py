"""Units as people write them, and the factors that turn them into the program's."""

import re
from decimal import Decimal

CURRENCY = r"(?:US\$|[A-Z]?\$|[€£¥₹]|USD|EUR|GBP|CHF|CAD|AUD|JPY|INR)"

_POWER = {"w": "1e-6", "kw": "1e-3", "mw": "1", "gw": "1e3"}
_ENERGY = {"wh": "1e-6", "kwh": "1e-3", "mwh": "1", "gwh": "1e3", "twh": "1e6"}
_TIME = {"h": "1", "hr": "1", "hrs": "1", "hour": "1", "hours": "1"}
_MONEY = {"$": "1", "k$": "1e3", "$k": "1e3", "$000": "1e3", "m$": "1e6", "$m": "1e6"}
_CENTS = dict.fromkeys(("¢", "c", "ct", "cent", "cents", "p"), "0.01")
_SIMPLE = {
    **{
        name: (base, Decimal(size))
        for base, sizes in (("MW", _POWER), ("MWh", _ENERGY), ("h", _TIME), ("$", _MONEY | _CENTS))
        for name, size in sizes.items()
    },
    **dict.fromkeys(("min", "minutes"), ("h", Decimal(1) / 60)),
    **dict.fromkeys(("day", "days"), ("days", Decimal(1))),
    "%": ("", Decimal("0.01")),
}


def measure(unit: str) -> tuple[str, Decimal] | None:
    """The base unit and the size in it, so '$/kWh' is ('$/MWh', 1000). None if it is no unit that is known."""
    parts = re.split(r"/|\sper\s", re.sub(CURRENCY, "$", unit, flags=re.IGNORECASE).lower())
    known = [_SIMPLE.get(part.replace(" ", "")) for part in parts]
    if len(known) > 2 or known[0] is None or known[-1] is None:
        return None
    return known[0] if len(known) == 1 else (f"{known[0][0]}/{known[-1][0]}", known[0][1] / known[-1][1])


def factor(written: str, wanted: str | None) -> Decimal | None:
    """What to multiply by; None if the units do not convert. With nothing wanted, the base unit is."""
    if wanted is not None and written.strip().lower() == wanted.lower():
        return Decimal(1)
    given = measure(written)
    if given is None or wanted is None:
        return given and given[1]
    base = measure(wanted) or (wanted, Decimal(1))
    same = given[0] == base[0] or (given == ("$", Decimal(1)) and base[0].startswith("$/"))
    return given[1] / base[1] if same else None


def scaled(value: float, by: Decimal) -> float:
    """In decimal, so that 1,100 kW is the same 1.1 MW as if it had been typed so."""
    return value if by == 1 else float(Decimal(repr(value)) * by)

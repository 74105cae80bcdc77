"""Numbers as a reader wants them: rounded, grouped and with their unit. Editors and files keep every digit."""

import math

_LARGE = ((1e9, " bn"), (1e6, " M"))
_ENERGY = ((1e6, "TWh"), (1e4, "GWh"))


_marks = {ord("."): ".", ord(","): ","}


def use_marks(decimal: str, thousands: str) -> None:
    """The window follows the user's locale. Files and the command line never do."""
    _marks.update({ord("."): decimal, ord(","): thousands})


def decimal_mark() -> str:
    return _marks[ord(".")]


def localised(digits: str) -> str:
    return digits.translate(_marks)


def number(value: float, digits: int = 4) -> str:
    """At least `digits` significant figures, with no exponent for everyday sizes and no trailing zeros."""
    if math.isnan(value):
        return "n/a"
    if value == 0 or math.isinf(value):
        return "0" if value == 0 else "unlimited"
    if abs(value) < 1e-6:
        return localised(f"{value:.1e}")
    places = max(0, digits - 1 - math.floor(math.log10(abs(value))))
    text = f"{value:,.{places}f}"
    return localised(text.rstrip("0").rstrip(".") if places else text)


def quantity(value: float | None, unit: str, currency: str = "$") -> str:
    """Such as '$741.2 M', '$38.50/MWh', '4.082 TWh' or '12.5%'. A value in % is a fraction."""
    if value is None or math.isnan(value):
        return "n/a"
    if unit.startswith("$"):
        return _money(value, currency) + unit[1:]
    if unit == "%":
        return f"{number(100 * value)}%"
    if unit == "MWh":
        for least, larger in _ENERGY:
            if abs(value) >= least:
                return f"{number(value / (1e6 if larger == 'TWh' else 1e3))} {larger}"
    return f"{number(value)} {unit.replace('$', currency)}".strip()


def listing(names: list[str], most: int = 5) -> str:
    """Such as 'a, b and c', or 'a, b and 7 more'."""
    shown = names if len(names) <= most else [*names[: most - 1], f"{len(names) - most + 1} more"]
    return " and ".join(filter(None, [", ".join(shown[:-1]), *shown[-1:]]))


def counted(count: float, noun: str) -> str:
    return f"{number(count)} {noun}{'' if count == 1 else 's'}"


def _money(value: float, currency: str) -> str:
    size = abs(value)
    text = localised(f"{size:,.2f}") if 1 <= size < 1000 else number(size)
    for least, suffix in _LARGE:
        if size >= least:
            text = number(size / least) + suffix
            break
    return f"{'-' if value < 0 else ''}{currency}{' ' if currency[-1:].isalpha() else ''}{text}"

"""What ships with the program: examples, the manual and icons."""

from dataclasses import dataclass
from pathlib import Path

from rtpdesk.model.faults import InputError, nearest

_PACKAGE = Path(__file__).parent.parent
# Inside the package once installed; beside it in a checkout.
RESOURCES = _PACKAGE / "resources" if (_PACKAGE / "resources").is_dir() else _PACKAGE.parent / "resources"
MANUAL = RESOURCES / "manual"


@dataclass(frozen=True)
class Example:
    name: str
    label: str
    about: str
    study: str
    """The study that it opens on."""

    @property
    def folder(self) -> Path:
        return RESOURCES / "examples" / self.name


EXAMPLES = {
    example.name: example
    for example in (
        Example("utility", "A mid-sized utility", "Made up: 25 units, 8 customer classes, 12 types of day.", "rtp"),
        Example("smith", "Smith (1993)", "Real-time prices for five units and seven loads.", "rtp"),
        Example("ieee-rts79", "IEEE test system (1979)", "Availability of 32 units over a year.", "availability"),
        Example(
            "contracts", "Three customer groups", "Made up: interruptible contracts for four states.", "interruptible"
        ),
        Example("oren", "Oren's priority menu", "Six tiers for eight types of customer.", "priority"),
        Example("gribik", "Gribik's three units", "Convex hull prices with responsive demand.", "hull"),
        Example("scarf", "Scarf's lumpy plants", "Convex hull prices for sixteen small units.", "hull"),
        Example("utility-network", "The utility's network", "Made up: three summer days on six buses.", "market"),
        Example("five-bus", "The PJM five-bus system", "Prices by bus, with one line at its limit.", "market"),
    )
}


def find_example(name: str) -> Example:
    if name not in EXAMPLES:
        raise InputError(
            f'There is no example "{name}". The examples are {", ".join(EXAMPLES)}{nearest(name, EXAMPLES)}'
        )
    return EXAMPLES[name]

"""A result as JSON and .npy arrays. Reading builds only the classes listed here, and runs no code from the file.

The classes' field names are part of the project file's format.
"""

import dataclasses
import io
from collections.abc import Callable
from typing import Any

import numpy as np

from rtpdesk.model.table import Table
from rtpdesk.studies import charts, result

_CLASSES: dict[str, Any] = {
    each.__name__: each
    for each in (
        *(result.Result, result.Figure, result.ResultTable, result.Field, result.Check, result.Offer, Table),
        *(charts.Axis, charts.Series, charts.Marker, charts.Plot, charts.BarSeries, charts.Bars, charts.HeatMap),
        *(charts.Calendar, charts.ByDay, charts.MeritOrder),
    )
}


def encode(value: Any, store: Callable[[bytes], str]) -> Any:
    """`store` keeps an array's bytes, and returns the name that they are kept under."""
    if isinstance(value, np.ndarray):
        buffer = io.BytesIO()
        np.save(buffer, value, allow_pickle=False)
        return {"array": store(buffer.getvalue())}
    if dataclasses.is_dataclass(value):
        names = [field.name for field in dataclasses.fields(value) if field.metadata.get("stored", True)]
        fields = {name: encode(getattr(value, name), store) for name in names}
        return {"class": type(value).__name__, "fields": fields}
    if isinstance(value, dict):
        return {"mapping": {key: encode(each, store) for key, each in value.items()}}
    if isinstance(value, list | tuple):
        return [encode(each, store) for each in value]
    return value.item() if isinstance(value, np.generic) else value


def decode(value: Any, fetch: Callable[[str], bytes]) -> Any:
    if isinstance(value, list):
        return tuple(decode(each, fetch) for each in value)
    if not isinstance(value, dict):
        return value
    if "array" in value:
        return np.load(io.BytesIO(fetch(value["array"])), allow_pickle=False)
    if "mapping" in value:
        return {key: decode(each, fetch) for key, each in value["mapping"].items()}
    return _CLASSES[value["class"]](**{name: decode(each, fetch) for name, each in value["fields"].items()})

"""Keyword arguments, as the settings of a job."""

from __future__ import annotations

import difflib
import re
from collections.abc import Collection, Iterable, Mapping
from numbers import Integral, Real
from typing import Any, Union

from spark_credibility._errors import InvalidJobError
from spark_credibility._jvm import JavaObject, Jvm

Names = Union[str, Iterable[str]]
Settings = dict[str, Any]


def keyword(key: str) -> str:
    """A job's key as Python spells it: input.columns.manual-rate is manual_rate."""
    name = re.sub(r"[.-]", "_", key)
    return re.sub(r"^(?:model_|input_)?(claims_)?(?:columns_)?", r"\1", name)


def read(given: Mapping[str, Any], known: Collection[str], block: str = "") -> Settings:
    """Opens nested dictionaries, and refuses a name that is unknown or that stands twice."""
    settings: Settings = {}
    for key, value in given.items():
        name = keyword(f"{block}{key}")
        if name in known:
            found = {name: value}
        elif isinstance(value, Mapping):
            found = read(value, known, f"{block}{key}_")
        else:
            raise InvalidJobError(f"Unknown setting '{block}{key}'.{_suggestion(name, known)}")
        if twice := found.keys() & settings.keys():
            raise InvalidJobError(f"The setting '{min(twice)}' is given twice.")
        settings.update(found)
    return settings


def _suggestion(name: str, known: Collection[str]) -> str:
    if re.fullmatch("exposures?|weights?|sample_weight", name.lower()) and "volume" in known:
        return " Did you mean 'volume'?"

    # A name that lacks only its block, as factors does, is no near spelling of the whole.
    def likeness(other: str) -> float:
        words = other.split("_")
        endings = ("_".join(words[start:]) for start in range(len(words)))
        return max(difflib.SequenceMatcher(None, name.lower(), end).ratio() for end in endings)

    return f" Did you mean '{max(sorted(known, key=len), key=likeness)}'?"


def names(value: Any) -> list[str]:
    """One name or several, as a list."""
    if value is None:
        return []
    several = isinstance(value, Iterable) and not isinstance(value, str)
    return [str(name) for name in value] if several else [str(value)]


def name(settings: Settings, key: str) -> str | None:
    """The one column that a setting names, if it is set."""
    found = names(settings.get(key))
    if len(found) > 1:
        raise InvalidJobError(f"{key} is {found}, but must be one name.")
    return found[0] if found else None


def number(settings: Settings, key: str) -> float:
    value = plain(settings[key])
    if isinstance(value, bool) or not isinstance(value, (int, float)):
        raise InvalidJobError(f"{key} is {value!r}, but must be a number.")
    return float(value)


def without_none(**settings: Any) -> Settings:
    return {key: value for key, value in settings.items() if value is not None}


def choice(settings: Settings, key: str, *words: str) -> str:
    """One of the words; the first if the setting is absent."""
    word = settings.get(key)
    if word is not None and word not in words:
        raise InvalidJobError(f"{key} is {word!r}, but must be one of {', '.join(words)}.")
    return word or words[0]


def plain(value: Any) -> Any:
    """A value in the types that Py4J hands to Java, which NumPy's are not."""
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, bool):
        return value
    if isinstance(value, Real):
        return int(value) if isinstance(value, Integral) else float(value)
    if isinstance(value, Mapping):
        return {str(k).replace("_", "-"): plain(v) for k, v in value.items() if v is not None}
    if isinstance(value, Iterable) and not isinstance(value, str):
        return [plain(element) for element in value]
    return str(value)


class ModelSettings:
    """The keys under `model` in a job, as the jar lists them."""

    def __init__(self, jvm: Jvm) -> None:
        self._jvm = jvm
        self._keys = {keyword(key): key for key in ["method", *jvm.bridge.settings()]}
        self.keywords = list(self._keys)

    def record(self, settings: Settings) -> Settings:
        """Those that are set, under their names in a job."""
        return {
            key: plain(settings[name])
            for name, key in self._keys.items()
            if settings.get(name) is not None
        }

    def credibility(self, settings: Settings) -> JavaObject:
        values = self.record(settings)
        credibility = self._jvm.bridge.credibility(str(values.pop("method", "buhlmann-straub")))
        for key, value in values.items():
            credibility = credibility.set(key, value)
        return credibility

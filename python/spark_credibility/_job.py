"""A job, made of the caller's settings and tables."""

from __future__ import annotations

import os
import sys
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, TypeVar, Union

from spark_credibility import _session
from spark_credibility._classic import Classic
from spark_credibility._connect import Connect
from spark_credibility._engine import Command, Engine, Location, Settings, StoredModel
from spark_credibility._errors import InvalidJobError, mixed_sessions
from spark_credibility._settings import names

if TYPE_CHECKING:
    import pandas
    import pyspark.sql

    from spark_credibility._pandas import KeyValues

Frame = TypeVar("Frame", "pyspark.sql.DataFrame", "pandas.DataFrame")
Source = Union["pyspark.sql.DataFrame", "pandas.DataFrame", Location]


def is_pandas(rows: object) -> bool:
    # pandas is optional, and whoever has one of its tables has imported it.
    return "pandas" in sys.modules and isinstance(rows, sys.modules["pandas"].DataFrame)


def _is_spark(rows: object, block: str) -> bool:
    """Refuses what is neither a table nor a path."""
    # Before PySpark 4, the two classes have no common base.
    modules = (sys.modules.get(name) for name in ("pyspark.sql", "pyspark.sql.connect.dataframe"))
    if any(module and isinstance(rows, module.DataFrame) for module in modules):
        return True
    if not (is_pandas(rows) or isinstance(rows, (str, os.PathLike))):
        kind = f"{type(rows).__module__}.{type(rows).__name__}".removeprefix("builtins.")
        raise InvalidJobError(
            f"The {block} must be a pandas or PySpark DataFrame or a path, not {kind}."
        )
    return False


def engine_for(rows: Any, work_path: Location | None) -> Engine:
    """That of the table's session, or else of the current one."""
    spark = rows.sparkSession if _is_spark(rows, "input") else _session.current()
    return Connect(spark, work_path) if _session.is_connect(spark) else Classic(spark)


@dataclass(frozen=True)
class Job:
    engine: Engine
    settings: Settings
    levels: list[str] = field(default_factory=list)
    """The hierarchy's columns, which the model knows."""
    keys: Mapping[str, Mapping[str, KeyValues]] = field(default_factory=dict)
    """For each block whose table came from pandas, its key columns."""

    def set(self, settings: Settings) -> Job:
        return replace(self, settings=self.settings | settings)

    def names(self, *keys: str) -> list[str]:
        return [name for key in keys for name in names(self.settings.get(key))]

    def with_columns(self, command: Command, model: StoredModel | None = None) -> Job:
        """Checks the model's settings, or takes a stored model's columns where none are named."""
        columns = self.engine.columns(command, self.settings, model)
        levels = columns.pop("levels")
        return replace(self.set(columns), levels=levels)

    def with_table(self, block: str, rows: Any, keys: Collection[str]) -> Job:
        """Takes the columns that will come back in results."""
        if _is_spark(rows, block):
            if _session.is_connect(rows) != _session.is_connect(self.engine.spark):
                raise mixed_sessions()
            return self.set({f"{block}.table": rows})
        if not is_pandas(rows):
            return self.set({f"{block}.path": self.engine.location(rows)})
        from spark_credibility import _pandas

        comma = str(self.settings.get(f"{block}.decimal-mark")).lower() == "comma"
        table, values = _pandas.to_spark(self.engine, rows, keys, "," if comma else ".")
        return replace(self.set({f"{block}.table": table}), keys={**self.keys, block: values})

    def with_level_order(self, rows: Any) -> Job:
        """Shows the levels of an ordered categorical in its order."""
        if not is_pandas(rows):
            return self
        from spark_credibility import _pandas

        factors = self.names("model.tariff.factors", "model.tariff.credible", "model.tariff.bands")
        orders = {name: order for name in factors if (order := _pandas.stated_order(rows, name))}
        return self.set({"model.tariff.order": orders}) if orders else self

    def with_experience(self, rows: Any, claims: Any, given: Settings) -> Job:
        """Takes the caller's own settings."""
        keys = self.names("input.segments", "input.columns.contract") + self.levels
        job = self.with_table("input", rows, keys)
        period = self.names("input.columns.period")
        if period and is_pandas(rows) and given.get("input.period-order") is None:
            from spark_credibility import _pandas

            job = job.set({"input.period-order": _pandas.stated_order(rows, period[0]) or None})
        if claims is None:
            if unused := [k for k, v in given.items() if k.startswith("claims.") and v is not None]:
                raise InvalidJobError(f"{unused[0]} is set, but claims, their DataFrame, is not.")
            return job
        # Unlike a job's, these claims have the input's period even if they name their own contract.
        time = ("claims.columns.period", "claims.columns.date")
        if period and time[0] not in given and not self.names(*time):
            job = job.set({time[0]: period})
        return job.with_table("claims", claims, [])

    def with_book(self, book: Any, given: Settings) -> Job:
        """Takes the keys under `renewal`, which replace those of an earlier book."""
        own = {key: value for key, value in self.settings.items() if not key.startswith("renewal.")}
        earlier = {block: keys for block, keys in self.keys.items() if block != "renewal"}
        job = replace(self, settings=own | given, keys=earlier)
        contract = job.names("renewal.columns.contract") or job.names("input.columns.contract")
        others = job.names("input.segments", "renewal.keep", "renewal.by")
        return job.with_table("renewal", book, contract + others + self.levels)

"""A job in Java, made of the caller's settings and tables."""

from __future__ import annotations

import os
import sys
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, TypeVar, Union

from spark_credibility import _session
from spark_credibility._errors import InvalidJobError
from spark_credibility._jvm import JavaObject, Jvm, location
from spark_credibility._settings import Settings, names

if TYPE_CHECKING:
    import pandas
    import pyspark.sql

    from spark_credibility._pandas import KeyValues

Frame = TypeVar("Frame", "pyspark.sql.DataFrame", "pandas.DataFrame")
Location = Union[str, "os.PathLike[str]"]
Source = Union["pyspark.sql.DataFrame", "pandas.DataFrame", Location]


def _is_pandas(rows: object) -> bool:
    # pandas is optional, and whoever has one of its tables has imported it.
    return "pandas" in sys.modules and isinstance(rows, sys.modules["pandas"].DataFrame)


def _is_spark(rows: object, block: str) -> bool:
    """Refuses what is neither a table nor a path."""
    _session.require_classic(rows)
    spark = sys.modules.get("pyspark.sql")
    if spark and isinstance(rows, spark.DataFrame):
        return True
    if not (_is_pandas(rows) or isinstance(rows, (str, os.PathLike))):
        kind = f"{type(rows).__module__}.{type(rows).__name__}".removeprefix("builtins.")
        raise InvalidJobError(
            f"The {block} must be a pandas or PySpark DataFrame or a path, not {kind}."
        )
    return False


def session_of(rows: Any) -> Jvm:
    return Jvm(rows.sparkSession if _is_spark(rows, "input") else _session.current())


@dataclass(frozen=True)
class Job:
    jvm: Jvm
    java: JavaObject
    keys: Mapping[str, Mapping[str, KeyValues]]
    """For each block whose table came from pandas, its key columns."""

    @staticmethod
    def of(jvm: Jvm, settings: Settings, arguments: Sequence[str] = ()) -> Job:
        java = jvm.bridge.job(jvm.spark._jsparkSession, jvm.strings(arguments))
        return Job(jvm, java, {}).set(settings)

    def set(self, settings: Settings) -> Job:
        java = self.java
        for key, value in settings.items():
            java = java.set(key, value)
        return replace(self, java=java)

    def names(self, *keys: str) -> list[str]:
        return [name for key in keys for name in names(self.java.get(key))]

    def with_table(self, block: str, rows: Any, keys: Collection[str]) -> Job:
        """Takes the columns that will come back in results."""
        if _is_spark(rows, block):
            return self.set({f"{block}.table": rows._jdf})
        if not _is_pandas(rows):
            return self.set({f"{block}.path": location(rows)})
        from spark_credibility import _pandas

        mark = "," if self.names(f"{block}.decimal-mark")[0].lower() == "comma" else "."
        dataset, values = _pandas.to_spark(self.jvm, rows, keys, mark)
        return replace(self.set({f"{block}.table": dataset}), keys={**self.keys, block: values})

    def with_level_order(self, rows: Any) -> Job:
        """Shows the levels of an ordered categorical in its order."""
        if not _is_pandas(rows):
            return self
        from spark_credibility import _pandas

        factors = self.names("model.tariff.factors", "model.tariff.credible")
        orders = {name: order for name in factors if (order := _pandas.stated_order(rows, name))}
        return self.set({"model.tariff.order": orders}) if orders else self

    def with_experience(self, rows: Any, claims: Any, given: Settings, levels: JavaObject) -> Job:
        """Takes the caller's own settings, and the hierarchy's columns, which the model knows."""
        keys = [*self.names("input.segments", "input.columns.contract"), *levels]
        job = self.with_table("input", rows, keys)
        period = self.names("input.columns.period")
        if period and _is_pandas(rows) and given.get("input.period-order") is None:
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

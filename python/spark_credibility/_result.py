"""What a fitted model and a backtest have in common."""

from __future__ import annotations

import html
import os
import warnings
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, Generic, Literal

from spark_credibility._errors import CredibilityWarning
from spark_credibility._job import Frame, Job
from spark_credibility._jvm import JavaObject, location

if TYPE_CHECKING:
    from typing_extensions import Self

    from spark_credibility._pandas import KeyValues

_MOST_WARNINGS = 25

# A frame keeps the report's styles from the notebook, and the notebook's from the report. No
# script runs inside it. Where the notebook allows the handler, the frame grows to fit.
_FRAME = (
    '<iframe title="Report" sandbox="allow-same-origin" srcdoc="{}"'
    ' style="width:100%;height:720px;border:0;background:#fff"'
    " onload=\"this.style.height=this.contentDocument.documentElement.scrollHeight+20+'px'\">"
    "</iframe>"
)


class Result(Generic[Frame]):
    """Holds a cache on the executors until it is closed, as by the end of a `with` block."""

    def __init__(self, job: Job, java: JavaObject) -> None:
        self._job = job
        self._jvm = job.jvm
        self._java = java
        self._caches = [java]
        self.warnings: list[str] = list(java.warnings())
        """What a person should know. Each was also issued as a CredibilityWarning."""

    @cached_property
    def tables(self) -> dict[str, Frame]:
        """The further tables by name, as they are named in a saved result."""
        with self._jvm.calling():
            tables = self._java.tables()
            return {name: self._frame(tables[name], self._keys_of(name)) for name in tables}

    @cached_property
    def rejected(self) -> Frame:
        """The rows that were skipped, as text, each with its reason."""
        with self._jvm.calling():
            return self._frame(self._java.rejected(), {})

    @cached_property
    def summary(self) -> str:
        """The few lines that the command line prints."""
        with self._jvm.calling():
            return str(self._java.summary())

    @cached_property
    def report(self) -> str:
        """The report, as one HTML page that needs no other file."""
        with self._jvm.calling():
            return str(self._java.report())

    def save(
        self,
        path: str | os.PathLike[str],
        format: Literal["parquet", "csv"] = "parquet",  # noqa: A002 (the key in a job)
    ) -> None:
        """Writes what the command line writes, to a folder or Hadoop URI, whole or not at all."""
        with self._jvm.calling():
            self._java.save(self._jvm.bridge.output(location(path)).set("format", format))

    def close(self) -> None:
        """Releases the cache. A table that is first used after this reads the rows again."""
        if self._jvm.is_running():
            for holder in self._caches:
                holder.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return self.summary

    def _repr_html_(self) -> str:
        return _FRAME.format(html.escape(self.report))

    def _warn(self, known: Sequence[str] = ()) -> None:
        """Issues the warnings at the line that called the public function which calls this."""
        new = [text for text in self.warnings if text not in known]
        if len(new) > _MOST_WARNINGS:
            new[_MOST_WARNINGS:] = [f"There are {len(new) - _MOST_WARNINGS} more in .warnings."]
        for text in new:
            warnings.warn(text, CredibilityWarning, stacklevel=3)

    def _keys_of(self, table: str) -> Mapping[str, KeyValues]:
        """Only premiums and rates have contracts; elsewhere a column of that name is another."""
        if table == "rates":
            return self._job.keys.get("renewal", {})
        contract = self._job.names("input.columns.contract")
        keys = self._job.keys.get("input", {})
        return {key: keys[key] for key in keys if table == "premiums" or key not in contract}

    def _frame(self, dataset: JavaObject, keys: Mapping[str, KeyValues]) -> Frame:
        frame: Any
        if "input" in self._job.keys:
            from spark_credibility import _pandas

            frame = _pandas.from_spark(self._jvm, dataset, keys)
        else:
            from pyspark.sql import DataFrame

            frame = DataFrame(dataset, self._jvm.spark)
        table: Frame = frame
        return table

"""What every result has: tables, warnings and a report."""

from __future__ import annotations

import html
import warnings
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, Generic, Literal

from spark_credibility._engine import Location, Outcome, Stored
from spark_credibility._errors import CredibilityWarning, InvalidJobError
from spark_credibility._job import Frame, Job

if TYPE_CHECKING:
    from typing_extensions import Self

    from spark_credibility._pandas import KeyValues

_MOST_WARNINGS = 25
# These are not among `tables`, since each is a member of the results that have it.
_MEMBERS = ("premiums", "parameters", "rejected", "ranking", "scores", "worksheet")

# A frame keeps the report's styles from the notebook, and the notebook's from the report. No
# script runs inside it. Where the notebook allows the handler, the frame grows to fit.
_FRAME = (
    '<iframe title="Report" sandbox="allow-same-origin" srcdoc="{}"'
    ' style="width:100%;height:720px;border:0;background:#fff"'
    " onload=\"this.style.height=this.contentDocument.documentElement.scrollHeight+20+'px'\">"
    "</iframe>"
)


class Tables(Generic[Frame]):
    """The contents of a result, whether it was computed or loaded."""

    def __init__(self, job: Job, stored: Stored, *, as_pandas: bool) -> None:
        self._job = job
        self._engine = job.engine
        self._stored = stored
        self._as_pandas = as_pandas
        self._frames: dict[str, Any] = {}
        self.warnings: list[str] = list(stored.warnings)
        """What a person should know. Each was issued as a CredibilityWarning when it arose."""

    @cached_property
    def notes(self) -> list[str]:
        """What is expected or harmless, and calls for no action. None is issued as a warning."""
        return list(self._stored.notes)

    @cached_property
    def tables(self) -> dict[str, Frame]:
        """The further tables by name, as they are named in a saved result."""
        with self._engine.calling():
            names = self._stored.names()
        return {name: self._table(name) for name in names if name not in _MEMBERS}

    @cached_property
    def rejected(self) -> Frame:
        """The rows that were skipped, as text, each with its reason."""
        with self._engine.calling():
            rows = self._stored.table("rejected")
            if rows is None:
                rows = self._engine.spark.sql("select '' as source, '' as reason limit 0")
            table: Frame = self._converted(rows, {})
        return table

    @cached_property
    def report(self) -> str:
        """The report, as one HTML page that needs no other file."""
        with self._engine.calling():
            return self._stored.report()

    def _repr_html_(self) -> str | None:
        return _FRAME.format(html.escape(self.report))

    def _table(self, name: str, advice: str = "") -> Frame:
        if name not in self._frames:
            with self._engine.calling():
                rows = self._stored.table(name)
                if rows is None:
                    raise InvalidJobError(f"This result has no {name}{advice and '; '}{advice}.")
                self._frames[name] = self._converted(rows, self._keys_of(name))
        table: Frame = self._frames[name]
        return table

    def _keys_of(self, table: str) -> Mapping[str, KeyValues]:
        """Only some tables have contracts; elsewhere a column of that name is another."""
        if table in ("ranking", "worksheet", "rate-changes"):
            return {}
        book = self._job.keys.get("renewal", {})
        if table == "rates":
            return book
        keys = self._job.keys.get("input", book)
        if table in ("premiums", "changes"):
            return keys
        groups = self._job.names("input.segments") + self._job.levels
        return {key: keys[key] for key in keys if key in groups}

    def _converted(self, table: Any, keys: Mapping[str, KeyValues]) -> Any:
        if not self._as_pandas:
            return table
        from spark_credibility import _pandas

        return _pandas.from_spark(self._engine, table, keys)


class Result(Tables[Frame]):
    """Holds a cache on the executors until it is closed, as by the end of a `with` block."""

    def __init__(self, job: Job, outcome: Outcome, *, as_pandas: bool) -> None:
        super().__init__(job, outcome, as_pandas=as_pandas)
        self._outcome = outcome
        self._caches = [outcome]

    @cached_property
    def summary(self) -> str:
        """The few lines that the command line prints."""
        with self._engine.calling():
            return self._outcome.summary()

    def save(
        self,
        path: Location,
        format: Literal["parquet", "csv", "xlsx"] = "parquet",  # noqa: A002 (the key in a job)
        tables: Mapping[str, str] | None = None,
    ) -> None:
        """Writes what the command line writes, to a folder or Hadoop URI, whole or not at all.

        Args:
            path: The result folder.
            format: That of the tables; "xlsx" adds the workbook result.xlsx to Parquet.
            tables: Catalog tables to replace afterwards, such as {"rates": "pricing.rates"}.
        """
        with self._engine.calling():
            where = {
                "output.path": self._engine.location(path),
                "output.tables": dict(tables or {}),
            }
            self._outcome.save(where | {"output.format": format})

    def close(self) -> None:
        """Releases the cache. A table that is first used after this reads the rows again."""
        for holder in self._caches:
            holder.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return self.summary

    def _warn(self, known: Sequence[str] = ()) -> None:
        """Issues the warnings at the line that called the public function which calls this."""
        new = [text for text in self.warnings if text not in known]
        if len(new) > _MOST_WARNINGS:
            new[_MOST_WARNINGS:] = [f"There are {len(new) - _MOST_WARNINGS} more in .warnings."]
        for text in new:
            warnings.warn(text, CredibilityWarning, stacklevel=3)


class Prices(Tables[Frame]):
    """The main tables of a fit, a scoring or a quotation."""

    @property
    def premiums(self) -> Frame:
        """A row for each contract: its keys, volume, mean, credibility, premium and status."""
        return self._table("premiums", "the result of the fit has")

    @property
    def parameters(self) -> Frame:
        """A row for each segment: its counts, and its structure parameters with intervals."""
        return self._table("parameters")

    @property
    def rates(self) -> Frame:
        """A row for each row of the book, in a result that `renew` returned."""
        return self._table("rates", "model.renew(book, ...).rates has")

    @property
    def changes(self) -> Frame:
        """A row for each contract, with how far its premium moved since `previous`, and why."""
        return self._table("changes", "fit and score have, given previous")


class Quotation(Result[Frame], Prices[Frame]):
    """A book's `rates`, quoted from a stored result. In a notebook it shows its report."""


class Monitoring(Result[Frame]):
    """New losses against those that a stored result expects. In a notebook it shows its report."""

    def __init__(self, job: Job, outcome: Outcome, alarms: int, *, as_pandas: bool) -> None:
        super().__init__(job, outcome, as_pandas=as_pandas)
        self.alarms = alarms
        """How many verdicts are not in-line."""

    @property
    def monitor(self) -> Frame:
        """Actual, expected and a verdict, for each column and value."""
        return self._table("monitor")


class Explanation(Result[Frame]):
    """Why some contracts pay what they do. In a notebook it shows its page, the `report`."""

    @property
    def text(self) -> str:
        """The worksheets as the command line prints them."""
        return self.summary

    @property
    def worksheet(self) -> Frame:
        """The main steps at full precision; each amount is the one before times the factor."""
        return self._table("worksheet")

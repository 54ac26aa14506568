"""Comparing models on periods that they did not see."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cached_property
from typing import TYPE_CHECKING, Any, overload

from spark_credibility import _settings
from spark_credibility._job import Frame, Job, Location, Source, session_of
from spark_credibility._result import Result

if TYPE_CHECKING:
    import pyspark.sql


class BacktestResult(Result[Frame]):
    """How well each model predicted. In a notebook it shows its report."""

    @cached_property
    def ranking(self) -> Frame:
        """A row for each model, best first, with its difference from plain Bühlmann-Straub."""
        with self._jvm.calling():
            return self._frame(self._java.ranking(), {})

    @cached_property
    def scores(self) -> Frame:
        """A row for each segment, model and period, with its errors."""
        with self._jvm.calling():
            return self._frame(self._java.scores(), self._keys_of("scores"))


@overload
def backtest(rows: Frame, **settings: Any) -> BacktestResult[Frame]: ...
@overload
def backtest(rows: Location, **settings: Any) -> BacktestResult[pyspark.sql.DataFrame]: ...
def backtest(
    rows: Source,
    *,
    models: Mapping[str, Mapping[str, Any]] | None = None,
    periods: int | None = None,
    measure: str | None = None,
    claims: Source | None = None,
    **settings: Any,
) -> BacktestResult[Any]:
    """Ranks models by how well they predict each of the last periods from those before it.

    Args:
        rows: The experience. See `fit`.
        models: The settings of each model by name, each laid over `settings`. Without it, every
            method that the rows support.
        periods: How many of the last periods to predict; by default 3.
        measure: What ranks: "squared-error", the default, "absolute-error" or "deviance".
        claims: Single claims; see `fit`.
        settings: The columns and all else that `fit` takes, and `against`. A period is required,
            unless `folds` is given.

    Raises:
        InvalidJobError: For a bad setting or an unknown column.
        InvalidDataError: For invalid rows, or if no model can be fitted.
    """
    jvm = session_of(rows)
    with jvm.calling():
        named = {"models": models, "periods": periods, "measure": measure}
        given = _settings.read(jvm, named | settings, *_settings.EXPERIENCE, "model", "backtest")
        job = Job.of(jvm, given)
        java = job.java.backtest()
        job = job.with_experience(rows, claims, given, java.levels())
        result: BacktestResult[Any] = BacktestResult(job, java.run(job.java.experience()))
    result._warn()
    return result

"""Fitting, scoring and renewing, and running a job file."""

from __future__ import annotations

import warnings
from functools import cached_property
from typing import TYPE_CHECKING, Any, overload

from spark_credibility import _session, _settings
from spark_credibility._errors import CredibilityWarning, InvalidJobError
from spark_credibility._job import Frame, Job, Location, Source, session_of
from spark_credibility._jvm import JavaObject, Jvm, location
from spark_credibility._result import Result
from spark_credibility._settings import EXPERIENCE, Names

if TYPE_CHECKING:
    import pyspark.sql


class Model(Result[Frame]):
    """A fitted model with the premiums of one portfolio. In a notebook it shows its report."""

    @cached_property
    def premiums(self) -> Frame:
        """A row for each contract: its keys, volume, mean, credibility, premium and status."""
        with self._jvm.calling():
            return self._frame(self._java.premiums(), self._keys_of("premiums"))

    @cached_property
    def parameters(self) -> Frame:
        """A row for each segment: its counts, and its structure parameters with intervals."""
        with self._jvm.calling():
            return self._frame(self._java.parameters(), self._keys_of("parameters"))

    @property
    def rates(self) -> Frame:
        """A row for each row of the book, in a model that `renew` returned."""
        if "rates" not in self.tables:
            raise InvalidJobError("This model has no rates; model.renew(book, ...).rates has.")
        return self.tables["rates"]

    @property
    def scorer(self) -> Scorer:
        """The model apart from its data. It stays usable after `close`."""
        return Scorer(self._java.scorer())

    def renew(self, book: Source, **settings: Any) -> Model[Frame]:
        """Prices next period's book, and returns this model with `rates`.

        The two models share a cache, which closing either releases.

        The keywords are the keys under `renewal` in a job, such as volume, current_rate, loading
        and max_increase. The contract is named as in the fit unless `contract` says otherwise.
        """
        with self._jvm.calling():
            job = self._job.set({"renewal": None})
            job = job.set(_settings.read(self._jvm, settings, "renewal"))
            contract = job.names("renewal.columns.contract") or job.names("input.columns.contract")
            keys = contract + job.names("input.segments", "renewal.keep")
            job = job.with_table("renewal", book, keys + list(self._java.scorer().levels()))
            renewed: Model[Frame] = Model(job, self._java.renew(job.java.renewal()))
        self._caches.append(renewed._java)
        renewed._warn(known=self.warnings)
        return renewed


class Scorer:
    """A model apart from its data, which prices any experience without refitting."""

    def __init__(self, java: JavaObject) -> None:
        self._java = java

    @overload
    def score(self, rows: Frame, **settings: Any) -> Model[Frame]: ...
    @overload
    def score(self, rows: Location, **settings: Any) -> Model[pyspark.sql.DataFrame]: ...
    def score(self, rows: Source, *, claims: Source | None = None, **settings: Any) -> Model[Any]:
        """Prices every contract of the rows.

        The columns are those of the fit, unless keywords such as `loss` name others.
        """
        jvm = session_of(rows)
        with jvm.calling():
            given = _settings.read(jvm, settings, *EXPERIENCE)
            # The format marks the claims as present, so that they get their columns too.
            job = Job.of(jvm, given if claims is None else {"claims.format": "auto"} | given)
            job = Job(jvm, job.java.withColumnsOf(self._java), {})
            job = job.with_experience(rows, claims, given, self._java.levels())
            model: Model[Any] = Model(job, self._java.score(job.java.experience()))
        model._warn()
        return model


@overload
def fit(rows: Frame, **settings: Any) -> Model[Frame]: ...
@overload
def fit(rows: Location, **settings: Any) -> Model[pyspark.sql.DataFrame]: ...
def fit(
    rows: Source,
    *,
    contract: Names | None = None,
    period: str | None = None,
    volume: str | None = None,
    loss: str | None = None,
    ratio: str | None = None,
    segments: Names | None = None,
    claims: Source | None = None,
    method: str | None = None,
    **settings: Any,
) -> Model[Any]:
    """Estimates the structure of each segment, and gives every contract a premium.

    Args:
        rows: The experience: a DataFrame, or a path that is read as the command line reads it.
            Tables come back as the same kind of DataFrame, and for a path as PySpark's.
        contract: The column or columns that identify a contract; required.
        period: Without it, every row is an observation.
        volume: The weight of a row; without it, 1.
        loss: The loss of a row.
        ratio: The loss per unit of volume, in place of `loss`.
        segments: Columns whose values each get a fit of their own.
        claims: Single claims, whose amounts are in the column that `claims_amount` names.
        method: Such as "evolutionary" or "trimmed-claims"; by default "buhlmann-straub".
        settings: Any other key under `input`, `claims` or `model` in a job, with underscores:
            on_invalid="skip", tariff_factors=["use"], known={"collective_mean": 1}.

    Raises:
        InvalidJobError: For a bad setting or an unknown column.
        InvalidDataError: For invalid rows, or if no segment can be fitted.
    """
    columns = {"contract": contract, "period": period, "volume": volume, "loss": loss}
    named = columns | {"ratio": ratio, "segments": segments, "method": method}
    stated = {key: value for key, value in named.items() if value is not None}
    jvm = session_of(rows)
    with jvm.calling():
        given = _settings.read(jvm, stated | settings, *EXPERIENCE, "model")
        job = Job.of(jvm, given)
        if "model.tariff.order" not in given:
            job = job.with_level_order(rows)
        credibility = job.java.credibility()
        job = job.with_experience(rows, claims, given, credibility.levels())
        model: Model[Any] = Model(job, credibility.fit(job.java.experience()))
    model._warn()
    return model


def load(path: Location) -> Scorer:
    """Opens a result that `Model.save` or the command `fit` wrote, in this release or before."""
    jvm = Jvm(_session.current())
    with jvm.calling():
        return Scorer(jvm.bridge.load(jvm.spark._jsparkSession, location(path)))


def run(command: str, job: Location | None = None, *overrides: str) -> str:
    """Does what the command line does, in this session, and returns its summary.

    run("fit", "jobs/hachemeister.conf", "model.between=reml")
    """
    jvm = Jvm(_session.current())
    with jvm.calling():
        found = jvm.spark.sparkContext._jvm.java.util.ArrayList()
        try:
            java = Job.of(jvm, {}, [*([] if job is None else [location(job)]), *overrides]).java
            return str(jvm.bridge.run(java, command, found))
        finally:
            for text in found:
                warnings.warn(text, CredibilityWarning, stacklevel=2)

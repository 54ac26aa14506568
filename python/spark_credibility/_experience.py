"""The input and the claims of a job, and what their columns mean."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from spark_credibility import _settings
from spark_credibility._errors import InvalidJobError
from spark_credibility._jvm import JavaObject, Jvm
from spark_credibility._settings import Settings, choice, name, names
from spark_credibility._table import READING, WIDE, Table, is_pandas

if TYPE_CHECKING:
    from spark_credibility._pandas import KeyValues

# Java's method for each column beside the contract.
_COLUMNS = {
    "period": "withPeriod",
    "volume": "withVolume",
    "loss": "withLoss",
    "ratio": "withRatio",
    "squares": "withSquaredClaims",
    "manual_rate": "withManualRate",
}
_NOT_WIDE = ("period", "volume", "loss", "ratio", "squares")
_CLAIM_COLUMNS = ("contract", "period", "amount")
_CLAIMS = [f"claims_{key}" for key in (*_CLAIM_COLUMNS, *READING, "on_invalid")]
_RULES = ("segments", "period_order", "period_length", "on_invalid", "blank_loss")

KEYWORDS = ("contract", *_COLUMNS, *_RULES, *READING, *WIDE, "claims", *_CLAIMS)


@dataclass(frozen=True)
class Experience:
    java: JavaObject
    as_pandas: bool
    settings: Settings
    warnings: list[str]
    keys: Mapping[str, KeyValues]

    @staticmethod
    def of(jvm: Jvm, rows: Any, settings: Settings, levels: Sequence[str]) -> Experience:
        """Takes the columns of the hierarchy too, which only the model knows."""
        contract, segments = names(settings.get("contract")), names(settings.get("segments"))
        if not contract:
            raise InvalidJobError("Name the column that identifies a contract: contract='policy'.")
        columns = _columns(settings)
        table = Table.of(jvm, rows, "input", settings, [*segments, *levels, *contract])
        java = jvm.bridge.experience(table.dataset, jvm.strings(contract))
        for role, column in columns.items():
            java = getattr(java, _COLUMNS[role])(column)
        java = java.withSegments(jvm.strings(segments))
        java = java.withPeriodOrder(jvm.strings(_period_order(rows, settings)))
        if settings.get("period_length") is not None:
            java = java.withPeriodLength(str(settings["period_length"]))
        if choice(settings, "blank_loss", "invalid", "zero") == "zero":
            java = java.withBlankLossAsZero()
        if choice(settings, "on_invalid", "fail", "skip") == "skip":
            java = java.withInvalidRowsSkipped()
        warnings = table.warnings
        if settings.get("claims") is not None:
            claims, more = _claims(jvm, settings)
            java, warnings = java.withClaims(claims), warnings + more
        elif unused := [key for key in _CLAIMS if settings.get(key) is not None]:
            raise InvalidJobError(f"{unused[0]} is set, but claims, their DataFrame, is not.")
        return Experience(java, is_pandas(rows), settings, warnings, table.keys)

    def record(self) -> Settings:
        """The blocks input and claims of the job, for model.json."""
        given = {key: value for key, value in self.settings.items() if value is not None}

        def block(keywords: Sequence[str], prefix: str = "") -> Any:
            return _settings.plain({k: given[prefix + k] for k in keywords if prefix + k in given})

        job = {"input": {"columns": block(["contract", *_COLUMNS]), **block([*_RULES, *READING])}}
        if wide := block(["ratios", "losses", "volumes"], "wide_"):
            job["input"]["wide"] = wide
        if "claims" in given:
            rules = block([*READING, "on_invalid"], "claims_")
            job["claims"] = {"columns": block(_CLAIM_COLUMNS, "claims_"), **rules}
        return job


def with_stored_columns(given: Settings, job: Mapping[str, Any]) -> Settings:
    """Adds the columns that a fit recorded, but not its filter or its leniency with bad rows."""
    source = job.get("input", {})
    blocks = {key: source.get(key) or {} for key in ("columns", "wide")}
    if given.get("claims") is not None:
        blocks["claims_columns"] = job.get("claims", {}).get("columns", {})
    stored = _settings.read({**blocks, "segments": source.get("segments")}, KEYWORDS)
    for one, other in (
        (["loss"], ["ratio"]),
        (_NOT_WIDE, WIDE),
        (["wide_ratios"], ["wide_losses"]),
    ):
        for stated, replaced in ((one, other), (other, one)):
            if any(given.get(key) is not None for key in stated):
                stored = {key: value for key, value in stored.items() if key not in replaced}
    return {**{key: value for key, value in stored.items() if value is not None}, **given}


def _columns(settings: Settings) -> dict[str, str]:
    columns = {role: column for role in _COLUMNS if (column := name(settings, role)) is not None}
    if "loss" in columns and "ratio" in columns:
        raise InvalidJobError("Set loss or ratio, not both.")
    if all(settings.get(key) is None for key in WIDE):
        return columns
    if clash := [role for role in _NOT_WIDE if role in columns]:
        raise InvalidJobError(f"wide takes the place of {clash[0]}; set only one.")
    # The names that unpivoting gives.
    value = "loss" if settings.get("wide_ratios") is None else "ratio"
    return {**columns, "period": "wide_period", "volume": "wide_volume", value: "wide_value"}


def _period_order(rows: Any, settings: Settings) -> list[str]:
    period = name(settings, "period")
    if settings.get("period_order") is None and period is not None and is_pandas(rows):
        from spark_credibility import _pandas

        return _pandas.stated_order(rows, period)
    return names(settings.get("period_order"))


def _claims(jvm: Jvm, settings: Settings) -> tuple[JavaObject, list[str]]:
    inherited = {key: settings.get(key) for key in ("contract", "period", "on_invalid")}
    own = {key.removeprefix("claims_"): settings[key] for key in _CLAIMS if key in settings}
    stated = {**inherited, **own}
    table = Table.of(jvm, settings["claims"], "claims", stated, [])
    contract = jvm.strings(names(stated["contract"]))
    claims = jvm.bridge.claims(table.dataset, name(stated, "amount") or "amount", contract)
    if (period := name(stated, "period")) is not None:
        claims = claims.withPeriod(period)
    if choice(stated, "on_invalid", "fail", "skip") == "skip":
        claims = claims.withInvalidRowsSkipped()
    return claims, table.warnings

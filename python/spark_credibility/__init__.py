"""Credibility premiums from pandas and PySpark DataFrames.

    model = spark_credibility.fit(rows, contract="policy", period="year", loss="incurred")
    model.premiums

The mathematics is in the jar that comes with this package.
"""

from spark_credibility._backtest import BacktestResult, backtest
from spark_credibility._errors import CredibilityWarning, InvalidDataError, InvalidJobError
from spark_credibility._installation import JAR, VERSION
from spark_credibility._model import Model, Scorer, fit, init, load, run
from spark_credibility._result import Explanation, Monitoring, Quotation

__version__ = VERSION

__all__ = [
    "JAR",
    "BacktestResult",
    "CredibilityWarning",
    "Explanation",
    "InvalidDataError",
    "InvalidJobError",
    "Model",
    "Monitoring",
    "Quotation",
    "Scorer",
    "backtest",
    "fit",
    "init",
    "load",
    "run",
]

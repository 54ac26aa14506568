"""A contender of scripts/benchmark: one fit of LightGBM's boosted trees to claim counts.

lightgbm_fit.py fit FOLDER OUTPUT.csv     fits, stopping early on a fifth of the rows
lightgbm_fit.py deviance TRUTH RATES      prints the mean Poisson deviance from the true premiums
"""

import sys
from pathlib import Path

import lightgbm
import numpy as np
import pandas as pd

CATEGORIES = [f"factor_{number}" for number in range(1, 8)]
COLUMNS = [*CATEGORIES, *(f"number_{number}" for number in range(1, 7))]
SETTINGS = {"objective": "poisson", "num_leaves": 16, "seed": 1, "verbose": -1}


def read(path: str) -> pd.DataFrame:
    files = sorted(Path(path).glob("*.csv")) if Path(path).is_dir() else [Path(path)]
    return pd.concat([pd.read_csv(file, engine="pyarrow") for file in files], ignore_index=True)


def dataset(rows: pd.DataFrame) -> lightgbm.Dataset:
    ratios = rows["loss"] / rows["volume"]
    return lightgbm.Dataset(
        rows[COLUMNS], ratios, weight=rows["volume"], categorical_feature=CATEGORIES
    )


def fit(folder: str, output: str) -> None:
    rows = read(folder)
    held = rows["contract"] % 5 == 0
    model = lightgbm.train(
        SETTINGS,
        dataset(rows[~held]),
        num_boost_round=2000,
        valid_sets=[dataset(rows[held])],
        callbacks=[lightgbm.early_stopping(20, verbose=False)],
    )
    rates = rows[["contract"]].assign(tariff_rate=model.predict(rows[COLUMNS]))
    rates.to_csv(output, index=False)


def deviance(truth: str, rates: str) -> float:
    """Differs from the deviance on new losses by a constant, and has none of their noise."""
    rows = read(truth).merge(read(rates), on="contract", how="left")
    true, rate = rows["true_premium"].to_numpy(), rows["tariff_rate"].to_numpy()
    return float(2 * np.mean(true * np.log(true / rate) - true + rate))


if __name__ == "__main__":
    if sys.argv[1] == "fit":
        fit(*sys.argv[2:])
    else:
        print(deviance(*sys.argv[2:]))

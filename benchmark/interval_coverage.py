"""Counts how often 95% intervals cover the truth, on simulated claim amounts.

Run it from the project's root: python benchmark/interval_coverage.py
Each segment is a portfolio of its own, with 1,000 contracts over 5 periods.
"""

import csv
import subprocess
import tempfile
from collections import defaultdict
from pathlib import Path

PORTFOLIOS = 100
Z = 1.96
Row = dict[str, str]


def run(command: str, output: Path, *keys: str) -> None:
    words = ["scripts/credibility", command, f"output.path={output}", "output.format=csv", *keys]
    subprocess.run(words, check=True, capture_output=True)


def read(folder: Path) -> list[Row]:
    return [
        row
        for part in sorted(folder.glob("*.csv"))
        for row in csv.DictReader(part.read_text().splitlines())
    ]


def covers(row: Row, estimate: str, truth: float) -> bool:
    return abs(float(row[estimate]) - truth) <= Z * float(row["standard_error"])


def relativities(simulated: Path, fitted: Path) -> list[bool]:
    truth = {
        (row["factor"], row["level"]): float(row["true_relativity"])
        for row in read(simulated / "relativities")
    }
    rows = read(fitted / "relativities")
    base = {
        (row["segment"], row["factor"]): truth[row["factor"], row["level"]]
        for row in rows
        if not row["standard_error"]
    }
    return [
        covers(
            row,
            "relativity",
            truth[row["factor"], row["level"]] / base[row["segment"], row["factor"]],
        )
        for row in rows
        if row["standard_error"]
    ]


def premiums(simulated: Path, fitted: Path) -> tuple[list[bool], list[bool]]:
    """For all contracts, and for each portfolio's fifth with the highest experience factors."""
    truth = {row["contract"]: float(row["true_premium"]) for row in read(simulated / "truth")}
    portfolios: defaultdict[str, list[Row]] = defaultdict(list)
    for row in read(fitted / "premiums"):
        if row["standard_error"]:
            portfolios[row["segment"]].append(row)
    everyone: list[bool] = []
    surcharged: list[bool] = []
    for rows in portfolios.values():
        rows.sort(key=lambda row: -float(row["experience_factor"]))
        covered = [covers(row, "premium", truth[row["contract"]]) for row in rows]
        everyone += covered
        surcharged += covered[: len(covered) // 5]
    return everyone, surcharged


def main() -> None:
    for sigma in (1, 2):
        with tempfile.TemporaryDirectory() as folder:
            simulated, fitted = Path(folder, "simulated"), Path(folder, "fitted")
            run(
                "simulate",
                simulated,
                f"simulate.contracts={1000 * PORTFOLIOS}",
                f"simulate.segments={PORTFOLIOS}",
                "simulate.factors.levels=[4,6]",
                f"simulate.compound-poisson.severity-sigma={sigma}",
            )
            run(
                "fit",
                fitted,
                f"input.path={simulated / 'experience'}",
                *(
                    f"input.columns.{role}={role}"
                    for role in ("contract", "period", "volume", "loss")
                ),
                "input.segments=[segment]",
                "model.tariff.factors=[factor_1,factor_2]",
                "model.tariff.variance-power=1.5",
            )
            found = (relativities(simulated, fitted), *premiums(simulated, fitted))
        for name, covered in zip(("relativities", "premiums", "top fifth"), found, strict=True):
            print(f"sigma {sigma}, {name}: {sum(covered) / len(covered):.1%} of {len(covered)}")


if __name__ == "__main__":
    main()

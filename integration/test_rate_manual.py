"""manual.sql on three databases, and the calculator in LibreOffice, against the renewal's rates."""

import csv
import json
import math
import random
import sys

import duckdb
import openpyxl
import pytest

from harness.postgres import postgres
from harness.processes import Command, run

AGE = 'Driver\'s "Age"'
USE = "use; `of` \\ car"
USES = ["O'Brien\\", '=1+1 <&> "x"', "${x} -- /* ;", "Ärzte", "a", "A", ""]
TYPES = {
    "id": "integer",
    "product": "text",
    USE: "text",
    "order": "integer",
    "Town": "text",
    AGE: "float8",
    "power": "float8",
    "value": "float8",
}
MODEL = {
    "index.method": "trend",
    "tariff": {"factors": [USE, "order"], "groups": {"order": {"low": ["1", "2"]}}},
    "parts": {
        "frequency": {
            "loss": "claims",
            "within": "poisson",
            "tariff": {
                "curves": [AGE],
                "bands": ["power"],
                "credible": ["Town"],
                "apart": {"power": [999, -1]},
                "interactions": [[USE, AGE], [AGE, "power"]],
            },
        },
        "severity": {"per": "frequency", "tariff.numeric": ["value"]},
        "glass": {"loss": "glass"},
    },
}
ON_SPARK = """
import json, sys
from pyspark.sql import SparkSession
spark = SparkSession.builder.getOrCreate()
spark.read.json("book.json").createTempView("book")
rows = spark.sql(open(sys.argv[1], encoding="utf-8").read()).collect()
json.dump([[row.id, row.manual_premium] for row in rows], open("priced.json", "w"))
"""


def risk(draw, number):
    return {
        "id": number,
        "product": draw.choice(["car", "van's"]),
        USE: draw.choice(USES),
        "order": draw.randint(1, 4),
        "Town": f"Town {draw.randrange(30):03}",
        AGE: None if draw.random() < 0.05 else draw.uniform(18, 80),
        "power": 999 if draw.random() < 0.05 else draw.randint(40, 200),
        "value": draw.uniform(1e6, 9e7),
    }


def experience(draw):
    for number in range(3000):
        row = risk(draw, number)
        if number < 40:
            row["order"] = 5
        elif number < 80:
            row |= {"product": "van's", "power": -1}
        age = row[AGE] or 30
        mean = math.exp((50 - age) / 60 * (USES.index(row[USE]) % 3) + int(row["Town"][-1]) / 20)
        mean *= 1 + min(row["power"], 200) / age / 10
        for year in (2022, 2023, 2024):
            # The order 5 has no claims, so its severity is the segment's mean.
            claims = sum(draw.random() < mean / 20 for _ in range(10 * (row["order"] < 5)))
            amount = claims * draw.uniform(500, 900) * (1 + row["value"] / 1e8) * (year - 2000)
            yield row | {"year": year, "claims": claims, "loss": amount, "glass": draw.random()}


def book(draw):
    changes = [{}] * 6 + [
        {"product": "boat"},
        {USE: "new"},
        {USE: " o'brien\\ "},
        {"order": 5},
        {"order": 5, "value": 1e9},
        {"order": 2},
        {"Town": "new"},
        {"Town": "TOWN 007"},
        {AGE: None},
        {AGE: 3},
        {AGE: 120},
        {"power": 999},
        {"power": -1, "product": "car"},
        {"power": -1, "product": "van's"},
        {"power": None},
        {"power": 1},
        {"value": 1e9},
    ]
    changes += [{USE: use} for use in USES]
    return [risk(draw, 9000 + number) | change for number, change in enumerate(changes)]


def write(file, rows):
    with file.open("w", newline="", encoding="utf-8") as out:
        writer = csv.DictWriter(out, list(rows[0]))
        writer.writeheader()
        writer.writerows(rows)


BOOK = book(random.Random(2))


@pytest.fixture(scope="module")
def folder(product, tmp_path_factory):
    folder = tmp_path_factory.mktemp("manual")
    write(folder / "experience.csv", list(experience(random.Random(1))))
    write(folder / "book.csv", BOOK)
    (folder / "book.json").write_text("\n".join(map(json.dumps, BOOK)))
    columns = {"contract": "id", "period": "year", "loss": "loss"}
    job = {
        "input": {"path": "experience.csv", "segments": ["product"], "columns": columns},
        "model": MODEL,
        "renewal": {"path": "book.csv"},
        "output": {"path": "result", "format": "xlsx"},
    }
    text = json.dumps(job).replace('"index.method"', "index.method")
    (folder / "job.conf").write_text(text.replace('"tariff.numeric"', "tariff.numeric"))
    run(product.launch(folder, "fit", "job.conf")).expect(0)
    return folder


@pytest.fixture(scope="module")
def rates(folder):
    head, *rows = openpyxl.load_workbook(folder / "result/result.xlsx")["rates"].values
    rates = {int(row[head.index("id")]): row[head.index("rate")] for row in rows}
    assert len(rates) == len(BOOK)
    assert list(rates.values()).count(None) == 5
    return {number: rate and pytest.approx(rate, rel=1e-9) for number, rate in rates.items()}


def create_book():
    quoted = (f'''"{name.replace('"', '""')}" {kind}''' for name, kind in TYPES.items())
    return f"create table book ({', '.join(quoted)})"


def test_duckdb(folder, rates):
    with duckdb.connect() as database:
        database.execute(create_book())
        marks = ", ".join("?" * len(TYPES))
        database.executemany(f"insert into book values ({marks})", [[*r.values()] for r in BOOK])
        rows = database.execute((folder / "result/manual.sql").read_text("utf-8")).fetchall()

    assert {row[0]: row[-1] for row in rows} == rates


def test_postgresql(folder, rates):
    query = (folder / "result/manual.sql").read_text("utf-8")
    (folder / "price.sql").write_text(f"create table priced as {query}", "utf-8")
    with postgres() as server:
        server.execute(
            "\\encoding UTF8",
            create_book(),
            f"\\copy book from '{folder}/book.csv' csv header",
            f"\\i {folder}/price.sql",
            f"\\copy (select id, manual_premium from priced) to '{folder}/priced.csv' csv",
        )

    rows = csv.reader((folder / "priced.csv").read_text().splitlines())
    assert {int(number): float(rate) if rate else None for number, rate in rows} == rates


@pytest.mark.parametrize("version", ["spark3", "spark4"])
def test_spark(folder, rates, version, request):
    (folder / "price.py").write_text(ON_SPARK)
    python = f"spark.pyspark.python={sys.executable}"
    arguments = ["--master", "local[1]", "--conf", python, "price.py", "result/manual.sql"]
    run(request.getfixturevalue(version).submit(folder, *arguments)).expect(0)

    assert dict(json.loads((folder / "priced.json").read_text())) == rates


def test_the_calculator(folder, rates, tmp_path):
    # Without the large tables, LibreOffice opens each copy at once.
    workbook = openpyxl.load_workbook(folder / "result/result.xlsx")
    for name in set(workbook.sheetnames) - {"tariff", "calculator"}:
        del workbook[name]
    cells = {name.value: cell for name, cell in workbook["calculator"]["A5:B11"]}
    for row in BOOK:
        for name, cell in cells.items():
            cell.value = row[name]
            if isinstance(row[name], str):
                cell.data_type = "s"
        workbook.save(tmp_path / f"{row['id']}.xlsx")
    files = [*tmp_path.glob("*.xlsx"), folder / "result/result.xlsx"]
    convert = ["soffice", "--headless", "--convert-to", "xlsx", "--outdir", "done", *files]
    run(Command(convert, {"HOME": tmp_path}, tmp_path)).expect(0)

    def premium(name):
        done = openpyxl.load_workbook(tmp_path / f"done/{name}.xlsx", True, data_only=True)
        value = done["calculator"]["B3"].value
        done.close()
        return None if value == "no price" else value

    assert {number: premium(number) for number in rates} == rates
    assert premium("result") > 0

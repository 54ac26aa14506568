"""A loaded result, quoting, explaining, what changed, and the workbook."""

import html
import re

import pandas as pd
import pytest

import spark_credibility
from spark_credibility import InvalidJobError

pytestmark = pytest.mark.connect

# With k = 2 and a collective mean of 6, two rows get half of their own mean: 4.5, 7 and 5.5.
KNOWN = {"collective_mean": 6, "within_variance": 2, "between_variance": 1}
FIT = {"contract": "policy", "period": "year", "loss": "paid", "known": KNOWN}
ROWS = pd.DataFrame(
    {
        "policy": ["007", "007", "=1+1", "=1+1", "Zürich", "Zürich"],
        "year": [2024, 2025] * 3,
        "paid": [2, 4, 7, 9, 5, 5],
    }
)
BOOK = pd.DataFrame(
    {"policy": ["007", "=1+1", "Zürich"], "now": [3.0, 7.0, 7.0], "broker": ["a", "b", "b"]}
)
# The limit holds the first at 3.3, so the others must bring the rest of the indicated 17.
FACTOR = (17 - 3.3) / 12.5
RATES = pytest.approx([3.3, 7 * FACTOR, 5.5 * FACTOR])


@pytest.fixture(scope="module")
def renewed():
    with spark_credibility.fit(ROWS, **FIT, contamination=0.1) as model:
        yield model.renew(BOOK, current_rate="now", max_increase=0.1, by="broker")


@pytest.fixture(scope="module")
def saved(renewed, tmp_path_factory):
    folder = tmp_path_factory.mktemp("saved") / "a result"
    renewed.save(folder, format="xlsx")
    return folder


def test_pandas_reads_the_same_rates_from_the_workbook(renewed, saved):
    sheets = pd.read_excel(saved / "result.xlsx", sheet_name=None, dtype={"policy": object})

    assert list(sheets["rates"].rate) == list(renewed.rates.rate) == RATES
    assert list(sheets["rates"].policy) == list(BOOK.policy)
    assert sheets.keys() == {"summary", "premiums", "parameters", *renewed.tables}
    assert renewed.warnings[0] in list(sheets["summary"].iloc[:, 0])


def test_a_loaded_result_gives_its_tables_back(renewed, saved):
    loaded = spark_credibility.load(saved, as_pandas=True)

    pd.testing.assert_frame_equal(loaded.premiums, renewed.premiums)
    pd.testing.assert_frame_equal(loaded.tables["rate-changes"], renewed.tables["rate-changes"])
    assert loaded.parameters.off_balance[0] == pytest.approx(FACTOR)
    assert [row.rate for row in spark_credibility.load(saved).rates.collect()] == RATES
    assert loaded.warnings == renewed.warnings
    assert loaded.report == (saved / "report.html").read_text()
    assert loaded.rejected.empty
    with pytest.raises(InvalidJobError, match="no changes; fit and score have, given previous"):
        loaded.changes  # noqa: B018


def test_a_loaded_result_quotes_without_the_experience(saved):
    one = BOOK[2:].astype({"policy": "category"})

    with spark_credibility.load(saved).renew(one, off_balance="stored") as quotation:
        assert list(quotation.rates.rate) == pytest.approx([5.5 * FACTOR])
        assert quotation.rates.policy.dtype == one.policy.dtype


def test_a_loaded_result_monitors_next_year(saved):
    rows = BOOK.assign(year=2026, paid=[9, 7, 1])

    with spark_credibility.load(saved).monitor(rows, by="broker") as monitoring:
        table = monitoring.monitor.set_index(["by", "value"])
        assert list(table.loc["broker", "ratio"]) == pytest.approx([9 / 4.5, 8 / 12.5])
        assert table.loc[("broker", "a"), "loss_ratio"] == pytest.approx(9 / 3.3)
        assert monitoring.alarms == 0


def test_an_explanation_ends_on_the_rate(renewed):
    explanation = renewed.explain("Zürich")

    assert explanation.worksheet.amount.iloc[-1] == pytest.approx(5.5 * FACTOR)
    assert "6.028" in explanation.text
    assert not explanation.text.startswith(("Read", "Page"))
    page = re.search(r'srcdoc="([^"]*)"', explanation._repr_html_())[1]
    assert "Zürich" in html.unescape(page)
    with pytest.raises(InvalidJobError, match="Zürich"):
        renewed.explain("Zurich")


def test_a_loaded_result_explains_from_the_files_that_it_read(tmp_path):
    ROWS.to_csv(tmp_path / "rows.csv", index=False)
    spark_credibility.fit(tmp_path / "rows.csv", **FIT).save(tmp_path / "result", format="csv")

    worksheet = spark_credibility.load(tmp_path / "result").explain("007").worksheet

    assert worksheet.collect()[-1].amount == 4.5


def test_the_changes_since_a_previous_result(saved):
    later = ROWS.assign(paid=[2, 8, 7, 9, 5, 5])

    model = spark_credibility.fit(later, **FIT, previous=saved)

    changes = model.changes.set_index("policy")
    assert list(changes.previous_premium) == [4.5, 7, 5.5]
    assert list(changes.premium) == [5.5, 7, 5.5]
    with pytest.raises(InvalidJobError, match="must be a saved result"):
        spark_credibility.fit(later, **FIT, previous=model)

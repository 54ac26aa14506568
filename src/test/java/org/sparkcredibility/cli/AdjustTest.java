package org.sparkcredibility.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * From an export with immature years to premiums. Expected values are worked by hand, or published.
 */
class AdjustTest extends SmallJobs {
  /** A contract with volume P and loss L then pays (L + 1) / (P + 1). */
  private static final String KNOWN =
      "model.known { collective-mean = 1, within-variance = 1, between-variance = 1 }\n";

  private static final String COLUMNS =
      "input.columns { contract = k, period = t, volume = p, loss = x }\n";
  private static final String TRIANGLE =
      COLUMNS + "input.columns.age = age, adjust.development = chain-ladder\n";

  /**
   * The Reinsurance Association of America's triangle of 1991, and the link ratios that the Python
   * package chainladder 0.10.1 finds.
   */
  @Test
  void theLinkRatiosAreThoseOfAPublishedTriangle() throws IOException {
    int[][] paid = {
      {5012, 8269, 10907, 11805, 13539, 16181, 18009, 18608, 18662, 18834},
      {106, 4285, 5396, 10666, 13782, 15599, 15496, 16169, 16704},
      {3410, 8992, 13873, 16141, 18735, 22214, 22863, 23466},
      {5655, 11555, 15766, 21266, 23425, 26083, 27067},
      {1092, 9565, 15836, 22169, 25955, 26180},
      {1513, 6445, 11702, 12935, 15852},
      {557, 4020, 10946, 12314},
      {1351, 6947, 13112},
      {3133, 5395},
      {2063}
    };
    StringBuilder rows = new StringBuilder("k,t,age,p,x");
    for (int year = 0; year < paid.length; year++) {
      for (int age = paid[year].length - 1; age >= 0; age--) {
        rows.append(" a,%d,%d,1,%d".formatted(1981 + year, 12 * (age + 1), paid[year][age]));
      }
    }
    premiums("fit", rows.toString(), TRIANGLE + KNOWN + "adjust.tail = 1.05");
    near(
        column("link-ratios", "link_ratio"),
        2.9993586513353794,
        1.6235227537534538,
        1.2708881150356526,
        1.1716746330883747,
        1.113384886206463,
        1.0419346379110106,
        1.033263553789384,
        1.0169364810075625,
        1.0092165898617511,
        1.05);
    near(
        column("adjustments", "loss"),
        18834,
        16704,
        23466,
        27067,
        26180,
        15852,
        12314,
        13112,
        5395,
        2063);
    assertThat(column("adjustments", "development")[1])
        .isCloseTo(1.05 * 18834 / 18662, within(1e-12));
  }

  @Test
  void factorsInColumnsAndByPeriodGiveTheCapeCodForm() throws IOException {
    String rows = "k,t,p,x,r,d,l a,2024,6,4,0.5,1,1.5 a,2024,4,4,1.25,1,1.5 a,2025,10,3,0.3,2,1";
    double expected = (8 * 1.1 * 1.1 * 1.1 + 3 * 1.1 * 1.1 + 1) / (15 + 5 + 1);
    String trend = KNOWN + "adjust { trend = 0.1, ahead = 2 }\n";
    near(
        premiums(
            "fit",
            rows,
            COLUMNS + trend + "adjust { development { 2025 = 2 }, on-level { 2024 = 1.5 } }"),
        expected);
    near(
        premiums(
            "fit",
            rows,
            COLUMNS.replace("loss = x", "ratio = r")
                + trend
                + "adjust { development = d, on-level = l }"),
        expected);
    near(column("adjustments", "volume"), 10, 10);
    near(column("adjustments", "on_level"), 1.5, 1);
    near(column("adjustments", "development"), 1, 2);
    near(column("adjustments", "ratio"), 8 * 1.331 / 15, 3 * 1.21 / 5);
  }

  @Test
  void scoringTrendsToTheFitsPeriodAndThenOn() throws IOException {
    premiums(
        "fit",
        "k,t,p,x a,2024,1,2 a,2025,2,3",
        COLUMNS + KNOWN + "adjust { trend = 0.1, development { 2025 = 2 } }");
    Invocation later =
        run("score", "k,t,p,x a,2025,2,3 a,2026,1,5", COLUMNS + "score.model = result1");
    near(column("premiums", "premium"), (3 * 1.1 + 5 + 1) / 3 * 1.1);
    assertThat(later.err()).contains("do not cover 1 period, such as 2026");
    near(
        premiums(
            "score",
            "k,t,p,x a,2026,4,5",
            COLUMNS
                + "score.model = result1, adjust { trend = 0.1, development { 2019 = 7, 2026 = 4 } }"),
        (5 + 1) / 2.0 * 1.1);
  }

  @Test
  void limitsOnTheFactorDoNotCutOffATrend() throws IOException {
    String rows = "k,t,p,x,use a,1,1,1,car a,2,1,2,car b,1,1,3,van b,2,1,6,van";
    String tariff = COLUMNS + "model { tariff.factors = [use], known.between-variance = 0 }\n";
    String limited = "renewal { path = book.csv, columns.volume = p, max-factor = 1.1 }\n";
    write("book.csv", "k,p,use a,1,car");
    premiums("fit", rows, tariff + "adjust.trend = 1");
    premiums("score", rows + " a,3,1,4,car", COLUMNS + limited + "score.model = result1");
    assertThat(column("premiums", "tariff_rate"))
        .containsExactly(new double[] {8, 24}, within(1e-5));
    assertThat(column("rates", "rate")[0]).isCloseTo(8, within(1e-5));
    premiums("fit", rows, tariff + limited + "model.index.growth = 1");
    assertThat(column("rates", "rate")[0]).isCloseTo(4, within(1e-5));
    String manual = "input { derive.m = \"1\", columns.manual-rate = m }, adjust.trend = 1";
    assertThat(run("fit", rows, COLUMNS + limited + manual).err())
        .contains("not at the level of the losses");
  }

  @Test
  void scoringAndARenewalUseTheFitsLinkRatios() throws IOException {
    premiums("fit", "k,t,age,p,x a,1,1,4,1 a,1,2,4,4 a,2,1,4,1", TRIANGLE + KNOWN);
    Files.writeString(folder.resolve("book.csv"), "k,p\nb,10\n");
    near(
        premiums(
            "score",
            "k,t,age,p,x b,2,1,8,5",
            TRIANGLE + "score.model = result1, renewal { path = book.csv, columns.volume = p }"),
        (5 + 1) / (8 / 4 + 1.0));
    near(column("rates", "premium_amount"), 20);
  }

  @Test
  void aWideTriangleIsScoredWithItsOwnPatternsUnlessTheJobDropsThem() throws IOException {
    String rows =
        "k,t,p,x12,x24 a,1,17,1,1.5 a,2,17,1,2.5 a,3,17,1, b,1,31,1,3.5 b,2,31,1,4.5 b,3,31,1,";
    double[] expected = {(5 + 1) / (34 + 17 / 2.125 + 1), (9 + 1) / (62 + 31 / 3.875 + 1)};
    near(
        premiums(
            "fit",
            rows,
            KNOWN
                + "input { columns { contract = k, period = t, volume = p }, wide { by = age, losses = \"x*\" } }, adjust { development = chain-ladder, pattern = contract }"),
        expected);
    near(premiums("score", rows, "score.model = result1"), expected);
    assertThat(run("score", rows, "score.model = result1, adjust.tail = 1.1").err())
        .contains("drops the fit's adjust.development = chain-ladder, adjust.pattern = contract");
  }

  @Test
  void aBacktestSeesOnlyWhatWasKnownBeforeEachPeriod() throws IOException {
    // Before period 3 only the ages 1 and 2 of period 1, and age 1 of period 2, were known.
    String rows = "k,t,age,p,x a,1,1,6,2 a,1,2,6,6 a,1,3,6,%d a,2,1,6,1 a,2,2,6,%d a,3,1,6,4";
    String job =
        TRIANGLE
            + "adjust.tail = 2, backtest { periods = 1, models.m { "
            + KNOWN.substring("model.".length())
            + " } }";
    for (int[] late : new int[][] {{7, 3}, {70, 12}}) {
      assertThat(run("backtest", rows.formatted(late[0], late[1]), job).status()).isZero();
      Row score =
          Invocation.parquet(result, "scores").stream()
              .filter(row -> "m".equals(row.getAs("model")))
              .findAny()
              .orElseThrow();
      double predicted = (6 + 1 + 1) / (6 / 2.0 + 6 / 6.0 + 1);
      double outcome = 4 * (6.0 + late[1]) / (2 + 1) * 2 / 6;
      assertThat(score.<Double>getAs("actual_to_expected"))
          .isCloseTo(outcome / predicted, within(1e-12));
    }
  }

  @Test
  void aClaimFindsItsTermByItsDate() throws IOException {
    String terms =
        "k,from,to,p a,2024-04-01,2025-04-01,1 a,2025-04-01,2025-12-31,1 b,01.01.2025,30.06.2025,1 b,01.06.2025,31.12.2025,1";
    String job =
        "input.columns { contract = k, starts = from, ends = to, volume = p }, adjust.tail = 2\n"
            + KNOWN;
    Invocation run =
        run(
            "fit",
            terms,
            job
                + claims(
                    "k,day,c a,2024-04-01,1 a,2025-04-01,2 a,20251231,4 b,2025-06-15,8 a,2026-01-01,16",
                    "date = day")
                + "claims.on-invalid = skip");
    near(column("adjustments", "loss"), 1, 0, 6, 8);
    assertThat(run.err())
        .contains(
            "no term",
            "2026-01-01",
            "claims of 16 out of 31",
            "terms overlap",
            "k = b from 2025-06-01");
  }

  @Test
  void thoseWhoDoNotKnowTheKeysAreTold() {
    String out = "output.path=" + folder.resolve("result");
    assertThat(Invocation.succeeding("fit", "jobs/triangle.conf", out).err())
        .doesNotContain("Warning");
    assertThat(folder.resolve("result/report.html"))
        .content()
        .contains("The adjusted experience", "The link ratios", "The link ratios by period");
    assertThat(
            Invocation.succeeding("fit", "jobs/triangle.conf", out, "adjust.development=null")
                .err())
        .contains("fall away", "adjust.development");
    assertThat(
            Invocation.succeeding(
                    "fit",
                    "jobs/triangle.conf",
                    out,
                    "adjust.development=null",
                    "input.columns.age=null")
                .err())
        .contains("input.columns.age");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "a,1,1,4,1 a,1,1,4,1 a,1,2,8,4 | 0 | age is repeated",
        "a,1,1,4,5 a,1,2,4,1 | 0 | status is incremental-losses",
        "a,1,1,4,1 a,1,,4,4 | 3 | age is blank"
      })
  void anIrregularTriangleSaysWhatWasAssumed(String rows, int status, String words)
      throws IOException {
    Invocation run = run("fit", "k,t,age,p,x " + rows, TRIANGLE + KNOWN);
    assertThat(run.status()).isEqualTo(status);
    assertThat(run.err()).contains(words);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "adjust.development { 2 = 0 } | 2 | unlike 2", "adjust.on-level { 2042 = 1.1 } | 2 | 2042",
            "adjust.tail = -1 | 2 | adjust.tail",
        "adjust.development = chain-ladder | 2 | input.columns.age",
            "adjust.development = ldf | 2 | ldf", "adjust.development = x | 3 | x is not positive",
        "adjust.trend = 0.1, model.index.growth = 0.1 | 2 | twice",
            "input.columns.starts = t | 2 | input.columns.ends"
      })
  void aWrongAdjustmentIsNamed(String setting, int status, String words) throws IOException {
    Invocation run = run("fit", "k,t,p,x a,1,1,1 a,2,1,0", COLUMNS + KNOWN + setting);
    assertThat(run.status()).isEqualTo(status);
    assertThat(run.err()).contains(words);
  }

  @Test
  void aTrendOfNothingChangesNothingButIsShown() throws IOException {
    String rows = "k,t,p,x a,1,1,1 a,2,2,5";
    near(premiums("fit", rows, COLUMNS + KNOWN + "adjust.trend = 0"), (6 + 1) / (3 + 1.0));
    assertThat(result.resolve("adjustments")).exists();
  }
}

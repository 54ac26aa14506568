package org.sparkcredibility.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Models in parts, through whole runs. */
class PartsTest extends SmallJobs {
  private static final String COLUMNS = "input.columns { contract = k, period = t, volume = p }\n";
  private static final String WITH_LOSS = COLUMNS + "input.columns.loss = x\n";
  private static final String ROWS =
      "k,t,p,n,x,use a,1,10,2,60,car a,2,10,0,0,car b,1,20,6,300,van b,2,20,4,120,van c,1,10,1,50,car c,2,30,3,30,car";

  private static final String MANUAL = "input { derive.m = \"8\", columns.manual-rate = m }\n";

  /** Both parts charge their means. */
  private static final String FLAT =
      "model { known.between-variance = 0, parts { f.loss = n, s.per = f } }\n";

  @Test
  void tariffsMultiplyRowByRowIntoOneTableAndARenewal() throws IOException {
    write("book.csv", "k,p,use n,2,van");
    String rows = ROWS + " d,2,1,0,0,car d,2,3,0,0,van";
    double car = 140 / 61.0;
    double van = 420 / 43.0;
    double[] premiums =
        premiums(
            "fit",
            rows,
            WITH_LOSS
                + FLAT
                + "model.tariff.factors = [use], renewal { path = book.csv, columns.volume = p }");
    assertThat(premiums)
        .containsExactly(new double[] {car, van, car, (car + 3 * van) / 4}, within(1e-5));
    assertThat(column("combined-relativities", "relativity"))
        .hasSize(3)
        .satisfies(
            all ->
                assertThat(new double[] {all[0] * all[1], all[0] * all[2]})
                    .containsExactly(new double[] {car, van}, within(1e-5)));
    assertThat(column("rates", "rate")[0]).isCloseTo(van, within(1e-5));
    near(column("premiums", "mean"), 3, 10.5, 2, 0);
    assertThat(result.resolve("report.html"))
        .content()
        .contains(
            "The parts",
            "The combined relativities",
            "The premium is f × s",
            "rates the losses, per f.");
  }

  @Test
  void theTariffRateOfPartsOnAManualRateIsThatRate() throws IOException {
    write("book.csv", "k,p,use b,1,van");
    premiums(
        "fit",
        ROWS,
        WITH_LOSS
            + FLAT
            + MANUAL
            + "renewal { path = book.csv, columns.volume = p, min-factor = 0.75, rebalance = false }");
    near(column("premiums", "tariff_rate"), 8, 8, 8);
    near(column("premiums", "experience_factor"), 0.7, 0.7, 0.7);
    near(column("rates", "rate"), 6);
    // Beside a fitted tariff, the count enters at its own level of 0.16.
    premiums("fit", ROWS, WITH_LOSS + FLAT + MANUAL + "model.parts.s.tariff.factors = [use]");
    assertThat(column("premiums", "tariff_rate")[1]).isCloseTo(0.16 * 42, within(1e-5));
  }

  @Test
  void aKnownMeanIsNotSharedByParts() throws IOException {
    Invocation run = run("fit", ROWS, WITH_LOSS + FLAT + "model.known.collective-mean = 5");
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("each of the parts f, s");
  }

  @Test
  void claimsWithoutPeriodsAreNotAllPutInTheFirstRow() throws IOException {
    String counted =
        claims("k,c a,60 b,300 b,120 c,80", "period = null")
            + "model.parts.f { count = true, within = poisson }\n";
    Invocation run = run("fit", ROWS, WITH_LOSS + counted);
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("needs claims.columns.period");
    premiums("fit", ROWS, "input.columns { contract = k, volume = p, loss = x }\n" + counted);
    near(column("premiums", "periods"), 1, 1, 1);
  }

  @Test
  void skippedRowsAreAccountedForInThePartsColumns() throws IOException {
    String job = "input.on-invalid = skip, model.parts { f.loss = n, s { loss = x, per = f } }";
    assertThat(run("fit", ROWS + " c,3,10,0,40,car", COLUMNS + job).err())
        .contains("with x of 40 out of 600");
  }

  @Test
  void aPartHasTheParametersThatItsPricesGive() throws IOException {
    String job = WITH_LOSS + "model.method = trimmed-ratios\n";
    premiums("fit", ROWS, job);
    double[] plain = column("parameters", "squared_error");
    premiums("fit", ROWS, job + "model.parts.all {}");
    near(column("parts", "squared_error"), plain);
  }

  @Test
  void inABacktestItCompetesOnTheTotal() throws IOException {
    assertThat(
            run(
                    "backtest",
                    ROWS,
                    WITH_LOSS
                        + "backtest { periods = 1, models.split { "
                        + FLAT.substring("model {".length())
                        + "}")
                .status())
        .isZero();
    Row score =
        Invocation.parquet(result, "scores").stream()
            .filter(row -> "split".equals(row.getAs("model")))
            .findAny()
            .orElseThrow();
    assertThat(score.<Double>getAs("actual_to_expected"))
        .isCloseTo(150 / 60.0 / (410 / 40.0), within(1e-12));
  }

  @Test
  void aRenewalLimitsTheFactorAndKeepsItsTotalAboveAMinimumPremium() throws IOException {
    write("book.csv", "k,p a,10 b,10 c,0.1");
    String job =
        WITH_LOSS
            + "model { method = table, table { from = [0], credibility = [1] }, known.collective-mean = 5 }, renewal { path = book.csv, columns.volume = p, min-factor = 0.5, max-factor = 2, minimum-premium = 13.25 }";
    premiums("fit", ROWS, job);
    near(column("rates", "experience_factor"), 0.6, 2, 0.5);
    near(column("rates", "tariff_rate"), 5, 5, 5);
    // The indicated total is 130.25, of which the minimum takes 13.25.
    near(column("rates", "premium_amount"), 27, 90, 13.25);
    assertThat(Invocation.parquet(result, "rates"))
        .extracting(row -> row.<String>getAs("limit"))
        .containsExactly(null, "max-factor", "minimum-premium");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "parts { s.per = g } | 2 | Part s is per 'g'",
        "parts { f { loss = n, per = s }, s.per = f } | 2 | f, s are per each other",
        "parts { low.up-to = 5, top.above = 4 } | 2 | low and top overlap",
        "parts { low.up-to = 5, top.above = 5 } | 2 | low, top needs single claims",
        "parts { f.loss = x, s { loss = p, per = f } } | 3 | p has a value, but x is zero",
        "parts { one.loss = x, two.between = reml } | 2 | one and two overlap",
        "parts.f.betwen = reml | 2 | model.parts.f.betwen",
        "parts.f.contamination = 0.1 | 0 | model.parts.f.contamination has no effect",
        "parts.f.loss = n | 0 | parts measure 16, but the losses are 560",
        "method = table, table { from = [5, 5], credibility = [0, 1] } | 2 | table.from must rise",
        "method = table, table { from = [1, 5], credibility = [0, 1.2] } | 2 | table.credibility"
      })
  void aFaultyPlanIsNamed(String model, int status, String words) throws IOException {
    Invocation run = run("fit", ROWS, WITH_LOSS + "model { " + model + " }");
    assertThat(run.err()).contains(words);
    assertThat(run.status()).isEqualTo(status);
  }
}

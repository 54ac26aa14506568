package org.sparkcredibility;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.sparkcredibility.Portfolios.byKey;
import static org.sparkcredibility.Portfolios.number;
import static org.sparkcredibility.Portfolios.row;
import static org.sparkcredibility.Portfolios.table;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RenewalTest {
  private static final SparkSession SPARK = TestSpark.session();
  private static final Credibility KNOWN =
      Credibility.buhlmannStraub()
          .withKnownCollectiveMean(1)
          .withKnownWithinVariance(2)
          .withKnownBetweenVariance(1);

  /**
   * Against a manual rate of 2, contract 1 has the experience factor 1.5 and contract 2 has 0.5.
   */
  private static final Experience PAST =
      Experience.of(
              table(
                  "policy int, line string, loss double, manual double",
                  row(1, "a", 4.0, 2.0),
                  row(2, "a", 0.0, 2.0),
                  row(3, "a", 2.0, 2.0)),
              "policy")
          .withLoss("loss")
          .withSegments("line")
          .withManualRate("manual");

  private static final Renewal BOOK =
      Renewal.of(
              table(
                  "id string, line string, manual double, size double, paid double, since date",
                  row("1", "a", 10.0, 1.0, 20.0, java.sql.Date.valueOf("2020-02-29")),
                  row("1", "a", 20.0, 1.0, null, null),
                  row("2", "a", 10.0, 2.0, 40.0, null),
                  row("02", "a", 10.0, 1.0, null, null),
                  row("5", "b", 10.0, 1.0, 9.0, null),
                  row("6", "a", 10.0, -1.0, 9.0, null)),
              "id")
          .withVolume("size")
          .withCurrentPremium("paid")
          .withKept("manual", "since")
          .withLoading(2)
          .withMaxIncrease(0.25)
          .withMaxDecrease(0.1);

  @Test
  void eachRowGetsItsOwnFactorsAndItsContractsExperience(@TempDir Path folder) throws IOException {
    try (CredibilityModel model = KNOWN.fit(PAST);
        CredibilityModel renewed = model.renew(BOOK.withInvalidRowsSkipped())) {
      // Indicated: 30 + 60 + 2 x 10 + 20 = 130. The limits fix 25 + 2 x 18, which leaves 69 for 80.
      assertThat(number(renewed.parameters().first(), "off_balance"))
          .isCloseTo(69 / 80.0, within(1e-12));
      Map<String, Row> rates =
          byKey(
              renewed
                  .tables()
                  .get("rates")
                  .selectExpr(
                      "id",
                      "manual",
                      "string(since)",
                      "indicated_rate",
                      "round(rate, 9)",
                      "limit",
                      "status"),
              2);
      assertThat(rates.values())
          .containsExactlyInAnyOrder(
              row("1", 10.0, "2020-02-29", 30.0, 25.0, "max-increase", "ok"),
              row("1", 20.0, null, 60.0, 51.75, null, "ok"),
              row("2", 10.0, null, 10.0, 18.0, "max-decrease", "ok"),
              row("02", 10.0, null, 20.0, 17.25, null, "ok"),
              row("5", 10.0, null, null, null, null, "unknown-segment"));
      assertThat(renewed.rejected().select("source", "reason").collectAsList())
          .containsExactly(row("renewal", "size is negative"));
      assertThat(renewed.summary())
          .contains(
              "1 at max-increase",
              "New business: 2 rows",
              "Without a rate: 1 row",
              "Not in the book: 1 contract",
              "+1.7%");
      renewed.save(Output.to(folder.toString()));
      assertThat(SPARK.read().parquet(folder + "/rates").collectAsList())
          .isEqualTo(renewed.tables().get("rates").collectAsList());
      assertThat(folder.resolve("report.html"))
          .content()
          .contains("The changes of rate", "The largest rises", "The largest falls");
    }
  }

  @Test
  void aLoadingAndAnExpenseComeFromNumbersOrColumns() {
    Renewal book =
        Renewal.of(
                table(
                    "id int, line string, manual double, size double, paid double, gross double, fee double",
                    row(1, "a", 10.0, 2.0, 30.0, 1.5, 4.0),
                    row(2, "a", 10.0, 4.0, 10.0, 2.0, 0.0),
                    row(3, "a", 10.0, 0.0, 0.0, 2.0, 0.0),
                    row(4, "a", 10.0, 1.0, 0.0, null, 0.0)),
                "id")
            .withVolume("size")
            .withCurrentPremium("paid")
            .with("loading", "gross")
            .withInvalidRowsSkipped();
    try (CredibilityModel model = KNOWN.fit(PAST);
        CredibilityModel flat = model.renew(book.withExpense(8));
        CredibilityModel own = model.renew(book.with("expense", "fee"))) {
      assertThat(flat.tables().get("rates").select("id", "indicated_rate").collectAsList())
          .containsExactlyInAnyOrder(row(1, 1.5 * (15 + 4)), row(2, 2.0 * (5 + 2)));
      assertThat(flat.rejected().select("reason").collectAsList())
          .containsExactlyInAnyOrder(
              row("renewal.expense is set, but size is zero"), row("gross is blank"));
      // 51 + 40 against 40 now, for expected losses of 50.
      assertThat(own.summary())
          .contains("indicated change is +127.5%", "loss ratio at the new rates is 54.9%");
    }
  }

  @Test
  void aBadRowStopsItAndABookOfStrangersDrawsANote() {
    try (CredibilityModel model = KNOWN.fit(PAST)) {
      assertThatThrownBy(() -> model.renew(BOOK))
          .isInstanceOf(InvalidDataException.class)
          .hasMessageContainingAll("size is negative", "renewal.on-invalid");
      Renewal strangers =
          Renewal.of(table("id string, line string, manual double", row("P1", "a", 3.0)), "id");
      assertThatThrownBy(() -> model.renew(strangers.withMaxIncrease(0.1)))
          .isInstanceOf(InvalidJobException.class)
          .hasMessageContaining("current-rate");
      try (CredibilityModel renewed = model.renew(strangers)) {
        assertThat(renewed.warnings()).isEmpty();
        assertThat(renewed.notes()).anyMatch(note -> note.contains("priced as new business"));
        assertThat(number(renewed.tables().get("rates").first(), "rate")).isEqualTo(3);
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "double, string, 17",
    "'decimal(9, 2)', long, 17",
    "int, double, 17",
    "long, string, 17.0"
  })
  void aContractThatIsANumberIsFoundByItsValue(String past, String next, String key) {
    Dataset<Row> rows =
        table("loss double", row(4.0)).selectExpr("cast(17 as " + past + ") as policy", "loss");
    Dataset<Row> book =
        table("id string", row(key), row("170")).selectExpr("cast(id as " + next + ") as id");
    try (CredibilityModel model = KNOWN.fit(Experience.of(rows, "policy").withLoss("loss"));
        CredibilityModel renewed = model.renew(Renewal.of(book, "id"))) {
      assertThat(
              renewed
                  .tables()
                  .get("rates")
                  .selectExpr("int(double(id))", "round(rate, 9)")
                  .collectAsList())
          .containsExactlyInAnyOrder(row(17, 2.0), row(170, 1.0));
    }
  }

  @Test
  void aRateOfZeroDrawsAWarning() {
    Dataset<Row> rows =
        table("id int, loss double", row(1, 0.0), row(1, 0.0), row(2, 0.0), row(2, 0.0));
    try (CredibilityModel model =
            Credibility.buhlmannStraub().fit(Experience.of(rows, "id").withLoss("loss"));
        CredibilityModel renewed = model.renew(Renewal.of(rows, "id"))) {
      assertThat(renewed.warnings())
          .anyMatch(warning -> warning.startsWith("The new rate is 0 in 4 rows"));
    }
  }

  private static int jobsToRenew(int contracts, int segments) throws Exception {
    Dataset<Row> rows =
        Portfolios.simulated(contracts, 3, segments).experience(SPARK, 1).dataset(SPARK);
    Renewal book =
        Renewal.of(
                rows.where("period = 3")
                    .selectExpr("contract", "segment", "volume size", "1 + contract % 7 / 10 paid"),
                "contract")
            .withVolume("size")
            .withCurrentRate("paid")
            .withMaxIncrease(0.2)
            .withMaxDecrease(0.2)
            .withChange(0.03);
    List<CredibilityModel> renewed = new ArrayList<>();
    try (CredibilityModel model = KNOWN.fit(Portfolios.experience(rows).withSegments("segment"))) {
      int jobs = Portfolios.jobs(() -> renewed.add(model.renew(book)));
      Dataset<Row> rates = renewed.get(0).tables().get("rates");
      assertThat(
              rates
                  .join(model.premiums().select("contract", "premium"), "contract")
                  .where("indicated_rate = premium")
                  .count())
          .isEqualTo(contracts);
      assertThat(
              rates
                  .groupBy("segment")
                  .agg(
                      org.apache.spark.sql.functions.expr(
                          "sum(premium_amount) / sum(volume * current_rate)"))
                  .collectAsList())
          .hasSize(segments)
          .allSatisfy(total -> assertThat(total.getDouble(1)).isCloseTo(1.03, within(1e-9)));
      renewed.get(0).close();
      return jobs;
    }
  }

  @Test
  void everySegmentMeetsItsTargetInAsManyJobsAsASmallBookTakes() throws Exception {
    assertThat(jobsToRenew(5000, 100)).isEqualTo(jobsToRenew(20, 1));
  }
}

package org.sparkcredibility;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.sparkcredibility.Portfolios.byKey;
import static org.sparkcredibility.Portfolios.number;
import static org.sparkcredibility.Portfolios.row;
import static org.sparkcredibility.Portfolios.table;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The north has cars, and vans without claims; the south has only vans. No finite tariff fits. */
class NotConvergedTest {
  private static final Credibility TARIFF =
      Credibility.buhlmannStraub()
          .withFactors("zone", "use")
          .with("within", "poisson")
          .withKnownBetweenVariance(0);
  private static final Experience PAST =
      Portfolios.experience(
          table(
              "contract int, period int, volume double, loss double, zone string, use string",
              row(1, 1, 100.0, 20.0, "north", "car"),
              row(2, 1, 50.0, 0.0, "north", "van"),
              row(3, 1, 80.0, 24.0, "south", "van"),
              row(1, 2, 100.0, 20.0, "north", "car"),
              row(2, 2, 50.0, 0.0, "north", "van"),
              row(3, 2, 80.0, 24.0, "south", "van")));

  @Test
  void theStatusReachesEveryRowOfAFitAScoringAndARenewal(@TempDir Path folder) {
    Renewal book =
        Renewal.of(
                table(
                    "contract int, zone string, use string, paid double",
                    row(1, "north", "car", 0.2),
                    row(3, "south", "van", 0.3),
                    row(4, "south", "car", 0.3)),
                "contract")
            .withCurrentPremium("paid")
            .withMaxIncrease(0.5);
    try (CredibilityModel model = TARIFF.fit(PAST)) {
      assertThat(statuses(model.premiums())).containsOnly("not-converged");
      model.save(Output.to(folder.toString()));
    }
    try (CredibilityModel scored = Scorer.load(TestSpark.session(), folder.toString()).score(PAST);
        CredibilityModel renewed = scored.renew(book)) {
      assertThat(statuses(scored.premiums())).containsOnly("not-converged");
      assertThat(scored.warnings()).anyMatch(text -> text.contains("did not converge"));
      Dataset<Row> rates = renewed.tables().get("rates");
      assertThat(statuses(rates)).containsOnly("not-converged");
      // A car in the south would cost millions. It has no rate, and so does not move the others'.
      Map<String, Row> byContract = byKey(rates, 1);
      assertThat(byContract.get("4").<Double>getAs("rate")).isNull();
      assertThat(number(byContract.get("3"), "rate")).isCloseTo(0.3, within(1e-5));
      assertThat(String.join("\n", renewed.warnings()))
          .contains("No rate for 1 row", "did not converge for 2 rows");
    }
  }

  @Test
  void aBacktestNamesTheModel() {
    try (BacktestResult result = Backtest.of(Map.of("zones", TARIFF)).withPeriods(1).run(PAST)) {
      assertThat(result.warnings()).anyMatch(text -> text.contains("model zones did not converge"));
    }
  }

  private static List<String> statuses(Dataset<Row> rows) {
    return rows.collectAsList().stream().map(row -> row.<String>getAs("status")).toList();
  }
}

package org.sparkcredibility;

import static org.apache.spark.sql.functions.expr;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.sparkcredibility.Portfolios.number;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.sparkcredibility.run.simulate.Losses;
import org.sparkcredibility.run.simulate.RatingFactors;
import org.sparkcredibility.run.simulate.SimulatedTables;
import org.sparkcredibility.run.simulate.Simulation;

class FoldsTest {
  private static final SparkSession SPARK = TestSpark.session();
  private static final Dataset<Row> ROWS =
      new SimulatedTables(
              new Simulation(3, 5, 0.3, 0, new Losses.CompoundPoisson(0.5, 0.001, 1, 0, 0)),
              900,
              1,
              1,
              false,
              new RatingFactors(3, List.of(3), 2, List.of(List.of(0, 1)), 0.4),
              null)
          .experience(SPARK, 1)
          .dataset(SPARK)
          .withColumn("half", expr("contract % 2"));
  private static final Credibility PLAIN =
      Credibility.buhlmannStraub()
          .with("within", "poisson")
          .with("between", "tariff")
          .with("tariff.factors", List.of("factor_1"));
  private static final Credibility CURVES =
      PLAIN
          .with("tariff.curves", List.of("number_1", "number_2"))
          .with("tariff.find-interactions", 1);

  private static Experience experience(Dataset<Row> rows) {
    return Portfolios.exposure(rows).with("columns.period", null).withLoss("loss");
  }

  /** Each half is priced by a stored model of the other, with knots and interactions of its own. */
  @Test
  void aFoldIsPredictedAsAStoredFitOfTheOtherFoldsWouldQuoteIt(@TempDir Path folder) {
    List<double[]> rows = new ArrayList<>();
    double giniTimesLoss = 0;
    for (int half = 0; half < 2; half++) {
      String stored = folder.resolve("model" + half).toString();
      try (CredibilityModel model = CURVES.fit(experience(ROWS.where("half != " + half)))) {
        assertThat(model.notes()).anyMatch(text -> text.contains("[[factor_1, number_1]]"));
        assertThat(model.report())
            .contains(
                "The curve of number_1",
                "Observed and fitted, by factor_1",
                "Interaction factor_1:number_1",
                "The terms of the tariff")
            .doesNotContain("NaN");
        model.save(Output.to(stored));
      }
      try (CredibilityModel scored =
          Scorer.load(SPARK, stored).score(experience(ROWS.where("half = " + half)))) {
        List<double[]> own =
            scored.premiums().collectAsList().stream()
                .map(
                    row ->
                        new double[] {
                          number(row, "volume"), number(row, "mean"), number(row, "tariff_rate")
                        })
                .toList();
        double volume = own.stream().mapToDouble(row -> row[0]).sum();
        for (double[] one : own) {
          for (double[] other : own) {
            giniTimesLoss += one[0] * one[1] * other[0] * Math.signum(one[2] - other[2]) / volume;
          }
        }
        rows.addAll(own);
      }
    }
    Backtest backtest =
        Backtest.of(Map.of("in-force", PLAIN, "curves", CURVES))
            .with("folds", "half")
            .with("against", "in-force");
    try (BacktestResult result = backtest.run(experience(ROWS))) {
      Map<String, Row> ranking =
          result.ranking().collectAsList().stream()
              .collect(Collectors.toMap(row -> row.<String>getAs("model"), row -> row));
      Row curves = ranking.get("curves");
      assertThat(number(curves, "mean_squared_error"))
          .isCloseTo(
              rows.stream().mapToDouble(row -> row[0] * Math.pow(row[1] - row[2], 2)).sum()
                  / rows.stream().mapToDouble(row -> row[0]).sum(),
              within(1e-7));
      assertThat(number(curves, "gini"))
          .isCloseTo(
              giniTimesLoss / rows.stream().mapToDouble(row -> row[0] * row[1]).sum(),
              within(1e-3));
      assertThat(ranking).containsOnlyKeys("curves", "in-force", "portfolio-mean", "own-mean");
      assertThat(curves.<String>getAs("verdict")).isEqualTo("better");
      assertThat(ranking.get("in-force").<String>getAs("verdict")).isEqualTo("reference");
    }
  }

  @Test
  void countedFoldsPredictEveryObservationOnce() {
    try (BacktestResult result =
        Backtest.ofEveryMethod(PLAIN)
            .with("folds", 3)
            .run(experience(ROWS.withColumn("contract", expr("contract div 2"))))) {
      assertThat(result.scores().where("model = 'buhlmann-straub'").collectAsList())
          .map(row -> row.<Long>getAs("observations"))
          .hasSize(3)
          .allMatch(count -> count > 240)
          .satisfies(
              counts ->
                  assertThat(counts.stream().mapToLong(Long::longValue).sum()).isEqualTo(900));
      assertThat(result.summary()).contains("each of 3 folds");
    }
  }

  @Test
  void whatWouldLeakOrCannotBeIsRefused() {
    Backtest backtest = Backtest.ofEveryMethod(PLAIN).with("folds", "half");
    assertThatThrownBy(
            () -> backtest.run(experience(ROWS.withColumn("contract", expr("contract div 2")))))
        .isInstanceOf(InvalidDataException.class)
        .hasMessageContaining("would leak");
    assertThatThrownBy(() -> backtest.with("against", "old").run(experience(ROWS)))
        .isInstanceOf(InvalidJobException.class)
        .hasMessageContaining("backtest.against is 'old'");
    assertThatThrownBy(() -> backtest.with("folds", 1)).hasMessageContaining("from 2 to 100");
    assertThatThrownBy(() -> CURVES.fit(experience(ROWS.withColumn("number_2", expr("'young'")))))
        .isInstanceOf(InvalidJobException.class)
        .hasMessageContaining("'number_2', which holds text");
  }
}

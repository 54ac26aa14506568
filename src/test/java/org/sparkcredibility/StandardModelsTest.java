package org.sparkcredibility;

import static org.apache.spark.sql.functions.expr;
import static org.apache.spark.sql.functions.lit;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.sparkcredibility.Portfolios.byKey;
import static org.sparkcredibility.Portfolios.number;
import static org.sparkcredibility.Portfolios.row;
import static org.sparkcredibility.model.Examples.close;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataTypes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.sparkcredibility.model.Actuar;

/** The hierarchical, regression, Bayes and limited-fluctuation methods through the API. */
class StandardModelsTest {
  private static final String SCHEMA =
      "region int, branch string, contract long, period int, volume double, ratio double";

  @TempDir Path folder;

  private static Dataset<Row> rows(String name) {
    return TestSpark.session()
        .read()
        .option("header", true)
        .schema(SCHEMA)
        .csv(Actuar.FOLDER + name + ".csv");
  }

  private static Experience experience(Dataset<Row> rows) {
    return Portfolios.exposure(rows).withRatio("ratio");
  }

  private static double[] premiums(Dataset<Row> table) {
    return table.orderBy("contract").collectAsList().stream()
        .mapToDouble(row -> number(row, "premium"))
        .toArray();
  }

  /** Saves and loads a model, and checks that it prices as the fit did. */
  private Scorer stored(CredibilityModel model, Experience experience) {
    String path = folder.resolve("result").toString();
    model.save(Output.to(path));
    Scorer scorer = Scorer.load(TestSpark.session(), path);
    try (CredibilityModel scored = scorer.score(experience)) {
      TestSpark.assertSameTable(model.premiums(), scored.premiums());
    }
    return scorer;
  }

  @Test
  void aHierarchyKeepsItsKeysAndPricesNewcomers() {
    Dataset<Row> both =
        rows("tree").withColumn("line", lit(1)).union(rows("level").withColumn("line", lit(2)));
    Experience experience = experience(both).withSegments("line");
    double[] expected = Actuar.expected("tree bichsel-straub");
    try (CredibilityModel model = Credibility.hierarchical("region", "branch").fit(experience)) {
      assertThat(premiums(model.premiums().where("line = 1")))
          .containsExactly(Arrays.copyOfRange(expected, 15, expected.length), within(1e-7));
      Dataset<Row> levels = model.tables().get("level-premiums");
      assertThat(levels.schema().apply("region").dataType()).isEqualTo(DataTypes.IntegerType);
      close(number(byKey(levels, 3).get("1|2|null"), "premium"), expected[1], 1e-9);

      Dataset<Row> newcomers =
          Portfolios.table(
              SCHEMA + ", line int",
              row(2, "1", 901L, 7, 0.0, 0.0, 1),
              row(2, "new", 902L, 7, 0.0, 0.0, 1));
      try (CredibilityModel scored =
          stored(model, experience).score(experience(newcomers).withSegments("line"))) {
        assertThat(premiums(scored.premiums()))
            .containsExactly(new double[] {expected[7], expected[1]}, within(1e-7));
      }
    }
  }

  @Test
  void segmentsOfQuartersArePricedForOnePeriod() {
    Dataset<Row> quarters =
        rows("trend")
            .withColumn("line", lit(1))
            .union(rows("ragged").where("period < 6").withColumn("line", lit(2)))
            .withColumn(
                "period", expr("concat(2024 + (period - 1) div 4, 'Q', (period - 1) % 4 + 1)"));
    Experience experience = experience(quarters).withSegments("line");
    Credibility origin = Credibility.of("regression").with("regression.intercept", "origin");
    try (CredibilityModel model = origin.fit(experience)) {
      assertThat(model.parameters().collectAsList())
          .extracting(row -> row.<String>getAs("predict_at"))
          .containsExactly("2025-Q3", "2025-Q3");
      assertThat(premiums(model.premiums().where("line = 1")))
          .containsExactly(Actuar.expected("trend origin bichsel-straub"), within(1e-6));
      Scorer scorer = stored(model, experience);
      Experience numbered =
          experience(rows("trend").withColumn("line", lit(1))).withSegments("line");
      assertThatThrownBy(() -> scorer.score(numbered))
          .isInstanceOf(InvalidDataException.class)
          .hasMessageContaining("quarters");
    }
  }

  @Test
  void datesAreCountedInDays() {
    Experience weeks =
        experience(
            rows("trend").withColumn("period", expr("date_add(date'2025-01-01', 7 * period)")));
    Credibility regression = Credibility.of("regression");
    try (CredibilityModel model = regression.fit(weeks)) {
      assertThat(model.parameters().first().<String>getAs("predict_at")).isEqualTo("2025-02-19");
      assertThat(premiums(model.premiums()))
          .containsExactly(Actuar.expected("trend barycentre bichsel-straub"), within(1e-6));
    }
    assertThatThrownBy(() -> regression.with("regression.predict-at", 2026).fit(weeks))
        .isInstanceOf(InvalidJobException.class)
        .hasMessageContaining("the periods are dates");
  }

  @Test
  void aBayesModelWithoutABetweenVarianceIsStored() {
    Credibility bayes =
        Credibility.of("bayes")
            .with("bayes.likelihood", "exponential")
            .with("bayes.shape", 2)
            .with("bayes.rate", 100);
    Experience experience = experience(rows("trend"));
    try (CredibilityModel model = bayes.fit(experience)) {
      stored(model, experience);
    }
  }

  @Test
  void aBacktestTakesThemAllAndFindsTheTrend() {
    Credibility settings =
        Credibility.hierarchical("region")
            .withBetween(Credibility.Between.BUHLMANN_GISLER)
            .with("bayes.likelihood", "normal")
            .with("bayes.mean", 100)
            .with("bayes.sd", 20)
            .with("bayes.sd-lik", 15);
    try (BacktestResult result =
        Backtest.ofEveryMethod(settings).withPeriods(1).run(experience(rows("trend")))) {
      Map<String, Row> ranking = byKey(result.ranking().drop("rank"), 1);
      assertThat(ranking)
          .containsKeys("hierarchical", "bayes", "limited-fluctuation", "trimmed-ratios");
      assertThat(result.ranking().first().getString(1)).isEqualTo("regression");
    }
  }
}

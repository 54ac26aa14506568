package org.sparkcredibility;

import static org.apache.spark.sql.functions.expr;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.sparkcredibility.Portfolios.byKey;
import static org.sparkcredibility.Portfolios.claims;
import static org.sparkcredibility.Portfolios.exposure;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.sparkcredibility.run.fit.Methods;

/** Every kind of tariff survives being stored, and those that format 1 stored still open. */
class StoredModelsTest {
  private static final SparkSession SPARK = TestSpark.session();
  static final Path FORMAT_1 = Path.of("src/test/resources/format-1");

  /** Every method, and each form that has a formula of its own. */
  static Map<String, Credibility> models() {
    Map<String, Credibility> models = new TreeMap<>();
    Methods.names().forEach(name -> models.put(name, Credibility.of(name)));
    models.put("hierarchical", Credibility.hierarchical("region"));
    models.put(
        "bayes",
        Credibility.of("bayes")
            .with("bayes.likelihood", "normal")
            .with("bayes.mean", 280)
            .with("bayes.sd", 200)
            .with("bayes.sd-lik", 4000));
    models.put(
        "regression-origin", Credibility.of("regression").with("regression.intercept", "origin"));
    models.put(
        "power-mean-ammeter", Credibility.of("power-mean").with("power-mean.form", "ammeter"));
    models.put(
        "minimax-game",
        Credibility.of("minimax")
            .with("minimax.rule", "abd")
            .with(
                "minimax.counts",
                List.of(
                    Map.of(
                        "set",
                        "moments",
                        "mean",
                        List.of(0.04, 0.06),
                        "second-moment",
                        0.004,
                        "family",
                        "poisson")))
            .with(
                "minimax.sizes",
                List.of(
                    Map.of(
                        "set",
                        "moments",
                        "mean",
                        List.of(4000, 6000),
                        "second-moment",
                        4e7,
                        "family",
                        "lognormal",
                        "sigma",
                        1.5))));
    models.put(
        "table",
        Credibility.of("table")
            .with("table.from", List.of(100, 300))
            .with("table.credibility", List.of(0.2, 0.5)));
    models.put(
        "parts",
        Credibility.buhlmannStraub()
            .with(
                "parts",
                Map.of(
                    "frequency",
                    Map.of("count", true, "method", "evolutionary"),
                    "severity",
                    Map.of("per", "frequency", "method", "trimmed-claims"))));
    models.put("indexed", Credibility.trimmedClaims().withIndexGrowth(0.03));
    models.put(
        "observed-claims",
        Credibility.of("limited-fluctuation").with("limited-fluctuation.basis", "claims"));
    return models;
  }

  static Stream<String> names() {
    return models().keySet().stream();
  }

  static Dataset<Row> csv(String path) {
    return SPARK.read().option("header", true).csv(path);
  }

  /** Contract 1 is a segment of its own, and too thin for most methods. */
  static Experience experience(String exposure, String claims) {
    Dataset<Row> rows =
        csv(exposure)
            .withColumn("line", expr("if(contract = '1', 'solo', 'main')"))
            .withColumn("region", expr("int(contract) % 4"));
    return exposure(rows).withSegments("line").withClaims(claims(csv(claims)));
  }

  static Experience example() {
    return experience("jobs/data/large-claims-exposure.csv", "jobs/data/large-claims.csv");
  }

  static Experience frozen() {
    return experience(FORMAT_1 + "/exposure.csv", FORMAT_1 + "/claims.csv");
  }

  @ParameterizedTest
  @MethodSource("names")
  void scoringTheFittedDataGivesTheFittedPremiums(String name, @TempDir Path folder) {
    Experience experience = example();
    try (CredibilityModel model = models().get(name).fit(experience)) {
      model.save(Output.to(folder.toString()));
      try (CredibilityModel scored = Scorer.load(SPARK, folder.toString()).score(experience)) {
        assertThat(scored.premiums().collectAsList())
            .hasSize(150)
            .isEqualTo(model.premiums().collectAsList());
      }
    }
  }

  static List<Path> stored() throws IOException {
    try (Stream<Path> entries = Files.list(FORMAT_1)) {
      return entries.filter(Files::isDirectory).sorted().toList();
    }
  }

  /** The expected premiums are those that the release which stored the model gave. */
  @ParameterizedTest
  @MethodSource("stored")
  void aModelOfFormatOneStillGivesItsPremiums(Path result) {
    try (CredibilityModel scored = Scorer.load(SPARK, result.toString()).score(frozen())) {
      Dataset<Row> then = csv(result + "/premiums.csv");
      assertThat(scored.premiums().columns()).contains(then.columns());
      Map<String, Row> now = byKey(scored.premiums().select("contract", "premium"), 1);
      Map<String, Row> expected =
          byKey(then.selectExpr("contract", "double(premium) as premium"), 1);
      assertThat(now.keySet()).hasSize(5).isEqualTo(expected.keySet());
      expected.forEach(
          (key, row) -> {
            Double premium = now.get(key).getAs("premium");
            if (row.isNullAt(1)) {
              assertThat(premium).isNull();
            } else {
              assertThat(premium).isCloseTo(row.getDouble(1), withinPercentage(1e-10));
            }
          });
    }
  }

  @Test
  void everyMethodOfFormatOneHasAStoredModel() throws IOException {
    Set<String> released = new TreeSet<>(models().keySet());
    released.removeAll(List.of("evolutionary", "indexed", "observed-claims", "parts", "table"));
    assertThat(stored()).extracting(path -> path.getFileName().toString()).containsAll(released);
  }
}

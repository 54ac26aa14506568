package example;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.commons.lang3.StringUtils;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.sparkcredibility.Backtest;
import org.sparkcredibility.BacktestResult;
import org.sparkcredibility.Credibility;
import org.sparkcredibility.CredibilityModel;
import org.sparkcredibility.Experience;
import org.sparkcredibility.Output;
import org.sparkcredibility.Scorer;
import org.sparkcredibility.TestSpark;

/** The example of docs/api.md, in a package of its own so that it can use only what is public. */
class ApiExampleTest {

  @Test
  void runs(@TempDir Path temporary) {
    SparkSession spark = TestSpark.session();
    String folder = temporary.toString();
    // example
    Dataset<Row> rows = spark.read().option("header", true).csv("jobs/data/hachemeister.csv");
    Experience experience =
        Experience.of(rows, "state")
            .withPeriod("quarter")
            .withVolume("claims")
            .withRatio("average_claim");

    Credibility unbiased = Credibility.buhlmannStraub().withBetween(Credibility.Between.UNBIASED);
    try (CredibilityModel model = unbiased.fit(experience)) {
      model.warnings().forEach(System.err::println);
      model.save(Output.to(folder));
    }

    List<Row> premiums;
    try (CredibilityModel scored = Scorer.load(spark, folder).score(experience)) {
      premiums = scored.premiums().select("state", "premium").collectAsList();
    }

    List<Row> ranking;
    Backtest backtest = Backtest.of(Map.of("capped", Credibility.trimmedRatios())).withPeriods(2);
    try (BacktestResult result = backtest.run(experience)) {
      ranking = result.ranking().select("model", "verdict").collectAsList();
    }
    // example
    assertThat(premiums.get(0).getDouble(1)).as("as in actuar").isCloseTo(2055.165, within(1e-3));
    assertThat(ranking)
        .extracting(row -> row.getString(0))
        .containsExactlyInAnyOrder("capped", "buhlmann-straub", "portfolio-mean", "own-mean");
  }

  @Test
  void isTheOneInTheManual() throws IOException {
    String source = Files.readString(Path.of("src/test/java/example/ApiExampleTest.java"));
    String example =
        StringUtils.substringBetween(source, "    // example\n").replaceAll("(?m)^ {4}", "");
    assertThat(Path.of("docs/api.md")).content().contains("```java\n" + example + "```");
  }
}

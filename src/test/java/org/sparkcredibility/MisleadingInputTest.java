package org.sparkcredibility;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.sparkcredibility.Portfolios.byKey;
import static org.sparkcredibility.Portfolios.number;
import static org.sparkcredibility.Portfolios.row;
import static org.sparkcredibility.Portfolios.table;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Input that could be priced without complaint, and wrongly. */
class MisleadingInputTest {
  private static final SparkSession SPARK = TestSpark.session();
  private static final Credibility KNOWN =
      Credibility.buhlmannStraub()
          .withKnownCollectiveMean(1)
          .withKnownWithinVariance(1)
          .withKnownBetweenVariance(1);

  private static Experience texts(Row... rows) {
    return Experience.of(
            table("policy string, period string, line string, loss string", rows), "policy")
        .withPeriod("period")
        .withLoss("loss");
  }

  @Test
  void aSpreadsheetErrorIsNoKeyAndNoPeriod() {
    Experience experience =
        texts(
            row("a", "1", "x", "3"),
            row("#N/A", "1", "x", "5"),
            row("a", "#REF!", "x", "7"),
            row("#1", "1", "x", "1"));
    assertThatThrownBy(() -> KNOWN.fit(experience))
        .isInstanceOf(InvalidDataException.class)
        .hasMessageContainingAll("2 rows", "#N/A", "#REF!");
    try (CredibilityModel model = KNOWN.fit(experience.withInvalidRowsSkipped())) {
      assertThat(byKey(model.premiums(), 1)).containsOnlyKeys("a", "#1");
      assertThat(model.rejected().count()).isEqualTo(2);
    }
  }

  @Test
  void twoCurrenciesAreRefusedWithinASegmentOnly() {
    Experience experience =
        texts(row("a", "1", "uk", "£3"), row("b", "1", "us", "$5"), row("c", "1", "us", "7"));
    assertThatThrownBy(() -> KNOWN.fit(experience))
        .isInstanceOf(InvalidDataException.class)
        .hasMessageContainingAll("'loss'", "£", "$");
    try (CredibilityModel model = KNOWN.fit(experience.withSegments("line"))) {
      assertThat(number(byKey(model.premiums(), 2).get("us|b"), "premium")).isEqualTo(3.0);
    }
  }

  @Test
  void typedKeysThatDifferByPaddingStayApartAndAreNamed() {
    Experience experience =
        texts(row("a", "1", "x", "3"), row("a ", "2", "x", "5"), row("b", "2", " x", "5"));
    try (CredibilityModel model = KNOWN.fit(experience.withSegments("line"))) {
      assertThat(byKey(model.premiums(), 2)).containsOnlyKeys("x|a", "x|a ", " x|b");
      assertThat(String.join("\n", model.warnings())).contains("padding", "'a '", "' x'");
    }
  }

  @Test
  void aBacktestOverSeasonsNeedsTheirOrderAndThenSeesOnlyThePast() {
    Experience seasons =
        texts(
            row("a", "Spring 2023", "x", "2"),
            row("a", "Autumn 2023", "x", "4"),
            row("a", "Spring 2024", "x", "9"),
            row("a", "Autumn 2024", "x", "100"));
    Backtest backtest = Backtest.of(Map.of("known", KNOWN)).withPeriods(2);
    assertThatThrownBy(() -> backtest.run(seasons))
        .isInstanceOf(InvalidJobException.class)
        .hasMessageContaining("input.period-order");
    try (BacktestResult result =
        backtest.run(
            seasons.withPeriodOrder("Spring 2023", "Autumn 2023", "Spring 2024", "Autumn 2024"))) {
      Map<String, Row> scores = byKey(result.scores(), 2);
      assertThat(number(scores.get("own-mean|Spring 2024"), "mean_absolute_error"))
          .isEqualTo(9.0 - 3);
      assertThat(number(scores.get("own-mean|Autumn 2024"), "mean_absolute_error"))
          .isEqualTo(100.0 - 5);
    }
  }

  @Test
  void aSegmentMayStillBeNamedK() {
    Experience experience =
        Experience.of(table("policy int, k string, loss double", row(1, "x", 3.0)), "policy")
            .withLoss("loss")
            .withSegments("k");
    try (CredibilityModel model = KNOWN.fit(experience)) {
      assertThat(model.parameters().select("k", "within_variance").first())
          .isEqualTo(row("x", 1.0));
    }
  }

  @Test
  void parquetIsReadByColumnNameWhateverItsOrderAndFolders(@TempDir Path folder) {
    String path = folder.resolve("rows").toString();
    table(
            "loss double, spare string, volume long, year int, policy string, size int",
            row(6.0, "x", 2L, 1, "a", 9),
            row(null, "y", 0L, 1, "b", 9),
            row(1.0, "z", 1L, 2, "a", 9))
        .write()
        .partitionBy("year")
        .parquet(path);
    Experience experience =
        Experience.of(SPARK.read().parquet(path), "policy")
            .withPeriod("year")
            .withVolume("volume")
            .withLoss("loss");
    try (CredibilityModel model = KNOWN.fit(experience)) {
      assertThat(
              model
                  .premiums()
                  .selectExpr("policy", "periods", "volume", "round(premium, 9)")
                  .collectAsList())
          .containsExactly(row("a", 2L, 3.0, 2.0), row("b", 0L, 0.0, 1.0));
    }
  }

  @Test
  void scoringNeedsVolumesEvenIfThoseOfTheFitAveragedOne() {
    Experience plain =
        Experience.of(
                table("k int, volume double, loss double", row(1, 0.5, 1.0), row(1, 1.5, 2.0)), "k")
            .withLoss("loss");
    try (CredibilityModel model = KNOWN.fit(plain.withVolume("volume"))) {
      assertThatThrownBy(() -> model.scorer().score(plain))
          .isInstanceOf(InvalidJobException.class)
          .hasMessageContaining("input.columns.volume");
    }
  }

  @Test
  void aTimestampSegmentIsFoundInAnotherTimeZone(@TempDir Path folder) {
    String path = folder.resolve("model").toString();
    try (CredibilityModel model = KNOWN.fit(stamped("UTC"))) {
      model.save(Output.to(path));
    }
    try (CredibilityModel model = Scorer.load(SPARK, path).score(stamped("Asia/Tokyo"))) {
      Row premium = model.premiums().selectExpr("unix_seconds(since)", "premium").first();
      assertThat(premium).isEqualTo(row(1_700_000_000L, 2.0));
    }
  }

  /** The release stored this model under TZ=Asia/Tokyo, with all three parameters known to be 1. */
  @Test
  void aTimestampSegmentOfFormatOneIsFoundToo() {
    try (CredibilityModel model =
        Scorer.load(SPARK, "src/test/resources/format-1-timestamp")
            .score(stamped("America/Lima"))) {
      assertThat(number(model.premiums().first(), "premium")).isEqualTo(2.0);
    }
  }

  private static Experience stamped(String zone) {
    SparkSession session = SPARK.newSession();
    session.conf().set("spark.sql.session.timeZone", zone);
    Dataset<Row> rows = session.sql("select 1 k, timestamp_seconds(1700000000) since, 3.0 loss");
    return Experience.of(rows, "k").withLoss("loss").withSegments("since");
  }

  @Test
  void aParquetFileWithAGarbledPageIsBadDataAndIsNamed(@TempDir Path folder) throws IOException {
    Portfolios.hachemeister().coalesce(1).write().parquet(folder + "/written");
    byte[] bytes;
    try (var parts = Files.newDirectoryStream(folder.resolve("written"), "part-*")) {
      bytes = Files.readAllBytes(parts.iterator().next());
    }
    // The first page's header follows the four bytes of the signature.
    Arrays.fill(bytes, 4, 20, (byte) 0xFF);
    Path file = Files.write(folder.resolve("first quarter.parquet"), bytes);
    Experience experience =
        Portfolios.hachemeister(TestSpark.session().read().parquet(file.toString()));
    assertThatThrownBy(() -> Credibility.buhlmannStraub().fit(experience))
        .isInstanceOf(InvalidDataException.class)
        .hasMessageStartingWith(file + " is damaged");
  }
}

package org.sparkcredibility;

import static org.apache.spark.sql.functions.expr;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.sparkcredibility.Portfolios.byKey;
import static org.sparkcredibility.Portfolios.experience;
import static org.sparkcredibility.Portfolios.number;
import static org.sparkcredibility.Portfolios.row;
import static org.sparkcredibility.Portfolios.table;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ScorerTest {
  private static final SparkSession SPARK = TestSpark.session();

  /** Segment 3 has one contract, and is too thin. */
  private static final Dataset<Row> ROWS =
      Portfolios.simulated(100, 4, 2)
          .experience(SPARK, 1)
          .dataset(SPARK)
          .withColumn("segment", expr("if(contract = 1, 3, segment)"));

  @TempDir static Path stored;
  @TempDir Path folder;
  private static List<Row> premiums;
  private static Map<String, Row> parameters;

  @BeforeAll
  static void fit() {
    try (CredibilityModel model =
        Credibility.buhlmannStraub().fit(experience(ROWS).withSegments("segment"))) {
      model.save(Output.to(stored.toString()));
      premiums = model.premiums().collectAsList();
      parameters = byKey(model.parameters(), 1);
    }
  }

  @Test
  void theFittedDataGetsTheFittedPremiumsAndParameters() {
    try (CredibilityModel scored =
        Scorer.load(SPARK, stored.toString()).score(experience(ROWS).withSegments("segment"))) {
      assertThat(scored.premiums().collectAsList()).isEqualTo(premiums);
      assertThat(byKey(scored.parameters(), 1)).isEqualTo(parameters);
    }
  }

  @Test
  void newContractsArePricedWithoutRefittingAndUnknownSegmentsGetAStatus() {
    Dataset<Row> rows =
        table(
            "segment string, contract string, period int, volume double, loss double",
            row("1", "seen once", 9, 4.0, 10.0),
            row("1", "empty", 9, 0.0, 0.0),
            row("7", "elsewhere", 9, 1.0, 1.0));
    try (CredibilityModel scored =
        Scorer.load(SPARK, stored.toString()).score(experience(rows).withSegments("segment"))) {
      Map<String, Row> priced = byKey(scored.premiums(), 2);
      double mean = number(parameters.get("1"), "collective_mean");
      double z =
          4
              / (4
                  + number(parameters.get("1"), "within_variance")
                      / number(parameters.get("1"), "between_variance"));
      assertThat(number(priced.get("1|seen once"), "premium"))
          .isCloseTo(z * 2.5 + (1 - z) * mean, within(1e-12));
      assertThat(number(priced.get("1|empty"), "premium")).isEqualTo(mean);
      assertThat(priced.get("7|elsewhere").<Double>getAs("premium")).isNull();
      assertThat(priced.get("7|elsewhere").<String>getAs("status")).isEqualTo("unknown-segment");
      assertThat(scored.warnings())
          .satisfiesExactly(
              unknown -> assertThat(unknown).contains("segment = 7"),
              balance -> assertThat(balance).contains("too low", "for losses of 10"));
    }
  }

  @Test
  void otherSegmentColumnsAreRefused() {
    assertThatThrownBy(() -> Scorer.load(SPARK, stored.toString()).score(experience(ROWS)))
        .isInstanceOf(InvalidJobException.class)
        .hasMessageContaining("fitted by [segment]");
  }

  @Test
  void experienceWithoutTheVolumesOfTheFitIsRefused() {
    Experience bare = Experience.of(ROWS, "contract").withLoss("loss").withSegments("segment");
    assertThatThrownBy(() -> Scorer.load(SPARK, stored.toString()).score(bare))
        .isInstanceOf(InvalidJobException.class)
        .hasMessageContaining("input.columns.volume");
  }

  @Test
  void namingOtherInputsDoesNotExposeTheRealOnes() {
    String earlier = folder.toString();
    try (CredibilityModel model = Credibility.buhlmannStraub().fit(experience(ROWS))) {
      model.save(Output.to(earlier));
    }
    Experience ownResult =
        Experience.of(SPARK.read().parquet(earlier + "/premiums"), "contract").withRatio("mean");
    try (CredibilityModel model =
        Credibility.buhlmannStraub().withKnownWithinVariance(1).fit(ownResult)) {
      assertThatThrownBy(() -> model.save(Output.to(earlier).withInputs(List.of("a label"))))
          .isInstanceOf(InvalidJobException.class)
          .hasMessageContaining("input");
    }
  }

  private String edited(String file, String from, String to) throws IOException {
    for (String name : List.of("model.json", "tariffs.json")) {
      String text = Files.readString(stored.resolve(name));
      Files.writeString(
          folder.resolve(name), name.equals(file) ? text.replaceFirst(from, to) : text);
    }
    Files.writeString(folder.resolve("_SUCCESS"), "");
    return folder.toString();
  }

  @Test
  void aNewerFormatIsRefused() throws IOException {
    String newer = edited("model.json", "\"format\" : \\d+", "\"format\" : 99");
    assertThatThrownBy(() -> Scorer.load(SPARK, newer))
        .isInstanceOf(InvalidJobException.class)
        .hasMessageContainingAll("format 99", "upgrade");
  }

  @Test
  void aChangedDigitIsNoticedButLineEndsAreNoChange() throws IOException {
    for (String file : List.of("tariffs.json", "model.json")) {
      String changed = edited(file, "(\"(collectiveMean|contracts)\" ?: ?)", "$11");
      assertThatThrownBy(() -> Scorer.load(SPARK, changed))
          .isInstanceOf(InvalidJobException.class)
          .hasMessageContainingAll(file, "checksum");
    }
    assertThat(Scorer.load(SPARK, edited("model.json", "\n", "\r\n")).levels()).isEmpty();
  }

  @Test
  void aTariffWithAGapIsRefused() throws IOException {
    String damaged = edited("tariffs.json", "\"collectiveMean\":[^,]*,", "");
    assertThatThrownBy(() -> Scorer.load(SPARK, damaged))
        .isInstanceOf(InvalidJobException.class)
        .hasMessageContaining("damaged");
    assertThatThrownBy(() -> Scorer.load(SPARK, "jobs")).isInstanceOf(InvalidJobException.class);
  }
}

package org.sparkcredibility;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DeriveTest {
  private static final Credibility KNOWN =
      Credibility.buhlmannStraub()
          .withKnownCollectiveMean(1)
          .withKnownWithinVariance(1)
          .withKnownBetweenVariance(1);
  private final SparkSession spark = TestSpark.session();
  @TempDir Path folder;

  private String file(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text).toString();
  }

  private static List<String> rows(Dataset<Row> table, String... columns) {
    return table.selectExpr(columns).collectAsList().stream()
        .map(row -> row.mkString("|"))
        .sorted()
        .toList();
  }

  @Test
  void textIsTypedByItsContentAndADerivedColumnStandsAnywhere() throws IOException {
    String path =
        file(
            "in.csv",
            """
        Export of March
        old;new;first;last;paid;reserve
        007;;01.01.2023;21.01.2023;1.000,5;0,5
        ;12;01.01.2023;11.01.2023;4,25;0,75
        ;12;01.03.2024;31.03.2024;1,5;1,5
        ;12;01.03.2019;01.03.2019;1,5;
        Total;;;;1.007,75;2,75
        """);
    Experience experience =
        Experience.read(spark, path, "policy")
            .with(
                "derive",
                Map.of(
                    "policy",
                    "coalesce(old, new)",
                    "days",
                    "datediff(last, first)",
                    "year",
                    "year(first)",
                    "incurred",
                    "paid + reserve",
                    "daily",
                    "Incurred / days",
                    "band",
                    "2 * (new + 1)"))
            .with("where", "year > 2020")
            .withPeriod("year")
            .withVolume("days")
            .withRatio("daily");

    try (CredibilityModel model = KNOWN.fit(experience)) {
      assertThat(rows(model.premiums(), "policy", "periods", "volume", "round(mean, 9)"))
          .containsExactly("007|1|20.0|50.05", "12|2|40.0|0.2");
      assertThat(model.warnings().get(0)).contains("totals");
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aRowOnWhichAnExpressionFailsIsInvalid(boolean ansi) {
    SparkSession session = spark.newSession();
    session.conf().set("spark.sql.ansi.enabled", ansi);
    session
        .sql(
            "select * from values ('sound', 6, 3, 'x1'), ('zero', 1, 0, 'x1'), ('overflow', 2000000000, 2, 'x1'), ('cast', 1, 1, 'xy'), ('log', -1, 1, 'x1'), ('part', null, 1, 'x1') as t(id, a, b, c)")
        .write()
        .parquet(folder + "/in");
    Experience experience =
        Experience.read(session, folder + "/in", "id")
            .with(
                "derive.loss", "coalesce(a / b + a / b, 0) + a * b + int(substr(c, 2)) + 0 * ln(a)")
            .withLoss("loss")
            .withBlankLossAsZero()
            .withInvalidRowsSkipped();

    try (CredibilityModel model = KNOWN.fit(experience)) {
      assertThat(rows(model.premiums().where("volume > 0"), "id", "mean"))
          .containsExactly("sound|23.0");
      assertThat(rows(model.rejected(), "id", "reason"))
          .containsExactly(
              "cast|input.derive.loss fails for a = 1, b = 1, c = xy",
              "log|input.derive.loss has no value for a = -1, b = 1, c = x1",
              "overflow|input.derive.loss fails for a = 2000000000, b = 2, c = x1",
              "part|input.derive.loss has no value for a = blank, b = 1, c = x1",
              "zero|input.derive.loss fails for a = 1, b = 0, c = x1");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "a +|no valid expression",
        "sum(a)|no aggregate",
        "sum(a) over ()|no aggregate",
        "explode(array(a))|no aggregate",
        "a + sise|Did you mean 'size'",
        "y|circle"
      })
  void aWrongExpressionIsNamedEvenIfNothingUsesIt(String sql, String words) {
    Experience experience =
        Experience.of(spark.sql("select 1 id, 2 a, sum(3) size group by 1"), "id")
            .withLoss("a")
            .with("derive", Map.of("x", sql, "y", "x"));

    assertThatThrownBy(() -> KNOWN.fit(experience))
        .isInstanceOf(InvalidJobException.class)
        .hasMessageContainingAll("input.derive.", words);
  }

  @Test
  void theStoredModelDerivesForScoreItsClaimsAndItsBook() throws IOException {
    String input = file("in.csv", "id,age,size\n1,21,1000\n2,45,3000\n");
    Experience plain =
        Experience.read(spark, input, "id")
            .withVolume("size")
            .withSegments("band")
            .withClaims(SingleClaims.read(file("claims.csv", "id,paid\n1,2\n2,3\n"), "net"));
    try (CredibilityModel model =
        KNOWN.fit(
            plain
                .with("derive", Map.of("band", "age - age % 10", "size", "size / 1000"))
                .with("claims.derive.net", "2 * paid"))) {
      model.save(Output.to(folder + "/model").withJob(Map.of("none", 0)));
    }

    try (CredibilityModel scored = Scorer.load(spark, folder + "/model").score(plain);
        CredibilityModel derived = scored.renew(Renewal.read(file("book.csv", "id,age\n1,22\n")));
        CredibilityModel own = scored.renew(Renewal.read(file("own.csv", "id,band\n2,40\n")))) {
      assertThat(rows(scored.premiums(), "band", "volume", "mean"))
          .containsExactly("20|1.0|4.0", "40|3.0|2.0");
      assertThat(rows(derived.tables().get("rates"), "band", "rate")).containsExactly("20|2.5");
      assertThat(rows(own.tables().get("rates"), "band", "rate")).containsExactly("40|1.75");
      assertThat(own.warnings().get(0)).contains("'band'", "read as it is");
    }
  }
}

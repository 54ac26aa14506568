package org.sparkcredibility;

import static org.assertj.core.api.Assertions.assertThat;

import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sparkcredibility.input.rows.InputTable;
import org.sparkcredibility.portfolio.shuffle.Partitioning;

/** A session's SQL settings hold for the product as they do for the session's own queries. */
class SessionSettingsTest {
  private static final Credibility KNOWN =
      Credibility.buhlmannStraub()
          .withKnownCollectiveMean(1)
          .withKnownWithinVariance(1)
          .withKnownBetweenVariance(1);

  private final SparkSession session = TestSpark.session().newSession();

  @ParameterizedTest
  @ValueSource(strings = {"CODEGEN_ONLY", "NO_CODEGEN"})
  void theTasksThatReadATableHaveThem(String generation) {
    session.conf().set("spark.sql.ansi.enabled", false);
    session.conf().set("spark.sql.legacy.timeParserPolicy", "LEGACY");
    session.conf().set("spark.sql.codegen.wholeStage", generation.equals("CODEGEN_ONLY"));
    session.conf().set("spark.sql.codegen.factoryMode", generation);
    // Only the legacy parser takes text after the date.
    Dataset<Row> rows =
        session
            .range(6)
            .where("to_date(concat('2024-01-1', id, ' noon'), 'yyyy-MM-dd') > date'2024-01-11'")
            .repartition(2)
            .selectExpr("id % 2 as k", "id as loss");
    try (CredibilityModel model = KNOWN.fit(Experience.of(rows, "k").withLoss("loss"))) {
      assertThat(model.premiums().orderBy("k").collectAsList())
          .map(row -> row.<Double>getAs("mean"))
          .containsExactly(3.0, 4.0);
    }
  }

  @Test
  void aCsvFileIsShuffledIntoTheSessionsPartitions() {
    session.conf().set("spark.sql.shuffle.partitions", 7);
    InputTable text =
        new InputTable.Text(
            session,
            new StructType(),
            JavaSparkContext.fromSparkContext(session.sparkContext()).emptyRDD());
    assertThat(Partitioning.of(text, 100, 1).partitions()).isEqualTo(7);
  }
}

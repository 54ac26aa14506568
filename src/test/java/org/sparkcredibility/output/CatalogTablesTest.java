package org.sparkcredibility.output;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sparkcredibility.CredibilityModel;
import org.sparkcredibility.Experience;
import org.sparkcredibility.InvalidJobException;
import org.sparkcredibility.Job;
import org.sparkcredibility.Output;
import org.sparkcredibility.TestSpark;
import org.sparkcredibility.model.Field;
import org.sparkcredibility.output.catalog.CatalogTables;
import org.sparkcredibility.run.ResultTable;

/** On Spark's own catalog. The integration tests run Hive, Delta and Iceberg. */
class CatalogTablesTest {
  private static final SparkSession SPARK = TestSpark.session();

  @TempDir static Path folder;

  @BeforeAll
  static void createTables() {
    SPARK.sql("create database pricing location '" + folder.resolve("pricing") + "'");
    SPARK.sql(
        "create table pricing.rows using parquet as select * from values (1, 2), (1, 4), (2, 7), (2, 9) as t(k, loss)");
    SPARK.sql("create view pricing.seen as select * from pricing.rows");
    SPARK.sql(
        "create view pricing.nested as select id % 2 as k, id as loss from range(9) where id in (select loss from pricing.rows)");
    SPARK.sql(
        "create table pricing.outside using parquet location '"
            + folder.resolve("outside")
            + "' as select 1 as a");
  }

  @AfterAll
  static void dropTables() {
    SPARK.sql("drop database pricing cascade");
  }

  private static Job job(String... more) {
    return Job.of(SPARK, more)
        .with("input.columns", Map.of("contract", "k", "loss", "loss"))
        .with("output.path", folder.resolve("result").toString());
  }

  private static List<String> tables() {
    return SPARK.sql("show tables in pricing").collectAsList().stream()
        .map(row -> row.getString(1))
        .toList();
  }

  @Test
  void aTableIsCreatedOrReplacedAndOneWithoutRowsIsEmptied() {
    SPARK.sql("create table pricing.skipped using orc as select 'stale' as old");

    String summary =
        job(
                "input.table=pricing.seen",
                "model.known.k=2",
                "output.format=csv",
                "output.tables.premiums=pricing.premiums",
                "output.tables.rejected=pricing.skipped")
            .run("fit", warning -> {});

    // Half of each mean, 3 and 8, and half of 5.5.
    assertThat(SPARK.table("pricing.premiums").orderBy("k").collectAsList())
        .extracting(row -> row.<Double>getAs("premium"))
        .containsExactly(4.25, 6.75);
    assertThat(SPARK.table("pricing.skipped").columns()).contains("reason");
    assertThat(SPARK.table("pricing.skipped").count()).isZero();
    assertThat(tables()).noneMatch(name -> name.startsWith("skipped_"));
    assertThat(summary).contains("pricing.premiums");
  }

  @Test
  void aCachedTableWithANamesakeInTheCurrentDatabaseIsReplaced() {
    SPARK.sql("create database current location '" + folder.resolve("current") + "'");
    try {
      SPARK.sql("use current");
      SPARK.sql("create table twin using parquet as select 'other' as a");
      SPARK.sql("create table pricing.twin using parquet as select 'old' as a");
      SPARK.sql("cache lazy table pricing.twin");
      ResultTable table =
          new ResultTable(
              List.of(),
              Field.numbers("premium"),
              new ResultTable.Local(List.<Object[]>of(new Object[] {2.5})));
      check(SPARK, "spark_catalog.pricing.twin").replace(Map.of("premiums", table));
      assertThat(SPARK.table("pricing.twin").first().getDouble(0)).isEqualTo(2.5);
      assertThat(SPARK.table("current.twin").first().getString(0)).isEqualTo("other");
      assertThat(tables()).noneMatch(name -> name.startsWith("twin_"));
    } finally {
      SPARK.sql("use default");
      SPARK.sql("drop database current cascade");
    }
  }

  @Test
  void onGlueAPlainTableIsRefused() {
    SparkSession session = SPARK.newSession();
    session
        .conf()
        .set(
            "hive.metastore.client.factory.class",
            "com.amazonaws.glue.catalog.metastore.AWSGlueDataCatalogHiveClientFactory");
    assertThatThrownBy(() -> check(session, "pricing.rows"))
        .hasMessageContainingAll("Glue", "Nothing was changed");
  }

  private static CatalogTables check(SparkSession session, String name) {
    return CatalogTables.check(
        () -> session, Map.of("premiums", name), List.of("premiums"), "/nowhere", List.of());
  }

  @Test
  void aFailedWriteKeepsTheOldTable() {
    SPARK.sql("create table pricing.kept using parquet as select 'old' as a");
    JavaRDD<Object[]> failing =
        SPARK
            .range(1)
            .javaRDD()
            .map(
                id -> {
                  throw new IOException("The disk is full.");
                });
    ResultTable table =
        new ResultTable(
            List.of(), Field.numbers("premium"), new ResultTable.Distributed(failing, 1));
    CatalogTables tables = check(SPARK, "pricing.kept");

    assertThatThrownBy(() -> tables.replace(Map.of("premiums", table)))
        .isInstanceOf(UncheckedIOException.class)
        .hasMessageContainingAll("pricing.kept", "no table was replaced", "The disk is full");

    assertThat(SPARK.table("pricing.kept").first().getString(0)).isEqualTo("old");
    assertThat(tables()).noneMatch(name -> name.startsWith("kept_"));
  }

  /** The filter leaves no rows, so any later refusal would be another. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "pricing.rows | premiums | SPARK_CATALOG.`Pricing`.ROWS | is read by the job",
        "pricing.seen | premiums | pricing.rows | is read by the job",
        "pricing.nested | premiums | pricing.rows | is read by the job",
        "pricing.rows | premiums | pricing.seen | is a view",
        "pricing.rows | premiums | pricing.outside | is an external table",
        "pricing.rows | premiums | prizing.premiums | there is no database prizing",
        "pricing.rows | premiums | no.such.catalog | no.such.catalog cannot be",
        "pricing.rows | premiums | a; drop table b | is no table's name",
        "pricing.rows | premium | pricing.new | Did you mean 'premiums'?",
        "pricing.rows | rates | pricing.new | has no such table"
      })
  void aWrongTableIsRefusedBeforeTheFit(String input, String table, String name, String words) {
    Job job = job("input.table=" + input, "input.where=k < 0").with("output.tables." + table, name);

    assertThatThrownBy(() -> job.run("fit", warning -> {}))
        .isInstanceOf(InvalidJobException.class)
        .hasMessageContaining(words);
  }

  @Test
  void theInputIsKnownByItsPathThroughALinkAndBehindACache() throws IOException {
    Path link = Files.createSymbolicLink(folder.resolve("link"), folder.resolve("pricing/rows"));
    Dataset<Row> cached = SPARK.read().parquet(link.toString()).cache();
    Output output =
        Output.to(folder.resolve("unwritten").toString()).with("tables.premiums", "pricing.rows");

    try (CredibilityModel model =
        job().credibility().fit(Experience.of(cached, "k").withLoss("loss"))) {
      assertThatThrownBy(() -> model.save(output)).hasMessageContaining("is read by the job");
    } finally {
      cached.unpersist();
    }
    assertThatThrownBy(
            () ->
                job(
                        "input.table=pricing.rows",
                        "renewal.path=" + folder.resolve("outside"),
                        "renewal.columns.contract=a",
                        "output.tables={rates=pricing.twice, premiums=pricing.TWICE}")
                    .run("fit", warning -> {}))
        .hasMessageContaining("is also named by");
    assertThat(folder.resolve("unwritten")).doesNotExist();
  }

  @Test
  void solveWritesTablesToo() {
    Job.of(
            SPARK,
            "jobs/papers/gisler-1980-example-2.conf",
            "output.path=" + folder.resolve("solved"),
            "output.tables.premiums=pricing.solved")
        .run("solve", warning -> {});

    assertThat(SPARK.table("pricing.solved").count())
        .isPositive()
        .isEqualTo(
            SPARK
                .read()
                .option("header", true)
                .csv(folder.resolve("solved/premiums").toString())
                .count());
  }
}

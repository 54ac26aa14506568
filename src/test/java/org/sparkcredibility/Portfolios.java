package org.sparkcredibility;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructType;
import org.sparkcredibility.run.simulate.Losses;
import org.sparkcredibility.run.simulate.RatingFactors;
import org.sparkcredibility.run.simulate.SimulatedTables;
import org.sparkcredibility.run.simulate.Simulation;

/** Tables for the tests of the API. */
final class Portfolios {
  private static final AtomicInteger GROUPS = new AtomicInteger();

  private Portfolios() {}

  static Row row(Object... cells) {
    return RowFactory.create(cells);
  }

  static Dataset<Row> table(String schema, Row... rows) {
    return TestSpark.session().createDataFrame(Arrays.asList(rows), StructType.fromDDL(schema));
  }

  static Dataset<Row> hachemeister() {
    return TestSpark.session()
        .read()
        .option("header", true)
        .schema("state int, quarter int, average_claim double, claims long")
        .csv("jobs/data/hachemeister.csv");
  }

  static Experience hachemeister(Dataset<Row> rows) {
    return Experience.of(rows, "state")
        .withPeriod("quarter")
        .withVolume("claims")
        .withRatio("average_claim");
  }

  static SimulatedTables simulated(long contracts, int periods, int segments) {
    return new SimulatedTables(
        new Simulation(11, 2, 1, 0.1, new Losses.CompoundPoisson(1, 0.25, 1, 0.1, 1)),
        contracts,
        periods,
        segments,
        false,
        RatingFactors.NONE,
        null);
  }

  /** Of a table with the columns that a simulation has. */
  static Experience experience(Dataset<Row> rows) {
    return exposure(rows).withLoss("loss");
  }

  static Experience exposure(Dataset<Row> rows) {
    return Experience.of(rows, "contract").withPeriod("period").withVolume("volume");
  }

  static SingleClaims claims(Dataset<Row> rows) {
    return SingleClaims.of(rows, "amount", "contract").withPeriod("period");
  }

  /** Rows by the text of their first few columns, joined by bars. */
  static Map<String, Row> byKey(Dataset<Row> table, int keys) {
    Map<String, Row> rows = new TreeMap<>();
    for (Row row : table.collectAsList()) {
      List<String> key =
          IntStream.range(0, keys).mapToObj(i -> String.valueOf(row.get(i))).toList();
      if (rows.put(String.join("|", key), row) != null) {
        throw new AssertionError("two rows for " + key);
      }
    }
    return rows;
  }

  static double number(Row row, String column) {
    return row.<Number>getAs(column).doubleValue();
  }

  /** How many Spark jobs an action starts. */
  static int jobs(Runnable action) throws Exception {
    var context = TestSpark.session().sparkContext();
    String group = "counted " + GROUPS.incrementAndGet();
    context.setJobGroup(group, group, false);
    try {
      action.run();
    } finally {
      context.clearJobGroup();
    }
    context.listenerBus().waitUntilEmpty();
    return context.statusTracker().getJobIdsForGroup(group).length;
  }
}

package org.sparkcredibility.benchmark;

import static org.apache.spark.sql.functions.abs;
import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.max;
import static org.apache.spark.sql.functions.regexp_replace;

import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** For scripts/benchmark: prints the largest difference between two contenders' results. */
public final class Disagreement {
  private Disagreement() {}

  /** Takes our premiums, and then pairs of another result and the column to compare. */
  public static void main(String[] arguments) {
    SparkSession spark = SparkSession.builder().getOrCreate();
    for (int i = 1; i < arguments.length; i += 2) {
      Dataset<Row> ours = read(spark, arguments[0], arguments[i + 1], "ours");
      Dataset<Row> theirs = read(spark, arguments[i], arguments[i + 1], "theirs");
      Row worst =
          ours.join(theirs, new String[] {"contract"}, "full")
              .agg(
                  max(
                      coalesce(
                          abs(col("ours").minus(col("theirs"))), lit(Double.POSITIVE_INFINITY))))
              .first();
      System.out.println(worst.getDouble(0));
    }
    spark.stop();
  }

  private static Dataset<Row> read(SparkSession spark, String path, String column, String name) {
    Dataset<Row> rows =
        path.endsWith(".csv")
            ? spark.read().option("header", true).csv(path)
            : spark.read().parquet(path);
    return rows.select(
        regexp_replace(col("contract").cast("string"), "^POL-", "").cast("long").as("contract"),
        col(column).cast("double").as(name));
  }
}

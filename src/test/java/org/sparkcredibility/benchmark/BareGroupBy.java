package org.sparkcredibility.benchmark;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.count;
import static org.apache.spark.sql.functions.sum;

import org.apache.spark.sql.SparkSession;

/** A contender of scripts/benchmark: the per-contract sums in plain Spark, with no fitting. */
public final class BareGroupBy {
  private BareGroupBy() {}

  /** Takes the input and the output. */
  public static void main(String[] arguments) {
    SparkSession spark = SparkSession.builder().getOrCreate();
    spark
        .read()
        .parquet(arguments[0])
        .groupBy("contract")
        .agg(
            count("*").as("periods"),
            sum("volume").as("volume"),
            sum("loss").divide(sum("volume")).as("mean"),
            sum(col("loss").multiply(col("loss")).divide(col("volume"))).as("squares"))
        .write()
        .mode("overwrite")
        .parquet(arguments[1]);
    spark.stop();
  }
}

package org.sparkcredibility.portfolio.shuffle;

import java.io.Serializable;
import org.apache.spark.sql.SparkSession;
import org.sparkcredibility.input.rows.InputTable;
import org.sparkcredibility.platform.SqlSettings;
import org.sparkcredibility.portfolio.codec.Chunk;

/** Into how many buckets the contracts are hashed, and among how many tasks those are shared. */
public record Partitioning(int partitions, int buckets) implements Serializable {
  private static final String SETTING = "spark.sql.shuffle.partitions";
  private static final long BYTES_PER_PARTITION = 48L << 20;
  private static final long TINY = 1 << 20;
  private static final int FEWEST_BUCKETS = 1024;
  private static final int BUCKETS_PER_PARTITION = 32;

  /**
   * Chooses the numbers for an input, unless somebody has set Spark's shuffle partitions. Both
   * decide the order of summation. So on one machine all inputs of moderate size get the same, and
   * with it the same last digit, whether they come as CSV, Parquet or a table in memory.
   *
   * @param bytes the size of the input and the claims; 0 if it is not known
   */
  public static Partitioning of(InputTable input, long bytes, int scanTasks) {
    SparkSession spark = input.spark();
    String chosen = SqlSettings.of(spark).get(SETTING);
    long cores = spark.sparkContext().defaultParallelism();
    long partitions;
    // Some platforms say "auto".
    if (chosen != null && chosen.matches("[1-9][0-9]{0,8}")) {
      partitions = Long.parseLong(chosen);
    } else if (bytes == 0) {
      // Spark reads a table in memory with a task a core, and the claims are a second table.
      partitions = scanTasks <= 2 * cores ? cores : 2L * scanTasks;
    } else if (bytes < TINY) {
      partitions = Math.min(cores, FEWEST_BUCKETS / BUCKETS_PER_PARTITION);
    } else {
      partitions = cores * (1 + bytes / (cores * BYTES_PER_PARTITION));
    }
    // Many buckets a task: each then fits the processor's cache, and a task's memory at any size.
    long buckets = Math.max(FEWEST_BUCKETS, BUCKETS_PER_PARTITION * partitions);

    return new Partitioning(
        (int) Math.min(partitions, Chunk.MOST_BUCKETS),
        (int) Math.min(buckets, Chunk.MOST_BUCKETS));
  }
}

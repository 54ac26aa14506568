package org.sparkcredibility;

import java.util.Map;
import java.util.function.Supplier;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.job.Settings;
import org.sparkcredibility.job.Table;
import org.sparkcredibility.model.Needs;
import org.sparkcredibility.model.adjust.Adjustments;
import org.sparkcredibility.run.JobTables;

/**
 * A table of contracts, periods, volumes and losses, and what its columns mean. Immutable. Column
 * names are taken literally, so dots, spaces and backticks need no quoting.
 */
public final class Experience {
  final Supplier<SparkSession> spark;
  final Settings job;

  Experience(Supplier<SparkSession> spark, Settings job) {
    this.spark = spark;
    this.job = job;
  }

  /** Starts from a table and the one or more columns that identify a contract. */
  public static Experience of(Dataset<Row> rows, String... contract) {
    return new Experience(rows::sparkSession, Table.INPUT.start("table", rows, contract));
  }

  /** Starts from a file, folder or glob, which is read as the command line reads it. */
  public static Experience read(SparkSession spark, String path, String... contract) {
    return new Experience(() -> spark, Table.INPUT.start("path", path, contract));
  }

  /**
   * Sets anything that a job file can set under {@code input}, {@code claims} or {@code adjust}.
   *
   * @param key such as {@code where} or {@code columns.loss} for the input, and otherwise whole
   * @param value a text, a number, a boolean, a list or a map; null unsets
   * @throws InvalidJobException if there is no such key
   */
  public Experience with(String key, @Nullable Object value) {
    boolean whole = key.matches("(input|claims|adjust)(\\..*)?");
    return new Experience(spark, job.withIn(whole ? "" : "input.", key, value));
  }

  /** The same as {@link #with}, which is a reserved word in Python and Scala. */
  public Experience set(String key, @Nullable Object value) {
    return with(key, value);
  }

  /**
   * Rows that share contract and period become one observation. Without a period, every row is one.
   */
  public Experience withPeriod(String column) {
    return with("columns.period", column);
  }

  /**
   * States the periods from first to last, for labels whose order does not show, such as seasons.
   * Neighbours in the list count as one step apart.
   */
  public Experience withPeriodOrder(String... labels) {
    return with("period-order", labels);
  }

  /**
   * Counts each date as the calendar {@code year}, {@code quarter} or {@code month} that it falls
   * in.
   */
  public Experience withPeriodLength(String length) {
    Experience changed = with("period-length", length);
    JobTables.periodRules(changed.job); // Refuses a wrong word now.
    return changed;
  }

  /** The exposure that weights an observation; 1 for every row if not given. */
  public Experience withVolume(String column) {
    return with("columns.volume", column);
  }

  /** The loss of a row. Replaces {@link #withRatio}. */
  public Experience withLoss(String column) {
    return with("columns.ratio", null).with("columns.loss", column);
  }

  /** The loss of a row per unit of its volume. Replaces {@link #withLoss}. */
  public Experience withRatio(String column) {
    return with("columns.loss", null).with("columns.ratio", column);
  }

  /**
   * The sum of the squares of a row's claims. With it, trimmed claims need only those claims singly
   * that exceed {@link Credibility#withMinimumTrimmingPoint}.
   */
  public Experience withSquaredClaims(String column) {
    return with("columns.squares", column);
  }

  /** The row's expected ratio under an existing tariff; experience is then rated against it. */
  public Experience withManualRate(String column) {
    return with("columns.manual-rate", column);
  }

  /** Fits the model separately to each combination of these columns' values. */
  public Experience withSegments(String... columns) {
    return with("segments", columns);
  }

  /** The single claims, for the methods that need them or in place of a loss column. */
  public Experience withClaims(SingleClaims singleClaims) {
    return new Experience(spark, job.withBlock("claims", singleClaims.job));
  }

  /** Takes a blank loss beside a volume as 0 rather than as invalid. */
  public Experience withBlankLossAsZero() {
    return with("blank-loss", "zero");
  }

  /**
   * Sets invalid rows aside, each with its reason, rather than failing on them; those of the claims
   * and the book too, unless they say otherwise.
   */
  public Experience withInvalidRowsSkipped() {
    return with("on-invalid", "skip");
  }

  JobTables open(Needs needs) {
    return JobTables.open(job, needs, Adjustments.NONE, Map.of(), spark);
  }
}

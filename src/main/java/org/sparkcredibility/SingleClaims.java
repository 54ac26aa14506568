package org.sparkcredibility;

import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.job.Settings;
import org.sparkcredibility.job.Table;

/**
 * A table with a row for each claim. Immutable. If it has the experience's segment columns, under
 * the same names, they help to find a claim's contract.
 */
public final class SingleClaims {
  final Settings job;

  private SingleClaims(Settings job) {
    this.job = job;
  }

  /**
   * Takes the column of the amounts, and the contract columns in the experience's order. With none,
   * the claims have the experience's contract and period columns.
   */
  public static SingleClaims of(Dataset<Row> rows, String amount, String... contract) {
    return new SingleClaims(Table.CLAIMS.start("table", rows, contract))
        .with("columns.amount", amount);
  }

  /** Starts from a file, folder or glob, which is read as the command line reads it. */
  public static SingleClaims read(String path, String amount, String... contract) {
    return new SingleClaims(Table.CLAIMS.start("path", path, contract))
        .with("columns.amount", amount);
  }

  /** Sets any key under {@code claims}, as {@link Experience#with} does. */
  public SingleClaims with(String key, @Nullable Object value) {
    return new SingleClaims(job.withIn("claims.", key, value));
  }

  /** The same as {@link #with}, which is a reserved word in Python and Scala. */
  public SingleClaims set(String key, @Nullable Object value) {
    return with(key, value);
  }

  /** Ties each claim to a period, in which its contract must have volume. */
  public SingleClaims withPeriod(String column) {
    return with("columns.period", column);
  }

  /** Sets invalid claims aside, each with its reason, rather than failing on them. */
  public SingleClaims withInvalidRowsSkipped() {
    return with("on-invalid", "skip");
  }
}

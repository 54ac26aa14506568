package org.sparkcredibility;

import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.job.Settings;
import org.sparkcredibility.job.Table;
import org.sparkcredibility.run.renewal.Book;

/**
 * Next period's book, and the rules that turn its premiums into rates; see {@link
 * CredibilityModel#renew}. Immutable. The book must have the experience's segments, levels, rating
 * factors and manual rate, under the same names.
 *
 * <p>A row's rate is its premium and expense, times the loading and its segment's off-balance
 * factor, cut to the limits on change and then raised to the minimum. The factor makes the book
 * bring in the indicated total. A value out of its range is refused with an {@link
 * InvalidJobException}.
 */
public final class Renewal {
  final Settings job;

  Renewal(Settings job) {
    Book.check(job.under("renewal"));
    this.job = job;
  }

  /**
   * Starts from a table and its contract columns, in the experience's order; by default the same.
   */
  public static Renewal of(Dataset<Row> book, String... contract) {
    return new Renewal(Table.RENEWAL.start("table", book, contract));
  }

  /** Starts from a file, folder or glob, which is read as the command line reads it. */
  public static Renewal read(String path, String... contract) {
    return new Renewal(Table.RENEWAL.start("path", path, contract));
  }

  /** Sets any key under {@code renewal}, as {@link Experience#with} does. */
  public Renewal with(String key, @Nullable Object value) {
    return new Renewal(job.withIn("renewal.", key, value));
  }

  /** The same as {@link #with}, which is a reserved word in Python and Scala. */
  public Renewal set(String key, @Nullable Object value) {
    return with(key, value);
  }

  /** Next period's exposure, in the experience's unit; 1 for every row if not given. */
  public Renewal withVolume(String column) {
    return with("columns.volume", column);
  }

  /** What a row pays now per unit of volume. Replaces {@link #withCurrentPremium}. */
  public Renewal withCurrentRate(String column) {
    return with("columns.current-premium", null).with("columns.current-rate", column);
  }

  /** What a row's volume costs at its current rate. Replaces {@link #withCurrentRate}. */
  public Renewal withCurrentPremium(String column) {
    return with("columns.current-rate", null).with("columns.current-premium", column);
  }

  /** Carries these columns of the book into the rates. */
  public Renewal withKept(String... columns) {
    return with("keep", columns);
  }

  /** Sets invalid rows aside, each with its reason, rather than failing on them. */
  public Renewal withInvalidRowsSkipped() {
    return with("on-invalid", "skip");
  }

  /** Multiplies every premium, for expenses and profit; 1 if not given. */
  public Renewal withLoading(double factor) {
    return with("loading", factor);
  }

  /**
   * Adds this amount to each row's premium before the loading. {@link #with} takes a column too.
   */
  public Renewal withExpense(double amount) {
    return with("expense", amount);
  }

  /** Lets no rate rise by more than this share, such as 0.2. */
  public Renewal withMaxIncrease(double share) {
    return with("max-increase", share);
  }

  /** Lets no rate fall by more than this share, such as 0.1. */
  public Renewal withMaxDecrease(double share) {
    return with("max-decrease", share);
  }

  /** Lets no rate be lower than this, even if it must rise beyond its limit. */
  public Renewal withMinimumRate(double rate) {
    return with("minimum-rate", rate);
  }

  /** Aims at this overall change of the rows with a current rate, not at the indicated total. */
  public Renewal withChange(double share) {
    return with("change", share);
  }

  /**
   * Keeps the off-balance factor at 1, so that what the limits cost is not spread over the rest.
   */
  public Renewal withoutRebalancing() {
    return with("rebalance", false);
  }
}

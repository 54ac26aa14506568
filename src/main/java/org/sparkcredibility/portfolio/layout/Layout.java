package org.sparkcredibility.portfolio.layout;

import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.text.PeriodLength;

/**
 * Where the executors find each thing in the rows of the experience and of the claims.
 *
 * @param claims null without a claims table
 * @param claimKeys the places in a packed key of the columns that the claims have too, ascending
 * @param periodLength the calendar period that each date counts as, if any
 * @param lossesByContract whether a method on ratios takes its losses from the claims
 */
public record Layout(
    Keys keys,
    TableLayout input,
    @Nullable TableLayout claims,
    List<Integer> claimKeys,
    @Nullable PeriodLength periodLength,
    boolean lossesByContract)
    implements Serializable {

  /** Whether each claim belongs to a period, not just to a contract. */
  public boolean claimsHavePeriods() {
    return claims != null && claims.period() != null;
  }

  /**
   * Whether a contract's rows are one observation, since nothing says which of them a claim belongs
   * to.
   */
  public boolean mergesAllRows() {
    return input.period() == null && input.value() == null && lossesByContract;
  }

  /** How many of the first packed key columns both tables have; these choose the bucket. */
  public int sharedKeys() {
    return claims == null
        ? input.keys().size()
        : (int) IntStream.range(0, claimKeys.size()).filter(i -> claimKeys.get(i) == i).count();
  }

  /** The columns of a claim's packed key. */
  public List<KeyColumn> claimColumns() {
    return claimKeys.stream().map(keys.packed()::get).toList();
  }
}

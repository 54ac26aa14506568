package org.sparkcredibility.run.backtest;

import org.jspecify.annotations.Nullable;

/**
 * The sums over a group of predictions.
 *
 * @param weight what the groups are equal in: volume, or the loss expected without experience
 *     rating
 */
public record GroupTotals(double observations, double weight, double actual, double expected) {
  static final GroupTotals NONE = new GroupTotals(0, 0, 0, 0);

  GroupTotals plus(GroupTotals other, double share) {
    return new GroupTotals(
        observations + share * other.observations,
        weight + share * other.weight,
        actual + share * other.actual,
        expected + share * other.expected);
  }

  /** Actual over expected losses (A/E); null if nothing was expected. */
  public @Nullable Double actualToExpected() {
    return expected == 0 ? null : actual / expected;
  }
}

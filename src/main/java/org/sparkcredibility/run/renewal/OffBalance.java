package org.sparkcredibility.run.renewal;

import java.io.Serializable;

/**
 * One segment's off-balance factor. It is stored under its components' names.
 *
 * @param held only a result of format 3 can have rows that were taken to their limits, because no
 *     factor reached the target. Its quotes and explanations must still give the rates that were
 *     charged.
 */
public record OffBalance(double factor, Held held) implements Serializable {
  static final OffBalance NONE = of(1);

  /** At which of their limits the rows with a current rate are held. */
  public enum Held {
    NO,
    AT_LOWEST,
    AT_HIGHEST
  }

  public static OffBalance of(double factor) {
    return new OffBalance(factor, Held.NO);
  }

  /** The rate before the limits; 0 or infinite for a row that is taken to one. */
  double wanted(RenewalRules rules, double indicated, double current, double volume) {
    if (indicated == 0 || held == Held.NO || Double.isNaN(current)) {
      return factor * indicated;
    }
    double extreme = held == Held.AT_LOWEST ? 0 : Double.POSITIVE_INFINITY;
    // A row that no limit holds keeps its indicated rate.
    return rules.binding(extreme, current, volume) == null ? indicated : extreme;
  }
}

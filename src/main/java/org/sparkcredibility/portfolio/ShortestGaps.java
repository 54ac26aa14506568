package org.sparkcredibility.portfolio;

import java.util.HashMap;
import java.util.Map;
import org.sparkcredibility.model.History;
import org.sparkcredibility.model.Mergeable;

/** How many contracts have each shortest distance between two of their own periods. */
public final class ShortestGaps implements Mergeable<ShortestGaps> {
  /** Distances share a bin if they agree in so many leading binary digits. */
  private static final int DIGITS = 4;

  private static final int SHIFT = 52 - DIGITS;

  private final Map<Long, long[]> bins = new HashMap<>();

  void add(History history) {
    double shortest = Double.POSITIVE_INFINITY;
    for (int i = 1; i < history.observations(); i++) {
      shortest =
          history.isOlderAge(i)
              ? shortest
              : Math.min(shortest, history.period(i).position() - history.period(i - 1).position());
    }
    if (shortest > 0 && shortest < Double.POSITIVE_INFINITY) {
      bins.computeIfAbsent(Double.doubleToLongBits(shortest) >> SHIFT, unused -> new long[1])[0]++;
    }
  }

  @Override
  public void merge(ShortestGaps other) {
    other.bins.forEach(
        (bin, count) -> bins.computeIfAbsent(bin, unused -> new long[1])[0] += count[0]);
  }

  /**
   * Whether most contracts with a second period have none as close together as the portfolio has.
   */
  public boolean mostExceed(double portfolioGap) {
    // Months and years differ in their days.
    long longer = Double.doubleToLongBits(1.5 * portfolioGap) >> SHIFT;
    return bins.entrySet().stream()
            .mapToLong(bin -> bin.getKey() >= longer ? bin.getValue()[0] : -bin.getValue()[0])
            .sum()
        > 0;
  }
}

package org.sparkcredibility.model.method.powermean;

import java.io.Serializable;
import java.util.List;
import java.util.OptionalDouble;
import org.apache.commons.math3.special.Beta;

/**
 * How widely a segment's ratios scatter within contracts. Quotients of one contract's ratios have
 * the same distribution throughout a segment (Ammeter 1980, section 4.1), but are not independent,
 * so each contract counts once, with its mean of {@code |log(t_r / t_s)|}.
 *
 * @param variance of that value among the contracts; 0 for fewer than two
 */
record QuotientSpread(long contracts, double mean, double variance) implements Serializable {
  public static final QuotientSpread NONE = new QuotientSpread(0, 0, 0);

  /** The spread of one contract, from the sorted logarithms of its positive ratios. */
  public static QuotientSpread of(double[] logs) {
    int count = logs.length;
    if (count < 2) {
      return NONE;
    }
    double sum = 0;
    for (int i = 1; i < count; i++) {
      sum += (logs[i] - logs[i - 1]) * i * (count - i);
    }
    return new QuotientSpread(1, 2 * sum / (count * (count - 1.0)), 0);
  }

  public QuotientSpread plus(QuotientSpread other) {
    if (contracts == 0 || other.contracts == 0) {
      return contracts == 0 ? other : this;
    }
    long both = contracts + other.contracts;
    double gap = other.mean - mean;
    double share = (double) other.contracts / both;
    double squares = squares() + other.squares() + gap * gap * contracts * share;
    return new QuotientSpread(both, mean + share * gap, squares / (both - 1));
  }

  /**
   * The p-value of the hypothesis that the segments scatter alike, by a one-way analysis of
   * variance; empty without two segments to compare, or without any scatter.
   */
  public static OptionalDouble sameScatter(List<QuotientSpread> segments) {
    long groups = segments.stream().filter(segment -> segment.contracts > 0).count();
    QuotientSpread all = segments.stream().reduce(NONE, QuotientSpread::plus);
    if (groups < 2 || all.contracts == groups || all.squares() == 0) {
      return OptionalDouble.empty();
    }
    double within = segments.stream().mapToDouble(QuotientSpread::squares).sum();
    return OptionalDouble.of(
        Beta.regularizedBeta(
            Math.min(within / all.squares(), 1),
            (all.contracts - groups) / 2.0,
            (groups - 1) / 2.0));
  }

  private double squares() {
    return contracts < 2 ? 0 : variance * (contracts - 1);
  }
}

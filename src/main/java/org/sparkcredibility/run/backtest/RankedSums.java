package org.sparkcredibility.run.backtest;

import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.sparkcredibility.model.Mergeable;

/**
 * The predictions of one period and segment in narrow bins of some key, from which groups of equal
 * weight are cut. A bin on the border of two groups, such as one of ties, is shared between them.
 */
final class RankedSums implements Mergeable<RankedSums> {
  private static final int MANTISSA_BITS = 52;

  private final int shift;
  private final Map<Long, double[]> bins = new HashMap<>();

  /** Keys share a bin if they agree in so many leading binary digits. */
  RankedSums(int digits) {
    this.shift = MANTISSA_BITS - digits;
  }

  void add(double key, double weight, double actual, double expected) {
    long size = Double.doubleToLongBits(Math.abs(key)) >> shift;
    double[] bin = bins.computeIfAbsent(key < 0 ? -size : size, unused -> new double[4]);
    bin[0]++;
    bin[1] += weight;
    bin[2] += actual;
    bin[3] += expected;
  }

  @Override
  public void merge(RankedSums other) {
    other.bins.forEach(
        (key, sums) ->
            bins.merge(
                key,
                sums,
                (one, two) ->
                    IntStream.range(0, one.length).mapToDouble(i -> one[i] + two[i]).toArray()));
  }

  /** Cuts the bins into as many groups as there are, lowest keys first, and adds them to those. */
  void addTo(GroupTotals[] groups) {
    double groupWeight = bins.values().stream().mapToDouble(bin -> bin[1]).sum() / groups.length;
    double from = 0;
    for (double[] bin : new TreeMap<>(bins).values()) {
      double to = from + bin[1] / groupWeight;
      GroupTotals totals = new GroupTotals(bin[0], bin[1], bin[2], bin[3]);
      int first = Math.min((int) from, groups.length - 1);
      int last = Math.min((int) to, groups.length - 1);
      for (int group = first; group <= last; group++) {
        double share =
            first == last
                ? 1
                : ((group == last ? to : group + 1) - Math.max(from, group)) / (to - from);
        groups[group] = groups[group].plus(totals, share);
      }
      from = to;
    }
  }

  /** The sum of the actual losses. */
  double actual() {
    return bins.values().stream().mapToDouble(bin -> bin[2]).sum();
  }

  /**
   * The actual losses times their Gini index: twice the area between their Lorenz curve and the
   * diagonal.
   */
  double giniTimesActual() {
    double weight = bins.values().stream().mapToDouble(bin -> bin[1]).sum();
    double below = 0;
    double sum = 0;
    for (double[] bin : new TreeMap<>(bins).values()) {
      sum += bin[2] * ((2 * below + bin[1]) / weight - 1);
      below += bin[1];
    }
    return sum;
  }
}

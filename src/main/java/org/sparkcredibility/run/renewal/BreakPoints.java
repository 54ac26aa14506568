package org.sparkcredibility.run.renewal;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.sparkcredibility.model.Mergeable;

/**
 * One pass of the search for a segment's off-balance factor c. The book's total is piecewise linear
 * in c, and breaks where a row leaves or meets a limit. A histogram of those points gives the exact
 * total at each of its edges.
 */
public final class BreakPoints implements Mergeable<BreakPoints> {
  /**
   * The range of factors in which a pass looks for break points.
   *
   * @param shift a bin holds the doubles whose bits are equal but for this many of the lowest
   */
  public record Range(double from, double to, int shift) implements Serializable {}

  /** The total at a value of c. */
  record Edge(double factor, double total) {}

  private final RenewalRules rules;
  private final Range range;

  /** By bin, the sum of the changes of slope, and of those times their points. */
  private final Map<Long, double[]> bins = new HashMap<>();

  private long rows;
  double totalAtStart;
  double slopeAtStart;
  double totalAtOne;

  /** The totals at the lowest and the highest factor that {@code max-off-balance} allows. */
  double totalAtLeast;

  double totalAtMost;
  double highestTotal;
  double indicatedTotal;
  double currentTotal;

  public BreakPoints(RenewalRules rules, Range range) {
    this.rules = rules;
    this.range = range;
  }

  /** Adds a row, whose indicated rate must be at least 0. */
  public void add(double volume, double indicated, double current) {
    if (volume == 0 || !rules.counts(current)) {
      return;
    }
    rows++;
    double lowest = rules.lowest(current, volume);
    double highest = indicated == 0 ? lowest : rules.highest(current, volume);
    totalAtStart += volume * Math.min(Math.max(range.from() * indicated, lowest), highest);
    totalAtOne += volume * Math.min(Math.max(indicated, lowest), highest);
    highestTotal += volume * highest;
    double leeway = Objects.requireNonNullElse(rules.maxOffBalance(), 0.0);
    totalAtLeast += volume * Math.min(Math.max((1 - leeway) * indicated, lowest), highest);
    totalAtMost += volume * Math.min(Math.max((1 + leeway) * indicated, lowest), highest);
    indicatedTotal += volume * indicated;
    currentTotal += Double.isNaN(current) ? 0 : volume * current;
    if (lowest < highest) {
      double leaves = lowest / indicated;
      double meets = highest / indicated;
      slopeAtStart += leaves <= range.from() && range.from() < meets ? volume * indicated : 0;
      addBreak(leaves, volume * indicated);
      addBreak(meets, -volume * indicated);
    }
  }

  private void addBreak(double point, double slope) {
    if (point > range.from() && point < range.to()) {
      double[] bin =
          bins.computeIfAbsent(
              Double.doubleToLongBits(point) >> range.shift(), unused -> new double[2]);
      bin[0] += slope;
      bin[1] += slope * (point - range.from());
    }
  }

  @Override
  public void merge(BreakPoints other) {
    rows += other.rows;
    totalAtStart += other.totalAtStart;
    slopeAtStart += other.slopeAtStart;
    totalAtOne += other.totalAtOne;
    totalAtLeast += other.totalAtLeast;
    totalAtMost += other.totalAtMost;
    highestTotal += other.highestTotal;
    indicatedTotal += other.indicatedTotal;
    currentTotal += other.currentTotal;
    other.bins.forEach(
        (key, sums) ->
            bins.merge(key, sums, (one, two) -> new double[] {one[0] + two[0], one[1] + two[1]}));
  }

  /** The ends of the range, and both edges of every bin that holds a break, in order. */
  List<Edge> edges() {
    List<Edge> edges = new ArrayList<>(List.of(new Edge(range.from(), totalAtStart)));
    double slope = slopeAtStart;
    double offset = totalAtStart;
    for (Map.Entry<Long, double[]> bin : new TreeMap<>(bins).entrySet()) {
      double left = Math.max(Double.longBitsToDouble(bin.getKey() << range.shift()), range.from());
      double right =
          Math.min(Double.longBitsToDouble((bin.getKey() + 1) << range.shift()), range.to());
      edges.add(new Edge(left, offset + slope * (left - range.from())));
      slope += bin.getValue()[0];
      offset -= bin.getValue()[1];
      edges.add(new Edge(right, offset + slope * (right - range.from())));
    }
    edges.add(
        new Edge(
            range.to(),
            Double.isInfinite(range.to())
                ? highestTotal
                : offset + slope * (range.to() - range.from())));
    return edges;
  }

  /** The rows that count toward the target. */
  public long rows() {
    return rows;
  }

  public double indicatedTotal() {
    return indicatedTotal;
  }

  public boolean hasCurrentRates() {
    return currentTotal > 0;
  }
}

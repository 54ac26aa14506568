package org.sparkcredibility.model.method.trimming;

import java.util.List;
import org.sparkcredibility.model.History;
import org.sparkcredibility.model.Summary;

/**
 * The collective mean of Z at each chosen cap, over all contracts, each weighted by {@code P / (P v
 * + u)} with that cap's own v and u (Gisler 1980, section 3.2).
 */
final class CollectiveMeans implements Summary<CollectiveMeans> {
  private final Trimmed trimmed;
  private final double origin;
  private final TrimmingPoint[] caps;
  private final double[] points;
  private final double[] weights;
  private final double[] sums;

  /** Per bucket, the sum and the weight of one contract's values; all 0 between contracts. */
  private final double[] sumIn;

  private final double[] weightIn;

  /** The caps come by ascending point, the last of them no trimming. */
  public CollectiveMeans(Trimmed trimmed, List<TrimmingPoint> caps, double origin) {
    this.trimmed = trimmed;
    this.origin = origin;
    this.caps = caps.toArray(TrimmingPoint[]::new);
    this.points = caps.stream().mapToDouble(TrimmingPoint::point).toArray();
    this.weights = new double[points.length];
    this.sums = new double[points.length];
    this.sumIn = new double[points.length];
    this.weightIn = new double[points.length];
  }

  @Override
  public void add(History history) {
    Amounts amounts = new Amounts(history, trimmed);
    double above = 0;
    int last = 0;
    for (int i = 0; i < amounts.count(); i++) {
      int bucket = CandidateGrid.firstAtLeast(points, amounts.value(i));
      sumIn[bucket] += amounts.weight(i) * (amounts.value(i) - origin);
      weightIn[bucket] += amounts.weight(i);
      above += amounts.weight(i);
      last = Math.max(last, bucket);
    }
    double volume = amounts.volume();
    double perVolume = 1 / volume;
    double below = amounts.unlistedSum();
    for (int b = 0; b < points.length; b++) {
      below += sumIn[b];
      above -= weightIn[b];
      sumIn[b] = 0;
      weightIn[b] = 0;
      double total = b < last ? below + above * (points[b] - origin) : below;
      double weight = caps[b].weight(volume);
      weights[b] += weight;
      sums[b] += weight * total * perVolume;
    }
  }

  @Override
  public void merge(CollectiveMeans other) {
    for (int b = 0; b < points.length; b++) {
      weights[b] += other.weights[b];
      sums[b] += other.sums[b];
    }
  }

  public double at(TrimmingPoint cap) {
    int b = CandidateGrid.firstAtLeast(points, cap.point());
    return origin + sums[b] / weights[b];
  }
}

package org.sparkcredibility.model.method.hierarchical;

import java.io.Serializable;

/** The weighted moments of the means of one parent's children. */
public final class Siblings implements Serializable {
  private long count;
  private double weight;
  private double mean;
  private double squares;
  // The sum of the products of any two weights, which does not cancel when one dwarfs the rest.
  private double pairs;

  public void add(double childWeight, double childMean) {
    pool(1, childWeight, childMean);
  }

  public void merge(Siblings other) {
    pool(other.count, other.weight, other.mean);
    squares += other.squares;
    pairs += other.pairs;
  }

  private void pool(long more, double theirWeight, double theirMean) {
    double share = theirWeight / (weight + theirWeight);
    double gap = theirMean - mean;
    squares += weight * share * gap * gap;
    pairs += weight * theirWeight;
    mean += share * gap;
    weight += theirWeight;
    count += more;
  }

  public long count() {
    return count;
  }

  public Pooled pooled() {
    return new Pooled(weight, mean, squares);
  }

  /** The numerator of the between variance: {@code sum(P (X - mean)²) - (children - 1) v}. */
  double numerator(double withinVariance) {
    return squares - (count - 1) * withinVariance;
  }

  /** The denominator of the between variance: {@code sum(P) - sum(P²) / sum(P)}. */
  double denominator() {
    return 2 * pairs / weight;
  }
}

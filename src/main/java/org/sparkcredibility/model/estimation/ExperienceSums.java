package org.sparkcredibility.model.estimation;

import java.io.Serializable;
import org.sparkcredibility.numerics.LargestTerms;
import org.sparkcredibility.numerics.Nodes;
import org.sparkcredibility.numerics.VolumeSketch;

/** All that the Bühlmann-Straub estimators need of a set of contracts, in bounded space. */
public final class ExperienceSums implements Serializable {
  private static final long serialVersionUID = 1L;

  private final VolumeSketch means = new VolumeSketch();
  private final LargestTerms largestSquares = new LargestTerms();
  private double squares;
  private long degrees;
  private double perPeriodSum;
  private long perPeriodCount;

  /**
   * Takes in a contract.
   *
   * @param sumOfSquares the sum of {@code P_ij (X_ij - X_j)²} over its observations
   */
  public void add(double volume, double mean, long observations, double sumOfSquares) {
    means.add(volume, mean);
    squares += sumOfSquares;
    degrees += observations - 1;
  }

  /** Takes in one contract's estimate for {@link WithinEstimator#PER_PERIOD}. */
  public void addPerPeriod(double withinVariance) {
    perPeriodSum += withinVariance;
    perPeriodCount++;
  }

  /** Adds other contracts, without changing the other sums. */
  public void merge(ExperienceSums other) {
    means.merge(other.means);
    largestSquares.merge(other.largestSquares);
    squares += other.squares;
    degrees += other.degrees;
    perPeriodSum += other.perPeriodSum;
    perPeriodCount += other.perPeriodCount;
  }

  public long contracts() {
    return means.count();
  }

  public long observations() {
    return degrees + contracts();
  }

  /** The largest terms of {@link #sumOfSquares}, as far as the caller has added them. */
  public LargestTerms largestSquares() {
    return largestSquares;
  }

  /** The degrees of freedom within contracts: the sum of {@code n_j - 1}. */
  public long degrees() {
    return degrees;
  }

  /** The sum of {@code P_ij (X_ij - X_j)²} over all observations. */
  public double sumOfSquares() {
    return squares;
  }

  /** Each contract's volume and mean. */
  public Nodes means() {
    return means.nodes();
  }

  /** For the iterated Poisson estimator, the value that it starts from. */
  public double withinVariance(WithinEstimator estimator) {
    return switch (estimator) {
      case POOLED -> squares / degrees;
      case PER_PERIOD -> perPeriodSum / perPeriodCount;
      case POISSON, POISSON_ITERATED -> means().weighted(volume -> volume).mean();
    };
  }
}

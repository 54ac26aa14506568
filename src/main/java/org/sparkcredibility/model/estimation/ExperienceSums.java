package org.sparkcredibility.model.estimation;

import java.io.Serializable;
import org.sparkcredibility.numerics.LargestTerms;
import org.sparkcredibility.numerics.Nodes;
import org.sparkcredibility.numerics.VolumeSketch;

/** All that the Bühlmann-Straub estimators need of a set of contracts, in bounded space. */
public final class ExperienceSums implements Serializable {

  private final VolumeSketch means = new VolumeSketch();
  private final LargestTerms largestSquares = new LargestTerms();
  private double squares;
  private long degrees;

  // Over the contracts with a second observation, with S a contract's sum of squares and d its
  // degrees of freedom: their number, and the sums of S², S d and d².
  private long repeatedContracts;
  private double squaresSquared;
  private double squaresTimesDegrees;
  private double degreesSquared;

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
    if (observations > 1) {
      double ownDegrees = (double) (observations - 1);
      repeatedContracts++;
      squaresSquared += sumOfSquares * sumOfSquares;
      squaresTimesDegrees += sumOfSquares * ownDegrees;
      degreesSquared += ownDegrees * ownDegrees;
    }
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
    repeatedContracts += other.repeatedContracts;
    squaresSquared += other.squaresSquared;
    squaresTimesDegrees += other.squaresTimesDegrees;
    degreesSquared += other.degreesSquared;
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

  /** The number of contracts with a second observation. */
  long repeatedContracts() {
    return repeatedContracts;
  }

  /**
   * The degrees of freedom of a chi-squared variable that scatters as the pooled within variance v
   * does (Satterthwaite): {@code 2 sum(S)² / (sum((S - d v)²) N / (N - 1))}. The expanded square
   * loses digits only where the result is far above {@link #degrees}, and so is not used.
   */
  double effectiveDegrees() {
    double within = withinVariance(WithinEstimator.POOLED);
    double scatter = squaresSquared - within * (2 * squaresTimesDegrees - within * degreesSquared);
    double contracts = (double) repeatedContracts;
    return scatter > 0
        ? 2 * squares * (squares / scatter) * (contracts - 1) / contracts
        : Double.POSITIVE_INFINITY;
  }

  /** The sum of {@code P_ij (X_ij - X_j)²} over all observations. */
  public double sumOfSquares() {
    return squares;
  }

  /** Each contract's volume and mean. */
  public Nodes means() {
    return means.nodes();
  }

  /**
   * The within variance by an estimator; for the iterated Poisson one, the value that it starts
   * from.
   */
  public double withinVariance(WithinEstimator estimator) {
    return switch (estimator) {
      case POOLED -> squares / degrees;
      case PER_PERIOD -> perPeriodSum / perPeriodCount;
      case POISSON, POISSON_ITERATED -> means().weighted(volume -> volume).mean();
    };
  }
}

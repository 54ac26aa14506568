package org.sparkcredibility.model.wrapper.tariff.solver;

import java.util.Arrays;
import org.sparkcredibility.model.Mergeable;

/**
 * The sums for the contracts' {@link VarianceEquation}, in a fixed size. Bins by weight approximate
 * it at any k. Exact sums at the trial's k correct that, so the search ends at the true root.
 */
final class ContractWeights implements Mergeable<ContractWeights> {
  private static final int BINS = 48;

  private final double typicalWeight;
  private final double k;
  private final double[] counts = new double[BINS];
  private final double[] weights = new double[BINS];
  private final double[] squaredExcess = new double[BINS];
  private double spread;
  private double credibility;
  private double shrunkExcess;

  ContractWeights(double typicalWeight, double k) {
    this.typicalWeight = typicalWeight;
    this.k = k;
  }

  void add(double expected, double observed) {
    // Bins go by relative weight, so that the currency does not move their edges. Many contracts
    // may have exactly the typical weight, so that is no edge.
    int octave = Math.getExponent(Math.sqrt(2) * expected / typicalWeight);
    int bin = Math.max(0, Math.min(BINS - 1, octave + BINS / 2));
    double squared = (observed - expected) * (observed - expected);
    double shrinkage = 1 / (1 + k * expected);
    counts[bin]++;
    weights[bin] += expected;
    squaredExcess[bin] += squared;
    spread += squared * shrinkage * shrinkage;
    credibility += expected * shrinkage;
    shrunkExcess += (observed - expected) * shrinkage;
  }

  @Override
  public void merge(ContractWeights other) {
    Curvature.addTo(counts, other.counts);
    Curvature.addTo(weights, other.weights);
    Curvature.addTo(squaredExcess, other.squaredExcess);
    spread += other.spread;
    credibility += other.credibility;
    shrunkExcess += other.shrunkExcess;
  }

  /**
   * The contracts' variance over the dispersion.
   *
   * @param start from which to look for the nearest root; infinite for the largest
   */
  double solve(double dispersion, double start) {
    double[] means = new double[BINS];
    Arrays.setAll(means, bin -> counts[bin] == 0 ? 0 : weights[bin] / counts[bin]);
    VarianceEquation binned = new VarianceEquation(squaredExcess, means, means, counts);
    return spread == 0
        ? 0
        : binned.solve(
            dispersion * (binned.spread(k) / spread) * (credibility / binned.credibility(k)),
            start);
  }

  /** The credibility-weighted mean of the contracts' ratios over their tariff rates. */
  double mean() {
    return 1 + shrunkExcess / credibility;
  }

  /** The sum of the contracts' credibilities, over k. */
  double credibility() {
    return credibility;
  }

  /** The k of the trial. */
  double ratio() {
    return k;
  }
}

package org.sparkcredibility.numerics;

import java.io.Serializable;
import java.util.OptionalDouble;
import org.apache.commons.math3.distribution.TDistribution;

/**
 * The difference between two models' mean errors on the same contracts: the ratio estimator {@code
 * D = sum(d) / sum(P)}, with variance {@code N / (N - 1) sum((d - D P)^2) / sum(P)^2}. A contract
 * counts once, with all its periods, because its errors are not independent of each other.
 */
public final class PairedDifference implements Serializable {
  private long contracts;
  private double volume;
  private double total;

  // The regression of d on P through the origin, whose residuals do not cancel as raw squares do.
  private double squaredVolumes;
  private double slope;
  private double residuals;

  /** Takes a contract's volume P and the difference d of its volume-weighted errors. */
  public void add(double contractVolume, double difference) {
    contracts++;
    volume += contractVolume;
    total += difference;
    pool(contractVolume * contractVolume, difference / contractVolume, 0);
  }

  public void merge(PairedDifference other) {
    if (other.contracts > 0) {
      contracts += other.contracts;
      volume += other.volume;
      total += other.total;
      pool(other.squaredVolumes, other.slope, other.residuals);
    }
  }

  private void pool(double weight, double otherSlope, double otherResiduals) {
    double share = weight / (squaredVolumes + weight);
    double gap = otherSlope - slope;
    residuals += otherResiduals + squaredVolumes * share * gap * gap;
    slope += share * gap;
    squaredVolumes += weight;
  }

  public double mean() {
    return total / volume;
  }

  /** The standard error of the difference; empty for a single contract. */
  public OptionalDouble standardError() {
    if (contracts < 2) {
      return OptionalDouble.empty();
    }
    double squares = residuals + squaredVolumes * (slope - mean()) * (slope - mean());
    return OptionalDouble.of(Math.sqrt(squares * contracts / (contracts - 1)) / volume);
  }

  /** Whether the two-sided t test tells the difference from 0 at the 5% level. */
  public boolean isClear() {
    OptionalDouble error = standardError();
    if (error.isEmpty()) {
      return false;
    }
    double quantile =
        new TDistribution(null, Math.min(contracts - 1.0, 1e6)).inverseCumulativeProbability(0.975);
    return Math.abs(mean()) > quantile * error.getAsDouble();
  }
}

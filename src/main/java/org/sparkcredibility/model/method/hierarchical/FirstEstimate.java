package org.sparkcredibility.model.method.hierarchical;

import java.io.Serializable;
import org.sparkcredibility.model.estimation.Structure;

/**
 * A first estimate of the contracts' variance, about which their credibilities are expanded.
 *
 * <p>If z is a credibility at this estimate, then at a variance w it is {@code z / (1 + d (1 - z))}
 * with {@code d = estimate / w - 1}. The divisor is linear in z, so its inverse has a Chebyshev
 * series over the range of z whose coefficients fall geometrically, at a known rate.
 */
record FirstEstimate(Structure structure, double smallestVolume, double largestVolume)
    implements Serializable {
  static final int TERMS = 16;

  /** The series at one variance: its first coefficient, and the ratio of the later ones. */
  public record Series(double shift, double first, double ratio) {
    /** About the relative error of cutting the series off. */
    public double error() {
      return Math.pow(Math.abs(ratio), TERMS);
    }
  }

  public FirstEstimate at(double betweenVariance) {
    return new FirstEstimate(
        new Structure(0, structure.withinVariance(), betweenVariance),
        smallestVolume,
        largestVolume);
  }

  public Series series(double betweenVariance) {
    double shift = structure.betweenVariance() / betweenVariance - 1;
    double atLowest = 1 + shift * (1 - structure.credibility(smallestVolume));
    double atHighest = 1 + shift * (1 - structure.credibility(largestVolume));
    double low = Math.sqrt(atLowest);
    double high = Math.sqrt(atHighest);
    return new Series(shift, 1 / (low * high), (low - high) / (low + high));
  }

  /** Where a credibility lies in the range, from -1 to 1. */
  double place(double credibility) {
    double lowest = structure.credibility(smallestVolume);
    double range = structure.credibility(largestVolume) - lowest;
    return range > 0 ? Math.max(-1, Math.min(1, 2 * (credibility - lowest) / range - 1)) : 0;
  }
}

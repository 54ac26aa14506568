package org.sparkcredibility.model.method.trimming;

import java.io.Serializable;

/**
 * What a contract's mean Z, trimmed at one point, tells about its true premium.
 *
 * @param point infinite for no trimming
 * @param covariance of the true means of Z and of the untrimmed X; Gisler's w
 * @param betweenVariance of the true means of Z; Gisler's v
 * @param withinVariance of Z for a volume of 1; Gisler's u
 */
public record TrimmingPoint(
    double point, double covariance, double betweenVariance, double withinVariance)
    implements Serializable {

  /** The slope of the premium in Z: {@code P w / (P v + u)} (Gisler 1980, eq. 4). */
  public double factor(double volume) {
    return covariance == 0 || volume == 0
        ? 0
        : covariance / (betweenVariance + withinVariance / volume);
  }

  /** By how much the squared error falls below the collective premium's. */
  public double gain(double volume) {
    return factor(volume) * covariance;
  }

  /** Proportional to a contract's weight in the collective mean of Z, {@code P / (P v + u)}. */
  double weight(double volume) {
    double spread = volume * betweenVariance + withinVariance;
    return spread == 0 ? volume : volume / spread;
  }

  public boolean trims() {
    return point < Double.POSITIVE_INFINITY;
  }
}

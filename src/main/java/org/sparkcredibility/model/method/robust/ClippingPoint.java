package org.sparkcredibility.model.method.robust;

import java.io.Serializable;
import org.apache.commons.math3.special.Erf;
import org.sparkcredibility.numerics.Require;
import org.sparkcredibility.numerics.Roots;

/**
 * The cap on a standardised distance from the collective mean that is minimax when a share of the
 * data may come from anywhere (Marazzi 1990, section 2.1).
 *
 * @param k the cap, in standard deviations
 */
public record ClippingPoint(double k) implements Serializable {

  /** Solves {@code 2 phi(k) / k - 2 Phi(-k) = eps / (1 - eps)}. */
  public static ClippingPoint forContamination(double share) {
    double odds = Require.share("the contamination", share) / (1 - share);
    return new ClippingPoint(Roots.ofFalling(k -> 2 * density(k) - k * (2 * below(-k) + odds), 1));
  }

  public double clip(double distance) {
    return Math.max(-k, Math.min(k, distance));
  }

  /** The probability that the cap leaves a standard normal distance as it is. */
  public double probabilityWithin() {
    return Erf.erf(k / Math.sqrt(2));
  }

  /**
   * The mean of {@code psi² + 2 psi'} for {@code psi = -clip}, at a normal distance. By the paper's
   * Lemma 1 every risk of the capped rules is linear in it.
   */
  public double meanScore(double mean, double deviation) {
    double from = (-k - mean) / deviation;
    double to = (k - mean) / deviation;
    double within = below(to) - below(from);
    double squares =
        (mean * mean + deviation * deviation) * within
            + deviation * ((mean - k) * density(from) - (mean + k) * density(to));
    return squares - 2 * within + k * k * (below(from) + below(-to));
  }

  static double density(double x) {
    return Math.exp(-x * x / 2) / Math.sqrt(2 * Math.PI);
  }

  private static double below(double x) {
    return Erf.erfc(-x / Math.sqrt(2)) / 2;
  }
}

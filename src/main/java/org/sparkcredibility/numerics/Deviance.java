package org.sparkcredibility.numerics;

import java.io.Serializable;

/** The Tweedie deviance of one observation, for a variance power from 1 (Poisson) to 2 (gamma). */
public record Deviance(double power) implements Serializable {
  /** Whether a distribution of this power can give such a ratio. */
  public boolean allows(double ratio) {
    return power < 2 ? ratio >= 0 : ratio > 0;
  }

  /**
   * The deviance of a ratio from its prediction. It is not finite if the ratio is not allowed, or
   * is impossible under the prediction.
   */
  public double of(double ratio, double prediction) {
    if (!allows(ratio) || prediction <= 0) {
      return allows(ratio) && ratio == 0 && prediction == 0 ? 0 : Double.NaN;
    }
    if (power == 1) {
      return 2 * ((ratio == 0 ? 0 : ratio * Math.log(ratio / prediction)) - ratio + prediction);
    }
    if (power == 2) {
      return 2 * (ratio / prediction - 1 - Math.log(ratio / prediction));
    }
    double scaled = Math.pow(prediction, 1 - power);
    return 2
        * (Math.pow(ratio, 2 - power) / ((1 - power) * (2 - power))
            - ratio * scaled / (1 - power)
            + prediction * scaled / (2 - power));
  }
}

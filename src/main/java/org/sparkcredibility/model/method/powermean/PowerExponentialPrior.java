package org.sparkcredibility.model.method.powermean;

import static org.apache.commons.math3.special.Gamma.logGamma;

import java.util.List;
import org.sparkcredibility.numerics.Require;

/**
 * Observations with a density proportional to {@code t^delta exp(-theta t^alpha)}, and the
 * conjugate prior for theta with parameters gamma and beta (Ammeter 1980, section 2).
 */
public record PowerExponentialPrior(double alpha, double delta, double gamma, double beta) {

  public PowerExponentialPrior {
    Require.positive("alpha", alpha);
    Require.positive("delta + 1", delta + 1);
    Require.positive("gamma", gamma);
    Require.positive("beta", beta);
    Require.positive(
        "for the collective mean to exist, gamma (delta + 1) + alpha - 1",
        gamma * (delta + 1) + alpha - 1);
  }

  /** The posterior mean after some positive observations; after none, the collective mean. */
  public double premium(List<Double> observations) {
    double rate = beta;
    for (double observation : observations) {
      rate += Math.pow(Require.positive("an observation", observation), alpha);
    }
    return Require.finite(
        "the premium", Math.exp(logFactor(observations.size()) + Math.log(rate) / alpha));
  }

  /** The paper's a_0: the weight of the collective mean's power after so many observations. */
  public double collectiveWeight(int observations) {
    return Math.exp(alpha * (logFactor(observations) - logFactor(0)));
  }

  /** The paper's a_k: the weight of each observation's power. */
  public double observationWeight(int observations) {
    return Require.finite("an observation's weight", Math.exp(alpha * logFactor(observations)));
  }

  private double logFactor(int observations) {
    double shape = (delta + 1) / alpha;
    double posteriorShape = (gamma + observations) * shape + 1;
    return logGamma(posteriorShape - 1 / alpha)
        - logGamma(posteriorShape)
        + logGamma(shape + 1 / alpha)
        - logGamma(shape);
  }
}

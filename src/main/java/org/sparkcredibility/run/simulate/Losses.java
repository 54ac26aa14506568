package org.sparkcredibility.run.simulate;

import java.io.Serializable;
import java.util.Arrays;
import org.apache.commons.math3.distribution.GammaDistribution;
import org.apache.commons.math3.distribution.PoissonDistribution;
import org.apache.commons.math3.random.RandomGenerator;

/** How true premiums differ between contracts, and how losses scatter around them. */
public sealed interface Losses extends Serializable {

  /**
   * One contract's true nature.
   *
   * @param premium its expected loss per unit of volume
   * @param severity its mean claim, where there are claims
   */
  record Risk(double premium, double severity) {}

  Risk risk(RandomGenerator random);

  /** Draws the amounts that add up to one period's loss. */
  double[] amounts(Risk risk, double volume, RandomGenerator random);

  /** Normal premiums and normal ratios; a period has one amount, its loss. */
  record Normal(double collectiveMean, double withinVariance, double betweenVariance)
      implements Losses {

    @Override
    public Risk risk(RandomGenerator random) {
      return new Risk(collectiveMean + Math.sqrt(betweenVariance) * random.nextGaussian(), 0);
    }

    @Override
    public double[] amounts(Risk risk, double volume, RandomGenerator random) {
      return new double[] {
        volume * risk.premium()
            + Math.sqrt(volume) * Math.sqrt(withinVariance) * random.nextGaussian()
      };
    }
  }

  /** Poisson counts and lognormal claims, whose frequency and mean are gamma across contracts. */
  record CompoundPoisson(
      double frequencyMean,
      double frequencyVariance,
      double severityMean,
      double severityVariance,
      double severitySigma)
      implements Losses {
    private static final double MOST_CLAIMS = 1e7;

    @Override
    public Risk risk(RandomGenerator random) {
      double frequency = gamma(frequencyMean, frequencyVariance, random);
      double severity = gamma(severityMean, severityVariance, random);
      return new Risk(frequency * severity, severity);
    }

    private static double gamma(double mean, double variance, RandomGenerator random) {
      double scale = variance / mean;
      return variance == 0 ? mean : new GammaDistribution(random, mean / scale, scale).sample();
    }

    @Override
    public double[] amounts(Risk risk, double volume, RandomGenerator random) {
      double expected = risk.premium() == 0 ? 0 : volume * risk.premium() / risk.severity();
      if (expected > MOST_CLAIMS) {
        throw new IllegalArgumentException(
            "a contract would have over ten million claims in one period; lower the volumes or the"
                + " frequency");
      }
      int count =
          expected == 0
              ? 0
              : new PoissonDistribution(
                      random,
                      expected,
                      PoissonDistribution.DEFAULT_EPSILON,
                      PoissonDistribution.DEFAULT_MAX_ITERATIONS)
                  .sample();
      double[] claims = new double[count];
      Arrays.setAll(
          claims,
          k ->
              risk.severity()
                  * StrictMath.exp(severitySigma * (random.nextGaussian() - severitySigma / 2)));
      return claims;
    }
  }
}

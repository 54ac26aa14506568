package org.sparkcredibility.theory.simulation;

import java.io.Serializable;
import java.util.Arrays;
import org.apache.commons.math3.distribution.GammaDistribution;
import org.apache.commons.math3.distribution.PoissonDistribution;
import org.apache.commons.math3.random.RandomGenerator;

/** How true premiums differ between contracts, and how losses scatter around them. */
public sealed interface Losses extends Serializable {

  /** Draws a contract's expected loss per unit of volume. */
  double truePremium(RandomGenerator random);

  /** Draws the amounts that add up to one period's loss. */
  double[] amounts(double truePremium, double volume, RandomGenerator random);

  /** Normal premiums and normal ratios; a period has one amount, its loss. */
  record Normal(double collectiveMean, double withinVariance, double betweenVariance)
      implements Losses {
    public Normal {
      Simulation.requireWithin("within-variance", withinVariance, 0, Double.MAX_VALUE);
      Simulation.requireWithin("between-variance", betweenVariance, 0, Double.MAX_VALUE);
    }

    @Override
    public double truePremium(RandomGenerator random) {
      return collectiveMean + Math.sqrt(betweenVariance) * random.nextGaussian();
    }

    @Override
    public double[] amounts(double truePremium, double volume, RandomGenerator random) {
      return new double[] {
        volume * truePremium + Math.sqrt(volume) * Math.sqrt(withinVariance) * random.nextGaussian()
      };
    }
  }

  /** Poisson counts with a gamma frequency, and lognormal claims. */
  record CompoundPoisson(
      double frequencyMean, double frequencyVariance, double severityMean, double severitySigma)
      implements Losses {
    private static final double MOST_CLAIMS = 1e7;

    public CompoundPoisson {
      Simulation.requireWithin("frequency-mean", frequencyMean, 1e-30, 1e30);
      Simulation.requireWithin("frequency-variance", frequencyVariance, 0, 1e60);
      Simulation.requireWithin("severity-mean", severityMean, 1e-30, 1e30);
      Simulation.requireWithin("severity-sigma", severitySigma, 0, 10);
    }

    @Override
    public double truePremium(RandomGenerator random) {
      if (frequencyVariance == 0) {
        return frequencyMean * severityMean;
      }
      double scale = frequencyVariance / frequencyMean;
      return severityMean * new GammaDistribution(random, frequencyMean / scale, scale).sample();
    }

    @Override
    public double[] amounts(double truePremium, double volume, RandomGenerator random) {
      double expected = volume * truePremium / severityMean;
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
              severityMean
                  * StrictMath.exp(severitySigma * (random.nextGaussian() - severitySigma / 2)));
      return claims;
    }
  }
}

package org.sparkcredibility.run.simulate;

import java.io.Serializable;
import java.util.List;

/**
 * Categories that multiply a contract's expected loss. A contract keeps its levels, which are
 * equally likely and numbered from 1. Their relativities are lognormal with a mean of 1.
 *
 * @param levels how many levels each factor has
 */
public record RatingFactors(long seed, List<Integer> levels, double sigma) implements Serializable {
  public static final RatingFactors NONE = new RatingFactors(0, List.of(), 0);

  // Negative, so that these draws differ from those of any contract and period.
  private static final long LEVELS = -1;
  private static final long RELATIVITIES = -2;

  public static String name(int factor) {
    return "factor_" + (factor + 1);
  }

  public int[] levelsOf(long contract) {
    Draws draws = new Draws(seed, LEVELS, contract);
    return levels.stream().mapToInt(count -> 1 + draws.nextInt(count)).toArray();
  }

  public double relativity(int factor, int level) {
    return StrictMath.exp(
        sigma * (new Draws(seed, RELATIVITIES, factor, level).nextGaussian() - sigma / 2));
  }

  public double relativity(int[] own) {
    double product = 1;
    for (int factor = 0; factor < own.length; factor++) {
      product *= relativity(factor, own[factor]);
    }
    return product;
  }
}

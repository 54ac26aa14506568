package org.sparkcredibility.run.simulate;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Columns that multiply a contract's expected loss, and that it keeps in every period. First come
 * categories, whose equally likely levels are numbered from 1 and have lognormal relativities with
 * a mean of 1. Then come numbers from 0 to 100, each with a smooth random curve.
 *
 * @param levels how many levels each category has
 * @param curves how many numbers there are
 * @param interactions pairs of places among the columns
 */
public record RatingFactors(
    long seed, List<Integer> levels, int curves, List<List<Integer>> interactions, double sigma)
    implements Serializable {
  public static final RatingFactors NONE = new RatingFactors(0, List.of(), 0, List.of(), 0);
  static final int HIGHEST_NUMBER = 100;

  // Negative, so that these draws differ from those of any contract and period.
  private static final long LEVELS = -1;
  private static final long RELATIVITIES = -2;
  private static final long INTERACTIONS = -3;

  private static final int WAVES = 4;

  public List<String> names() {
    return IntStream.range(0, levels.size() + curves)
        .mapToObj(
            column ->
                column < levels.size()
                    ? "factor_" + (column + 1)
                    : "number_" + (column - levels.size() + 1))
        .toList();
  }

  /** The contract's value in each column. */
  public int[] levelsOf(long contract) {
    Draws draws = new Draws(seed, LEVELS, contract);
    int[] values = new int[levels.size() + curves];
    Arrays.setAll(
        values,
        column ->
            column < levels.size()
                ? 1 + draws.nextInt(levels.get(column))
                : draws.nextInt(HIGHEST_NUMBER + 1));
    return values;
  }

  public double relativity(int column, int value) {
    if (column < levels.size()) {
      return StrictMath.exp(
          sigma * (new Draws(seed, RELATIVITIES, column, value).nextGaussian() - sigma / 2));
    }
    Draws sizes = new Draws(seed, RELATIVITIES, column);
    double log = 0;
    for (int wave = 1; wave <= WAVES; wave++) {
      log += sizes.nextGaussian() / wave * wave(wave, value);
    }
    return StrictMath.exp(sigma * log);
  }

  private static double wave(int halfTurns, int value) {
    return StrictMath.cos(Math.PI * halfTurns * value / HIGHEST_NUMBER);
  }

  public double relativity(int[] own) {
    double product = 1;
    for (int column = 0; column < own.length; column++) {
      product *= relativity(column, own[column]);
    }
    for (int pair = 0; pair < interactions.size(); pair++) {
      // The log is the product of a score for each of the two values.
      double log = sigma;
      for (int column : interactions.get(pair)) {
        log *=
            column < levels.size()
                ? 2 * new Draws(seed, INTERACTIONS, pair, column, own[column]).nextDouble() - 1
                : wave(1, own[column]);
      }
      product *= StrictMath.exp(3 * log);
    }
    return product;
  }
}

package org.sparkcredibility.model.method.trimming;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.distribution.RealDistribution;

/** Puts continuous distributions of positive values on one geometric grid (Gisler 1980, 2.4). */
public final class Discretisation {
  /** The probability beyond the grid; nearer 0, one minus the distribution function is noise. */
  private static final double TAIL = 1e-13;

  private Discretisation() {}

  public static double[] grid(List<? extends RealDistribution> distributions, int points) {
    double low = Double.POSITIVE_INFINITY;
    double high = 0;
    for (RealDistribution distribution : distributions) {
      double floor =
          1e-5
              * Math.min(
                  distribution.getNumericalMean(), distribution.inverseCumulativeProbability(0.9));
      low = Math.min(low, Math.max(distribution.inverseCumulativeProbability(1e-9), floor));
      high = Math.max(high, distribution.inverseCumulativeProbability(1 - TAIL));
    }
    if (!(low > 0 && high > low && Double.isFinite(high))) {
      throw new IllegalArgumentException("its distributions range from " + low + " to " + high);
    }
    double first = low;
    double ratio = high / low;
    double[] grid = new double[points];
    Arrays.setAll(grid, r -> first * Math.pow(ratio, r / (points - 1.0)));
    return grid;
  }

  /** Gives each point the probability of the values that are nearest to it in ratio. */
  public static List<Double> masses(RealDistribution distribution, double[] grid) {
    List<Double> masses = new ArrayList<>();
    double below = 0;
    for (int r = 0; r < grid.length; r++) {
      double upTo =
          r == grid.length - 1
              ? 1
              : distribution.cumulativeProbability(Math.sqrt(grid[r]) * Math.sqrt(grid[r + 1]));
      masses.add(upTo - below);
      below = upTo;
    }
    return masses;
  }
}

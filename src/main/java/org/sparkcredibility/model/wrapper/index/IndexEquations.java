package org.sparkcredibility.model.wrapper.index;

import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.DecompositionSolver;
import org.apache.commons.math3.linear.LUDecomposition;
import org.sparkcredibility.model.estimation.Structure;

/**
 * The sums of one Newton step toward the period index, {@code I_t = loss_t / E_t} up to a common
 * factor. {@code E_t} is the sum of {@code P_jt premium_j}, where the premiums are
 * Bühlmann-Straub's on the volumes {@code P_jt I_t}.
 *
 * <p>A pass has to price with the previous pass's structure parameters. The sums are kept in parts,
 * so that they can be corrected to the parameters that the same pass finds.
 */
final class IndexEquations implements Serializable {
  /** The most by which the logarithm of an index moves in one step. */
  private static final double LONGEST_STEP = 1;

  private final Structure used;

  /** By period, the sums of P times the premium, times 1 - z, and times z (1 - z) (X - mu). */
  private final double[] expected;

  private final double[] byMean;
  private final double[] byCredibility;

  /** The lower triangle, row by row, of minus the derivative of E_t by I_s; or empty. */
  private final double[] coupling;

  /** Without the coupling of the periods a step is that of the plain iteration. */
  public IndexEquations(Structure used, int periods, boolean coupled) {
    this.used = used;
    expected = new double[periods];
    byMean = new double[periods];
    byCredibility = new double[periods];
    coupling = new double[coupled ? periods * (periods + 1) / 2 : 0];
  }

  /**
   * Takes in a contract.
   *
   * @param periods the numbers of its {@code count} periods, ascending
   * @param volumes its volumes in them, as observed
   * @param volume the sum of its rescaled volumes
   * @param mean its loss over that
   */
  public void add(int[] periods, double[] volumes, int count, double volume, double mean) {
    double credibility = used.credibility(volume);
    double adjustment = credibility * (mean - used.collectiveMean());
    double premium = used.collectiveMean() + adjustment;
    double fall = premium * credibility / volume;
    for (int i = 0; i < count; i++) {
      int period = periods[i];
      expected[period] += volumes[i] * premium;
      byMean[period] += volumes[i] * (1 - credibility);
      byCredibility[period] += volumes[i] * (1 - credibility) * adjustment;
      if (coupling.length > 0) {
        int row = period * (period + 1) / 2;
        double weight = fall * volumes[i];
        for (int k = 0; k <= i; k++) {
          coupling[row + periods[k]] += weight * volumes[k];
        }
      }
    }
  }

  public void merge(IndexEquations other) {
    addTo(expected, other.expected);
    addTo(byMean, other.byMean);
    addTo(byCredibility, other.byCredibility);
    addTo(coupling, other.coupling);
  }

  private static void addTo(double[] sums, double[] more) {
    for (int i = 0; i < sums.length; i++) {
      sums[i] += more[i];
    }
  }

  /** By what share {@code w / v} is higher in another structure, cut to at most 1. */
  public double signalChange(Structure found) {
    double before = used.betweenVariance() * found.withinVariance();
    double after = found.betweenVariance() * used.withinVariance();
    return after == before ? 0 : Math.min(after / before - 1, 1);
  }

  /** Each {@code E_t} under another structure, to first order. */
  public double[] expected(Structure found) {
    double signal = signalChange(found);
    double shift = found.collectiveMean() - used.collectiveMean();
    double[] corrected = new double[expected.length];
    Arrays.setAll(corrected, t -> expected[t] + shift * byMean[t] + signal * byCredibility[t]);
    return corrected;
  }

  /**
   * The next index, with a volume-weighted mean of 1.
   *
   * @param index the one at which these sums were taken
   * @param premiums the {@link #expected} sums, all above 0
   */
  public double[] step(double[] index, double[] premiums, double[] losses, double[] volumes) {
    double[] plain = new double[index.length];
    Arrays.setAll(plain, t -> Math.log(losses[t] / (premiums[t] * index[t])));
    double[] step = coupling.length == 0 ? plain : newton(index, premiums, volumes, plain);
    double longest = DoubleStream.of(step).map(Math::abs).max().orElse(0);
    double share = Math.min(1, LONGEST_STEP / longest);
    double[] next = new double[index.length];
    Arrays.setAll(next, t -> index[t] * Math.exp(share * step[t]));
    return normalised(next, volumes);
  }

  /** Solves for the changes of log I and for the common factor, keeping the mean of I. */
  private double[] newton(double[] index, double[] premiums, double[] volumes, double[] plain) {
    int size = index.length;
    double total = DoubleStream.of(volumes).sum();
    double[][] system = new double[size + 1][size + 1];
    for (int t = 0; t < size; t++) {
      for (int s = 0; s < size; s++) {
        int row = Math.max(s, t);
        double fall = coupling[row * (row + 1) / 2 + Math.min(s, t)];
        system[t][s] = (s == t ? 1 : 0) - fall * index[s] / premiums[t];
      }
      system[t][size] = 1;
      system[size][t] = volumes[t] * index[t] / total;
    }
    DecompositionSolver solver =
        new LUDecomposition(new Array2DRowRealMatrix(system, false)).getSolver();
    // The system is singular if fully credible contracts fall into groups that share no period.
    return solver.isNonSingular()
        ? solver
            .solve(new ArrayRealVector(Arrays.copyOf(plain, size + 1), false))
            .getSubVector(0, size)
            .toArray()
        : plain;
  }

  /** The levels, scaled to a volume-weighted mean of 1. */
  public static double[] normalised(double[] levels, double[] volumes) {
    double mean =
        IntStream.range(0, levels.length).mapToDouble(t -> levels[t] * volumes[t]).sum()
            / DoubleStream.of(volumes).sum();
    return DoubleStream.of(levels).map(level -> level / mean).toArray();
  }
}

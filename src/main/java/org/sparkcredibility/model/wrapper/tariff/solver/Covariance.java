package org.sparkcredibility.model.wrapper.tariff.solver;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.sparkcredibility.numerics.SemidefiniteCholesky;

/**
 * The inverse V of a penalised curvature, as far as a {@link Design} keeps that: whole among the
 * dense slots, and on the diagonal beyond. Times the dispersion, it is the covariance of the logs.
 */
final class Covariance {
  private final Design design;
  private final Curvature curvature;
  private final double[][] dense;

  /** For each level of the coupled factor, the variance that it has from the dense slots. */
  private final double[] inherited;

  private final int coupledFrom;

  /** Takes the curvature that the step was solved with. */
  Covariance(Design design, Curvature curvature, NewtonStep solved) {
    this.design = design;
    this.curvature = curvature;
    this.dense = solved.factor().inverse();
    Design.Block coupled = design.coupled() < 0 ? null : design.blocks().get(design.coupled());
    this.coupledFrom = coupled == null ? 0 : coupled.offset();
    this.inherited = new double[coupled == null ? 0 : coupled.size()];
    Arrays.setAll(
        inherited,
        level -> product(level, curvature.cross) / curvature.diagonal(coupledFrom + level));
  }

  /**
   * {@code g'V x}, with g the level's regression on the dense slots and x its row of {@code cross}.
   */
  private double product(int level, double[] cross) {
    int n = dense.length;
    double[] sum = new double[n];
    for (int i = 0; i < n; i++) {
      SemidefiniteCholesky.addMultiple(sum, curvature.cross[level * n + i], dense[i], n);
    }
    double product = 0;
    for (int i = 0; i < n; i++) {
      product += sum[i] * cross[level * n + i];
    }
    return product / curvature.diagonal(coupledFrom + level);
  }

  /** The entry of V for two dense slots. */
  double entry(int one, int other) {
    return dense[one][other];
  }

  /** The variance of the difference between two dense slots. */
  double ofDifference(int one, int other) {
    return Math.max(0, dense[one][one] - 2 * dense[one][other] + dense[other][other]);
  }

  double variance(int slot) {
    if (slot < dense.length) {
      return dense[slot][slot];
    }
    int level = slot - coupledFrom;
    return 1 / curvature.exactDiagonal(slot)
        + (level >= 0 && level < inherited.length ? inherited[level] : 0);
  }

  /** The trace of V times another matrix of the same design. */
  double trace(Curvature other) {
    double trace = 0;
    for (int i = 0; i < dense.length; i++) {
      for (int j = 0; j <= i; j++) {
        trace += (i == j ? 1 : 2) * dense[i][j] * other.entry(i, j);
      }
    }
    for (int slot = dense.length; slot < design.size(); slot++) {
      trace += other.exactDiagonal(slot) / curvature.exactDiagonal(slot);
    }
    for (int level = 0; level < inherited.length; level++) {
      // The entry with the base rate is the sum of those with all levels of the factor.
      trace +=
          other.withBase[coupledFrom + level - dense.length] * inherited[level]
              - 2 * product(level, other.cross);
    }
    return trace;
  }

  /** Wald's {@code b'V^-1 b} for one term. Beyond the dense slots it takes V as diagonal. */
  double wald(Design.Block block, double[] logs) {
    double[] own = Arrays.copyOfRange(logs, block.offset(), block.end());
    if (block.offset() >= dense.length) {
      return IntStream.range(0, own.length)
          .mapToDouble(i -> own[i] * own[i] / variance(block.offset() + i))
          .sum();
    }
    double[] lower = new double[SemidefiniteCholesky.at(own.length, 0)];
    for (int i = 0; i < own.length; i++) {
      System.arraycopy(
          dense[block.offset() + i], block.offset(), lower, SemidefiniteCholesky.at(i, 0), i + 1);
    }
    double[] solved = new SemidefiniteCholesky(lower, new boolean[own.length]).solve(own);
    return IntStream.range(0, own.length).mapToDouble(i -> own[i] * solved[i]).sum();
  }
}

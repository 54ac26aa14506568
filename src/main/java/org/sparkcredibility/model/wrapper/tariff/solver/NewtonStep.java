package org.sparkcredibility.model.wrapper.tariff.solver;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.sparkcredibility.model.wrapper.tariff.solver.Design.Block;
import org.sparkcredibility.numerics.SemidefiniteCholesky;

/**
 * Solves for the step that a score and a curvature ask for. The dense slots and the coupled factor
 * are solved together, exactly. Any other large factor is solved with the base rate alone.
 *
 * @param factor of the dense slots' curvature, with the coupled factor eliminated
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record NewtonStep(double[] step, SemidefiniteCholesky factor) {
  /** Overwrites the curvature with its decomposition. */
  static NewtonStep solve(Design design, double[] score, Curvature curvature, boolean[] fixed) {
    int dense = design.dense();
    for (int slot = dense; slot < fixed.length; slot++) {
      // An infinite curvature gives a slot no step, and no say in the others'.
      curvature.addToDiagonal(slot, fixed[slot] ? Double.POSITIVE_INFINITY : 0);
    }
    double baseCurvature = curvature.lower[0];
    double[] right = Arrays.copyOf(score, dense);
    Block coupled = design.coupled() < 0 ? null : design.blocks().get(design.coupled());
    if (coupled != null) {
      eliminate(coupled, score, curvature, right);
    }
    SemidefiniteCholesky factor =
        new SemidefiniteCholesky(curvature.lower, Arrays.copyOf(fixed, dense));
    double[] step = Arrays.copyOf(factor.solve(right), design.size());
    for (int level = 0; coupled != null && level < coupled.size(); level++) {
      int slot = coupled.offset() + level;
      double rest = score[slot];
      for (int j = 0; j < dense; j++) {
        rest -= curvature.cross[level * dense + j] * step[j];
      }
      step[slot] = rest / curvature.diagonal[slot - dense];
    }
    for (int t = 0; t < design.blocks().size(); t++) {
      Block block = design.blocks().get(t);
      if (block.offset() >= dense && t != design.coupled()) {
        // step[0] already holds the base rate's own step, so add only what this factor changes.
        step[0] +=
            solveWithBase(block, dense, score, curvature, baseCurvature, step)
                - score[0] / baseCurvature;
      }
    }
    return new NewtonStep(step, factor);
  }

  /**
   * Whether every other dense slot has curvature. A coefficient that tends to infinity loses it, so
   * its step of 0 proves nothing.
   */
  boolean determinesAllBut(boolean[] fixed) {
    return IntStream.range(0, factor.size())
        .noneMatch(slot -> factor.isLeftOut(slot) && !fixed[slot]);
  }

  private static void eliminate(Block block, double[] score, Curvature curvature, double[] right) {
    int dense = right.length;
    int[] used = new int[dense];
    for (int level = 0; level < block.size(); level++) {
      int row = level * dense;
      int count = 0;
      for (int i = 0; i < dense; i++) {
        if (curvature.cross[row + i] != 0) {
          used[count++] = i;
          double share =
              curvature.cross[row + i] / curvature.diagonal[block.offset() + level - dense];
          right[i] -= share * score[block.offset() + level];
          for (int j = 0; j < count; j++) {
            curvature.lower[SemidefiniteCholesky.at(i, used[j])] -=
                share * curvature.cross[row + used[j]];
          }
        }
      }
    }
  }

  /** Fills in the factor's step, and returns the base rate's. */
  private static double solveWithBase(
      Block block,
      int dense,
      double[] score,
      Curvature curvature,
      double baseCurvature,
      double[] step) {
    double rest = score[0];
    double bend = baseCurvature;
    for (int slot = block.offset(); slot < block.end(); slot++) {
      double share = curvature.withBase[slot - dense] / curvature.diagonal[slot - dense];
      rest -= share * score[slot];
      bend -= share * curvature.withBase[slot - dense];
    }
    double base = bend > 0 ? rest / bend : 0;
    for (int slot = block.offset(); slot < block.end(); slot++) {
      step[slot] =
          (score[slot] - curvature.withBase[slot - dense] * base)
              / curvature.diagonal[slot - dense];
    }
    return base;
  }
}

package org.sparkcredibility.model.wrapper.tariff.solver;

import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * Pulls each level's relativity U toward 1.
 *
 * @param inLogs whether the penalty is half the spread {@code sum(log(U)²)}. Otherwise it is half
 *     the deviance of 1 from each U, and the spread is {@code sum((U - 1)²)}.
 */
record LevelPenalty(int size, boolean inLogs) implements Penalty {
  @Override
  public void add(TermPass pass, double k) {
    for (int level = 0; level < size; level++) {
      if (inLogs) {
        pass.addQuadratic(level, level, 1 / k);
      } else {
        pass.pullToward(0, level, 1 / k);
      }
    }
  }

  @Override
  public VarianceEquation equation(TermPass data, double k, double[] step, Covariance covariance) {
    VarianceEquation equation = VarianceEquation.empty(size);
    for (int level = 0; level < size; level++) {
      int slot = data.offset() + level;
      double relativity = Math.exp(data.log(level));
      double unit =
          inLogs ? 1 : data.power().lossWeight(relativity) * data.power().curvature(relativity, 1);
      equation.set(
          level,
          k,
          inLogs ? data.log(level) + step[slot] : relativity * (1 + step[slot]) - 1,
          1 - covariance.variance(slot) * unit / k,
          data.curvature().exactDiagonal(slot) / unit);
    }
    return equation;
  }

  /** The equation of {@code variances = separate}, which takes every other term as known. */
  VarianceEquation separateEquation(TermPass data) {
    VarianceEquation equation = VarianceEquation.empty(size);
    for (int level = 0; level < size; level++) {
      double relativity = Math.exp(data.log(level));
      double lossWeight = data.power().lossWeight(relativity);
      double information =
          data.curvature().diagonal(data.offset() + level) / (relativity * lossWeight);
      double excess =
          data.score()[data.offset() + level] / lossWeight + information * (relativity - 1);
      equation.weights()[level] = data.weight(level) / (relativity * lossWeight);
      equation.information()[level] = information;
      equation.squaredExcess()[level] = excess * excess;
      equation.counts()[level] = 1;
    }
    return equation;
  }

  @Override
  public void finish(double[] logs, int offset, BitSet fixed, boolean rigid) {
    if (rigid) {
      IntStream.range(0, size)
          .filter(level -> !fixed.get(level))
          .forEach(level -> logs[offset + level] = 0);
    }
  }
}

package org.sparkcredibility.model.tariff;

/**
 * One term's part of a pass, to which it adds its penalty. Slots count from the term's first.
 *
 * @param halfLoss half the mean loss of the rows that have one, weighted as in the score
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record TermPass(
    ScoreSums sums,
    double[] logs,
    int offset,
    SlotTotals totals,
    VariancePower power,
    double dispersion,
    double halfLoss) {
  double log(int slot) {
    return logs[offset + slot];
  }

  double score(int slot) {
    return sums.score[offset + slot];
  }

  /** The sum of {@code volume mean^(2 - p)} over the slot's rows. */
  double weight(int slot) {
    return sums.weight[offset + slot];
  }

  double curvature(int slot) {
    return sums.curvature.diagonal(offset + slot);
  }

  /** Adds one more observation of the slot's relativity, with the value 1 and this weight. */
  void pullTowardOne(int slot, double weight) {
    double relativity = Math.exp(log(slot));
    double scaled = weight * power.lossWeight(relativity);
    sums.score[offset + slot] += scaled * (1 - relativity);
    sums.curvature.addToDiagonal(offset + slot, scaled * power.curvature(relativity, 1));
  }
}

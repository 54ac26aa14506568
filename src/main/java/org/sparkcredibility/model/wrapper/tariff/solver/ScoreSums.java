package org.sparkcredibility.model.wrapper.tariff.solver;

import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.model.History;
import org.sparkcredibility.model.Step;
import org.sparkcredibility.model.Summary;
import org.sparkcredibility.model.wrapper.tariff.term.VariancePower;

/**
 * One pass of the search for a tariff. Each contract's own relativity is solved on the spot, so the
 * driver gets only the score and the curvature of the other terms, with that relativity eliminated.
 */
public final class ScoreSums implements Summary<ScoreSums> {

  /** Segments whose sums have fewer bytes need not take turns. */
  private static final long SMALL_SUMS = 8192;

  /**
   * The point that a pass evaluates.
   *
   * @param withoutRecoveries the slots of the levels whose recoveries are left out
   * @param contractRatio the contracts' variance over the dispersion
   * @param typicalWeight about the expected weight of a contract
   * @param weightPerVolume its average if credibility goes by observed volume, and otherwise 0
   * @param linearInLosses see {@link #lossWeight}
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  public record Trial(
      Design design,
      double[] logs,
      BitSet withoutRecoveries,
      double contractRatio,
      double typicalWeight,
      double weightPerVolume,
      boolean linearInLosses,
      boolean withNoise,
      boolean withOverlap)
      implements Serializable {
    /**
     * What a contract's own relativity U multiplies its rows' scores by. The GLM's {@code U^(1 -
     * p)} favours contracts with low losses, so that the base rate sinks as an estimated variance
     * grows, which raises that variance again. Without it the score is linear in the losses, and
     * unbiased (Liang and Zeger 1986).
     */
    double lossWeight(double own) {
      return linearInLosses ? 1 : design.power().lossWeight(own);
    }

    /** The trial at other logs, with the same variances, which it does not measure again. */
    Trial at(double[] point) {
      return new Trial(
          design,
          point,
          withoutRecoveries,
          contractRatio,
          typicalWeight,
          weightPerVolume,
          linearInLosses,
          false,
          false);
    }

    /** The pass at this point, and the step that follows from its sums. */
    Step pass(Function<ScoreSums, Step> then) {
      long bytes = design.bytesOfSums() * (withOverlap ? 2 : 1);
      return Step.summarise(bytes < SMALL_SUMS ? 0 : bytes, () -> new ScoreSums(this), then);
    }

    /** One contract's variance over the dispersion. */
    double contractRatio(History history, ContractRows rows) {
      return weightPerVolume > 0
          ? contractRatio * (weightPerVolume * history.volume() / rows.totalExpected)
          : contractRatio;
    }
  }

  final double[] score;

  /** For each slot, the sum of {@code volume mean^(2 - p)} over its rows. */
  final double[] weight;

  final Curvature curvature;
  final ContractWeights contracts;

  /**
   * The matrix whose trace with the {@link Covariance}, times k, is the degrees of freedom that the
   * contracts lose to the other terms. Null unless the trial asks for it.
   */
  final @Nullable Curvature overlap;

  double withinSquares;
  double ownVariances;
  long contractsWithVariance;
  double pearsonSquares;

  /** See {@link ContractRows#highestLog}. */
  double highestLog = Double.NEGATIVE_INFINITY;

  // Only adding needs these, so they stay on the executor.
  private final transient Trial trial;
  private final transient ContractRows rows;
  private final transient double[] shared;
  private final transient boolean[] touched;
  private transient int[] sharedSlots = new int[16];
  private transient double[] sharedValues = new double[16];

  ScoreSums(Trial trial) {
    this.trial = trial;
    this.rows = new ContractRows(trial.design(), trial.logs());
    this.score = new double[trial.design().size()];
    this.weight = new double[score.length];
    this.shared = new double[score.length];
    this.touched = new boolean[score.length];
    this.curvature = new Curvature(trial.design());
    this.overlap = trial.withOverlap() ? new Curvature(trial.design()) : null;
    this.contracts = new ContractWeights(trial.typicalWeight(), trial.contractRatio());
  }

  @Override
  public void add(History history) {

    rows.read(history);
    highestLog = rows.highestLog;
    if (trial.withNoise()) {
      addNoise(history);
    }
    rows.dropRecoveries(trial.withoutRecoveries());
    contracts.add(rows.totalExpected, rows.totalObserved);
    VariancePower power = trial.design().power();
    double k = trial.contractRatio(history, rows);
    double own = rows.ownRelativity(k);
    double lossWeight = trial.lossWeight(own);
    // The curvature in the log of the contract's relativity, times k so that k may be 0.
    double prior = lossWeight * power.curvature(own, 1);
    double total = prior;
    for (int s = 0; s < rows.count; s++) {
      total += k * lossWeight * power.curvature(rows.expected[s] * own, rows.observed[s]);
    }
    int[] slots = rows.entries.slots;
    double[] weights = rows.entries.weights;
    int sharedCount = 0;
    for (int s = 0; s < rows.count; s++) {
      double expected = lossWeight * rows.expected[s] * own;
      double observed = lossWeight * rows.observed[s];
      double bend = power.curvature(expected, observed);
      int from = rows.starts[s];
      int to = rows.starts[s + 1];
      for (int i = from; i < to; i++) {
        score[slots[i]] += (observed - expected) * weights[i];
        weight[slots[i]] += expected;
      }
      curvature.add(
          slots, weights, from, to, rows.count == 1 ? bend * (1 - k * bend / total) : bend);
      if (rows.count > 1 && (k > 0 || overlap != null)) {
        sharedCount = share(from, to, bend, sharedCount);
      } else if (overlap != null) {
        overlap.add(slots, weights, from, to, prior * (bend / total) * (bend / total));
      }
    }
    eliminate(sharedCount, k / total, prior / total / total);
  }

  /**
   * Adds a group of rows to the derivatives that the contract's relativity has with the other
   * terms.
   */
  private int share(int from, int to, double bend, int before) {
    int count = before;
    if (sharedSlots.length < count + to - from) {
      sharedSlots = Arrays.copyOf(sharedSlots, 2 * (count + to - from));
      sharedValues = new double[sharedSlots.length];
    }
    for (int i = from; i < to; i++) {
      int slot = rows.entries.slots[i];
      if (!touched[slot]) {
        touched[slot] = true;
        sharedSlots[count++] = slot;
      }
      shared[slot] += bend * rows.entries.weights[i];
    }
    return count;
  }

  private void eliminate(int count, double inverse, double overlapWeight) {
    if (count == 0) {
      return;
    }
    Arrays.sort(sharedSlots, 0, count);
    for (int i = 0; i < count; i++) {
      sharedValues[i] = shared[sharedSlots[i]];
      shared[sharedSlots[i]] = 0;
      touched[sharedSlots[i]] = false;
    }
    curvature.add(sharedSlots, sharedValues, 0, count, -inverse);
    if (overlap != null) {
      overlap.add(sharedSlots, sharedValues, 0, count, overlapWeight);
    }
  }

  boolean overflows() {
    return !Double.isFinite(curvature.lower[0] + score[0] + withinSquares + pearsonSquares);
  }

  private void addNoise(History history) {
    rows.measureNoise(history);
    pearsonSquares += rows.pearsonSquares;
    if (history.observations() > 1) {
      withinSquares += rows.withinSquares;
      ownVariances += rows.withinSquares / (history.observations() - 1);
      contractsWithVariance++;
    }
  }

  @Override
  public void merge(ScoreSums other) {
    Curvature.addTo(score, other.score);
    Curvature.addTo(weight, other.weight);
    curvature.merge(other.curvature);
    contracts.merge(other.contracts);
    if (overlap != null) {
      overlap.merge(Objects.requireNonNull(other.overlap));
    }
    withinSquares += other.withinSquares;
    ownVariances += other.ownVariances;
    contractsWithVariance += other.contractsWithVariance;
    pearsonSquares += other.pearsonSquares;
    highestLog = Math.max(highestLog, other.highestLog);
  }
}

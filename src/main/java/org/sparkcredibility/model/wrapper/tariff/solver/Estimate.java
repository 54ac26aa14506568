package org.sparkcredibility.model.wrapper.tariff.solver;

import java.util.List;
import org.sparkcredibility.model.wrapper.tariff.term.Dependency;

/**
 * Where the search for a tariff ended.
 *
 * @param fixed see {@link Coefficients#fixed}
 * @param warnings about recoveries that were left out, and coefficients that others determine
 * @param varianceRatios for each of the design's blocks, its variance over the dispersion, or NaN
 * @param freedoms for each block, its degrees of freedom
 * @param chiSquares for each block, Wald's statistic against having no effect
 * @param weights for each slot, the sum of {@code volume mean^(2 - p)}
 * @param errors the standard errors of the logs of the dense slots, against their term's base
 * @param contractMean see {@link ContractWeights#mean}
 * @param contractFreedom the contracts' degrees of freedom
 * @param highestLog see {@link ContractRows#highestLog}
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Estimate(
    ScoreSums.Trial trial,
    boolean[] fixed,
    List<Dependency> dependencies,
    List<String> warnings,
    double dispersion,
    double[] varianceRatios,
    double[] freedoms,
    double[] chiSquares,
    double[] weights,
    double[] errors,
    double contractMean,
    double contractFreedom,
    double highestLog,
    boolean converged) {
  public Design design() {
    return trial.design();
  }

  public double[] logs() {
    return trial.logs();
  }

  /** The variance of the design's block t; NaN if it has none. */
  public double variance(int t) {
    return varianceRatios[t] * dispersion;
  }

  public double contractVariance() {
    return trial.contractRatio() * dispersion;
  }
}

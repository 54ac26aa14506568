package org.sparkcredibility.run.solve;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.job.Settings;
import org.sparkcredibility.model.method.powermean.PowerExponentialPrior;

/** Ammeter's exact premium, after each of a contract's observations in turn. */
final class PowerMeanProblem {
  private PowerMeanProblem() {}

  static List<SolvedTable> solve(Settings problem) {
    PowerExponentialPrior prior =
        new PowerExponentialPrior(
            problem.positive("alpha"),
            problem.number("delta", "above -1", value -> value > -1),
            problem.positive("gamma"),
            problem.positive("beta"));
    List<Double> observations = problem.numbers("observations", "above 0", value -> value > 0);
    List<List<@Nullable Object>> rows = new ArrayList<>();
    for (int seen = 0; seen <= observations.size(); seen++) {
      rows.add(
          SolvedTable.row(
              seen,
              seen == 0 ? null : observations.get(seen - 1),
              prior.collectiveWeight(seen),
              seen == 0 ? null : prior.observationWeight(seen),
              prior.premium(observations.subList(0, seen))));
    }
    return List.of(
        new SolvedTable(
            "premium",
            "Exact power-mean premium (Ammeter 1980)",
            List.of("observations", "latest", "collective_weight", "observation_weight", "premium"),
            rows,
            List.of(
                "premium^alpha = collective_weight × (the first row's premium)^alpha"
                    + " + observation_weight × the sum of observation^alpha.")));
  }
}

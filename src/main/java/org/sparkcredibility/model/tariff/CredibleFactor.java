package org.sparkcredibility.model.tariff;

import java.util.List;
import java.util.Map;
import org.sparkcredibility.model.TableRow;

/** A category whose levels are shrunk toward 1, by a variance that is estimated with them. */
record CredibleFactor(String name, int column, Levels levels) implements LevelTerm {
  /** The weight that holds a level at 1, relative to its own, when the factor has no variance. */
  private static final double RIGID = 1e12;

  static ValuesSeen survey(String name, int column) {
    return new LevelsSeen(name, column, CredibleFactor::new, true);
  }

  @Override
  public boolean hasVariance() {
    return true;
  }

  @Override
  public double penalise(TermPass pass) {
    double ratio = equation(pass).solve(pass.dispersion());
    for (int level = 0; level < size(); level++) {
      pass.pullTowardOne(level, ratio > 0 ? 1 / ratio : RIGID * pass.weight(level));
    }
    return ratio;
  }

  /** Predicts each level's relativity at any variance, with the contracts' adjusting to it. */
  private VarianceEquation equation(TermPass pass) {
    double[] squaredExcess = new double[size()];
    double[] information = new double[size()];
    double[] weights = new double[size()];
    double[] counts = new double[size()];
    for (int level = 0; level < size(); level++) {
      double relativity = Math.exp(pass.log(level));
      double lossWeight = pass.power().lossWeight(relativity);
      weights[level] = pass.weight(level) / (relativity * lossWeight);
      information[level] = pass.curvature(level) / (relativity * lossWeight);
      double excess = pass.score(level) / lossWeight + information[level] * (relativity - 1);
      squaredExcess[level] = excess * excess;
      counts[level] = 1;
    }
    return new VarianceEquation(squaredExcess, information, weights, counts);
  }

  @Override
  public TableRow tableRow(int slot, TermResult result) {
    double relativity = Math.exp(result.log(slot));
    double weight = result.weight(slot) / (relativity * result.power().lossWeight(relativity));
    double complement = 1 / (1 + result.varianceRatio() * weight);
    return new TableRow(
        Map.of(
            "level",
            levels.name(slot),
            "kind",
            "credible",
            "relativity",
            relativity,
            "credibility",
            1 - complement,
            "standard_error",
            Math.sqrt(result.varianceRatio() * result.dispersion() * complement)));
  }

  @Override
  public List<String> warnings(TermResult result) {
    return result.varianceRatio() > 0
        ? List.of()
        : List.of(
            "The levels of %s differ no more than chance and their contracts' own experience explain, so all have the relativity 1."
                .formatted(name));
  }
}

package org.sparkcredibility.model.estimation;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.stat.StatUtils;
import org.sparkcredibility.model.estimation.Estimation.Estimate;
import org.sparkcredibility.numerics.Quantiles;

/** Intervals that assume no distribution, from refitting without each group of contracts. */
record Jackknife(Estimation estimation, Estimate whole, List<Estimate> refits) {
  public static final int GROUPS = 32;

  /** Refits without each group; empty if what is left is ever too thin. */
  public static Optional<Jackknife> of(
      Estimation estimation, Estimate whole, List<ExperienceSums> groups) {
    if (groups.size() < 2) {
      return Optional.empty();
    }
    ExperienceSums[] rests = new ExperienceSums[groups.size()];
    ExperienceSums before = new ExperienceSums();
    for (int group = 0; group < rests.length; group++) {
      rests[group] = new ExperienceSums();
      rests[group].merge(before);
      before.merge(groups.get(group));
    }
    List<Estimate> refits = new ArrayList<>();
    ExperienceSums after = new ExperienceSums();
    for (int group = rests.length - 1; group >= 0; group--) {
      ExperienceSums rest = rests[group];
      rest.merge(after);
      after.merge(groups.get(group));
      if (estimation.obstacle(rest).isPresent()
          || (estimation.knownWithin() == null && rest.withinVariance(estimation.within()) < 0)) {
        return Optional.empty();
      }
      refits.add(estimation.estimate(rest));
    }
    return Optional.of(new Jackknife(estimation, whole, refits));
  }

  /** Each estimate ± t times its jackknife standard error, with variances cut at 0. */
  public Box at(double level) {
    double t = Quantiles.student(refits.size() - 1, level);
    Structure structure = whole.structure();
    return new Box(
        estimation.knownMean() != null
            ? null
            : Interval.around(
                structure.collectiveMean(), t * error(fit -> fit.structure().collectiveMean())),
        estimation.knownWithin() != null
            ? null
            : ofVariance(
                structure.withinVariance(), t * error(fit -> fit.structure().withinVariance())),
        estimation.knownBetween() != null ? null : between(t));
  }

  /**
   * The interval of the between variance. Estimates cut at 0 would agree and look certain, so it
   * uses the unbiased estimate, which may be negative.
   */
  private Interval between(double t) {
    double between = whole.structure().betweenVariance();
    if (between == 0) {
      double error = error(fit -> fit.heterogeneity().unbiased());
      return new Interval(0, Math.max(whole.heterogeneity().unbiased(), 0) + t * error);
    }
    return ofVariance(between, t * error(Jackknife::uncutBetween));
  }

  private static double uncutBetween(Estimate fit) {
    double between = fit.structure().betweenVariance();
    return between > 0 ? between : Math.min(fit.heterogeneity().unbiased(), 0);
  }

  private static Interval ofVariance(double estimate, double halfWidth) {
    return new Interval(Math.max(estimate - halfWidth, 0), estimate + halfWidth);
  }

  private double error(ToDoubleFunction<Estimate> parameter) {
    double[] values = refits.stream().mapToDouble(parameter).toArray();
    return Math.sqrt((values.length - 1) * StatUtils.populationVariance(values));
  }
}

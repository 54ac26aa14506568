package org.sparkcredibility.model.method.regression;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.sparkcredibility.model.History;
import org.sparkcredibility.model.Step;
import org.sparkcredibility.model.Summary;

/**
 * The passes for the full covariance matrix. Few contracts are listed, and the iteration is exact.
 * Many are pooled in cohorts; each further pass then sums the equations exactly at the cohorts'
 * solution, and the iteration runs again with their error taken out.
 *
 * @param base a line near the collective one, which is taken off every contract's
 */
record CovarianceFit(Barycentre axis, Line base, double withinVariance, boolean listed)
    implements Serializable {
  static final int MOST_LISTED = 1000;
  private static final int MOST_CORRECTIONS = 4;
  private static final double SETTLED = 1e-7;
  private static final double DOUBTFUL = 1e-3;

  /** Makes the next step from the fitted parameters and their warnings. */
  interface Then {
    Step apply(TrendStructure structure, List<String> warnings, boolean converged);
  }

  Step start(Then then) {
    return Step.summarise(
        () -> new Cohorts(this),
        cohorts -> {
          CovarianceIteration iteration =
              new CovarianceIteration(cohorts.cells.values(), withinVariance);
          return listed || withinVariance == 0
              ? finish(iteration, iteration.solve(), 0, then)
              : correct(iteration, iteration.solve(), 1, then);
        });
  }

  private Step correct(
      CovarianceIteration iteration, CovarianceIteration.Estimate rough, int round, Then then) {
    return Step.summarise(
        () -> new ExactEquations(this, rough),
        exact -> {
          CovarianceIteration.Estimate better = iteration.corrected(rough, exact.sum);
          double change = iteration.change(rough, better);
          return change < SETTLED || round == MOST_CORRECTIONS
              ? finish(iteration, better, change, then)
              : correct(iteration, better, round + 1, then);
        });
  }

  private Step finish(
      CovarianceIteration iteration,
      CovarianceIteration.Estimate estimate,
      double lastChange,
      Then then) {
    List<String> warnings = new ArrayList<>();
    boolean converged = estimate.converged() && lastChange <= DOUBTFUL;
    if (!converged) {
      warnings.add(
          "The iteration for the covariance of intercept and slope did not converge, and the"
              + " premiums rest on its last step. Compare them with those of"
              + " model.regression.intercept = barycentre.");
    }
    if (iteration.isNearSingular(estimate)) {
      warnings.add(
          "The covariance of intercept and slope is near singular: the data do not show that"
              + " contracts differ in both independently, so the fit ties one to the other, or"
              + " gives one no credibility. model.regression.intercept = barycentre is steadier.");
    }
    return then.apply(
        new TrendStructure(
            base.plus(estimate.collective()), withinVariance, estimate.covariance(), false),
        warnings,
        converged);
  }

  private static final class Cohorts implements Summary<Cohorts> {
    private final CovarianceFit fit;
    private final Map<Integer, Cohort> cells = new HashMap<>();

    Cohorts(CovarianceFit fit) {
      this.fit = fit;
    }

    @Override
    public void add(History history) {
      OwnTrend own = fit.axis.fit(history);
      if (own.hasSlope()) {
        put(Cohort.cell(own), Cohort.of(own, fit.base));
      }
    }

    @Override
    public void merge(Cohorts other) {
      other.cells.forEach(this::put);
    }

    private void put(int cell, Cohort cohort) {
      cells.merge(fit.listed ? cells.size() : cell, cohort, Cohort::plus);
    }
  }

  private static final class ExactEquations implements Summary<ExactEquations> {
    private final CovarianceFit fit;
    private final CovarianceIteration.Estimate at;
    private Equations sum = Equations.NONE;

    ExactEquations(CovarianceFit fit, CovarianceIteration.Estimate at) {
      this.fit = fit;
      this.at = at;
    }

    @Override
    public void add(History history) {
      OwnTrend own = fit.axis.fit(history);
      if (own.hasSlope()) {
        Cohort alone = Cohort.of(own, fit.base);
        sum = sum.plus(alone.equations(at.collective(), at.covariance(), fit.withinVariance));
      }
    }

    @Override
    public void merge(ExactEquations other) {
      sum = sum.plus(other.sum);
    }
  }
}
